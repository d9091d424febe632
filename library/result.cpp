#include <algorithm>

#include "core/text/strings.hpp"
#include "formats/exports/exports.hpp"
#include "formats/gds/gds.hpp"
#include "formats/netlists/netlists.hpp"
#include "formats/pictures/pictures.hpp"
#include "formats/report/report.hpp"
#include "formats/symbolic/symbolic.hpp"
#include "library/state.hpp"
#include "masks/masks.hpp"

namespace cairo {

namespace {

/// The first transistor of a pair or a mirror with each of the others, and twins with each other.
void add_matched(const Module& module, const std::string& path, Extracted& extracted) {
  const auto add = [&](size_t first, size_t second) {
    const Element& a = module.circuit.elements[first];
    const Element& b = module.circuit.elements[second];
    if (a.kind == DeviceKind::mos && a.type == b.type && a.length == b.length)
      extracted.matched.emplace_back(path + a.name, path + b.name);
  };
  for (const Device& device : module.devices) {
    if (device.kind == nullptr) continue;
    const std::vector<size_t>& leaders = module.devices[device.twin.value_or(InstanceId(0))].elements;
    for (size_t i = 0; i < device.elements.size(); ++i) {
      if (i > 0 && device.kind->matches) add(device.elements[0], device.elements[i]);
      if (device.twin && i < leaders.size()) add(leaders[i], device.elements[i]);
    }
  }
}

}  // namespace

Extracted Result::State::extracted() const {
  Extracted result{design->tech, flat, parasitics, assembly.substrate, std::vector<double>(flat.nets.size())};
  result.drops = &supplies;
  result.corner = corner;
  if (design->site.tile) result.tile = &*design->site.tile;
  for (const Occurrence& occurrence : flat.occurrences) {
    const Module* module = module_of(occurrence);
    for (size_t i = 0; module != nullptr && i < module->circuit.elements.size(); ++i)
      result.elements[occurrence.path + module->circuit.elements[i].name] = &module->circuit.elements[i];
    if (module != nullptr) add_matched(*module, occurrence.path, result);
    for (size_t id = 0; module != nullptr && id < module->nodes.size(); ++id) {
      if (const std::optional<Tub>& tub = module->nodes[id].tub)
        result.isolated.emplace(occurrence.flat(tub->ground), occurrence.flat(tub->supply));
    }
    if (module == nullptr) continue;
    for (const NetId local : module->intents.ids()) {
      const NetIntent& intent = module->intent(local);
      double& amps = result.amps[occurrence.flat(local)];
      amps = std::max(amps, intent.whole_amps());
      if (intent.net_class == NetClass::supply) result.supplies.push_back(occurrence.flat(local));
      const std::pair pair{occurrence.flat(local), occurrence.flat(intent.mirror)};
      if (intent.on_left && pair.first != pair.second && std::ranges::count(result.symmetric, pair) == 0)
        result.symmetric.push_back(pair);
    }
  }
  return result;
}

NetId net_named(const FlatLayout& flat, const std::string& name) {
  const auto found = std::ranges::find_if(
      flat.nets, [&](const std::string& known) { return equal_ignoring_case(known, name); });
  if (found == flat.nets.end())
    fail_with_hint(Code::missing_net, {}, fmt::format("'{}' has no net '{}'", flat.top().name, name),
                   suggestion(name, flat.nets));
  return NetId(found - flat.nets.begin());
}

NetFigures figures_of(const FlatLayout& flat, const Parasitics& nets, const std::string& name) {
  const NetParasitics& net = nets[net_named(flat, name)];
  NetFigures figures{.total_ff = net.total_ff(), .ground_ff = net.ground_ff, .max_ohms = net.max_ohms()};
  for (const auto& [other, femtofarads] : net.coupling_ff)
    figures.coupling_ff[flat.nets[other]] = femtofarads;
  if (net.field_error) figures.field_error_percent = 100 * *net.field_error;
  return figures;
}

const std::string& Result::cell() const { return state_->assembly.layout.top().name; }
double Result::width_um() const { return state_->assembly.layout.top().box.width().um(); }
double Result::height_um() const { return state_->assembly.layout.top().box.height().um(); }
const std::vector<std::string>& Result::net_names() const { return state_->assembly.layout.top().nets; }

NetFigures Result::net(const std::string& name) const {
  return guarded([&] { return figures_of(state_->flat, state_->parasitics, name); });
}

std::vector<std::string> Result::transistor_names() const {
  std::vector<std::string> names;
  for (const Drawn& drawn : drawn_elements(state_->flat)) {
    if (drawn.device.type->kind == DeviceKind::mos) names.push_back(drawn.name);
  }
  return names;
}

DeviceFigures Result::transistor(const std::string& name) const {
  return guarded([&] {
    for (const Occurrence& occurrence : state_->flat.occurrences) {
      for (const DrawnDevice& device : occurrence.cell->devices) {
        const bool is_it = equal_ignoring_case(occurrence.path + device.element, name) ||
                           equal_ignoring_case(device.element, "X" + name);
        if (!is_it || device.type->kind != DeviceKind::mos || device.element.empty()) continue;
        return DeviceFigures{device.fingers,
                             device.width.um(),
                             device.length.um(),
                             device.drain.area_um2,
                             device.source.area_um2,
                             device.drain.perimeter_um,
                             device.source.perimeter_um};
      }
    }
    fail_with_hint(Code::missing_device, {}, fmt::format("'{}' has no transistor '{}'", cell(), name),
                   "inner ones are named like X1/M2");
  });
}

std::string Result::warnings() const {
  std::string text;
  const Diagnostics fidelity = fidelity_warnings(*state_);
  for (const Diagnostics* list :
       {&state_->evaluation.warnings, &state_->assembly.warnings, &fidelity, &state_->field_warnings}) {
    for (const Diagnostic& warning : *list) text += render(warning);
  }
  return text;
}

std::vector<std::pair<std::string, std::string>> Result::tile_connections() const {
  std::vector<std::pair<std::string, std::string>> connections;
  const std::optional<Tile>& tile = state_->design->site.tile;
  for (size_t pin = 0; tile && pin < tile->pins.size(); ++pin) {
    for (const std::string& port : state_->assembly.ports_by_pin[pin])
      connections.emplace_back(tile->pins[pin].name, port);
  }
  return connections;
}

std::string Result::table() const { return write_table(state_->extracted()); }
std::string Result::svg() const { return write_svg(state_->assembly.layout, state_->design->tech); }
std::string Result::report() const { return write_report(state_->extracted()); }

Files Result::parasitics_files(const OutputOptions& options) const {
  const Extracted extracted = state_->extracted();
  const std::string name = plain_name(cell());
  Files files{
      {name + ".report.json", write_report(extracted)},
      {name + ".pex.spice",
       write_spice(extracted,
                   options.resistances ? SpiceDetail::resistance_and_capacitance : SpiceDetail::capacitance,
                   options.stress ? LayoutEffects::simulated : LayoutEffects::as_comments)}};
  if (options.spef) files[name + ".spef"] = write_spef(extracted);
  return files;
}

Files Result::layout_files(const OutputOptions& options) const {
  return guarded([&] {
    const Layout& layout = state_->assembly.layout;
    const Technology& tech = state_->design->tech;
    const std::string name = plain_name(cell());
    const std::optional<Tile>& tile = state_->design->site.tile;
    std::string gds = checked_gds(layout, state_->flat, tech);
    Files files = parasitics_files(options);
    files[name + ".gds"] = std::move(gds);
    if (options.cif) files[name + ".cif"] = write_cif(realize(layout, tech));
    if (options.lef || tile) files[name + ".lef"] = write_lef(state_->extracted());
    if (options.layer_properties) files[name + ".lyp"] = write_layer_properties(tech);
    if (options.alliance) files[name + ".ap"] = write_alliance(state_->flat, tech);
    if (options.cdl) files[name + ".cdl"] = write_cdl(state_->extracted());
    if (options.verilog || tile) files[name + ".v"] = write_verilog(state_->extracted());
    if (options.liberty) files[name + ".lib"] = write_liberty(state_->extracted());
    if (tile) files["info.yaml"] = write_project_info(*tile, state_->assembly.ports_by_pin, tech.shuttle);
    files[name + ".symbolic.json"] = write_symbolic(layout, tech, state_->design->technology_reference);
    files[name + ".lvs.spice"] = write_spice(state_->extracted(), SpiceDetail::devices);
    files[name + ".svg"] = svg();
    return files;
  });
}

}  // namespace cairo
