// From anyone's masks to their devices, nets and parasitics.
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "cairo_layout/data_files.hpp"
#include "core/text/strings.hpp"
#include "formats/gds/gds.hpp"
#include "formats/netlists/netlists.hpp"
#include "formats/netlists/spice_names.hpp"
#include "formats/report/report.hpp"
#include "interpreter/extract/traced_networks.hpp"
#include "library/state.hpp"
#include "masks/trace/trace.hpp"

namespace cairo {

/// Its members point into each other, so it stays where it is made.
struct Extraction::State {
  Technology tech;
  TracedLayout traced;
  FlatLayout flat;
  Parasitics parasitics;
  std::string corner;
  Diagnostics warnings;

  Extracted extracted(const FlatLayout& named) const {
    return {.tech = tech,
            .flat = named,
            .nets = parasitics,
            .substrate = traced.substrate,
            .amps = std::vector<double>(flat.nets.size()),
            .isolated = traced.isolated,
            .corner = corner};
  }
};

Extraction::Extraction(const Input& gds, const Input& technology, const std::string& cell,
                       const Sizing& options) {
  const auto state = std::make_shared<State>();
  const auto add_warnings = [&](const Diagnostics& more) {
    state->warnings.insert(state->warnings.end(), more.begin(), more.end());
  };
  guarded([&] {
    state->tech = load_technology(technology, technology_source(technology));
    const Technology& tech = state->tech;
    check_parasitics_request(tech, options);
    state->traced =
        trace_masks(read_flat_gds(gds.text ? *gds.text : read_bytes(gds.name), gds.name, cell), tech);
    add_warnings(state->traced.warnings);
    Cell respelled = state->traced.layout.top();
    add_warnings(respell_for_spice(respelled));

    state->flat = flatten(state->traced.layout);
    state->corner = options.corner;
    state->parasitics = extract(state->flat, at_corner(tech, options.corner), state->traced.substrate);
    complete_networks(state->flat, state->parasitics);
    add_warnings(refine_capacitances(state->flat, tech, state->traced.substrate, options, state->parasitics));
  });
  state_ = state;
}

const std::string& Extraction::cell() const { return state_->flat.top().name; }
const std::vector<std::string>& Extraction::net_names() const { return state_->flat.nets; }

NetFigures Extraction::net(const std::string& name) const {
  return guarded([&] { return figures_of(state_->flat, state_->parasitics, name); });
}

std::string Extraction::warnings() const {
  std::string text;
  for (const Diagnostic& warning : state_->warnings) text += render(warning);
  return text;
}

std::string Extraction::table() const { return write_table(state_->extracted(state_->flat)); }
std::string Extraction::report() const { return write_report(state_->extracted(state_->flat)); }

Files Extraction::files(const OutputOptions& options) const {
  Cell respelled = state_->flat.top();
  respell_for_spice(respelled);
  const FlatLayout flat = flatten(state_->traced.layout.cells, respelled);
  const Extracted extracted = state_->extracted(flat);
  const SpiceDetail detail =
      options.resistances ? SpiceDetail::resistance_and_capacitance : SpiceDetail::capacitance;
  const std::string name = plain_name(cell());
  return {{name + ".report.json", report()},
          {name + ".pex.spice", write_spice(extracted, detail)},
          {name + ".spef", write_spef(extracted)}};
}

}  // namespace cairo
