#include "flows/filter/amplifier_cell.hpp"

#include "cairo_layout/data_files.hpp"
#include "core/netlist/hierarchy.hpp"
#include "core/netlist/process_text.hpp"
#include "core/text/strings.hpp"
#include "flows/sizing/process_netlist.hpp"
#include "interpreter/parse/amend.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

sc::AmplifierCell with_ports_of(const Subcircuit& cell) {
  for (const char* port : {"inp", "inn", "out", "vdd", "vss"}) {
    if (std::ranges::count(cell.ports, port, lower_case) == 0)
      fail_with_hint(Code::unsupported_filter, cell.where,
                     fmt::format("the amplifier '{}' has no port '{}'", cell.name, port),
                     "it needs inp, inn, out, vdd and vss, and may have more");
  }
  return {cell.name, cell.ports};
}

sc::AmplifierCell from_black_box(const FilterJob& job, const Technology& tech) {
  if (job.black_boxes.size() > 1 || job.amplifier_netlist.empty())
    fail(Code::bad_usage, {}, "a filter takes one --black-box, and its subcircuit from --amplifier-netlist");
  const auto& [name, artwork] = *job.black_boxes.begin();
  const Deck deck = read_deck(read_source(job.amplifier_netlist));
  const Subcircuit* definition = deck.find(name);
  if (definition == nullptr)
    fail_with_hint(Code::unknown_subcircuit, {},
                   fmt::format("'{}' has no subcircuit '{}'", job.amplifier_netlist, name),
                   suggestion(name, names_of(deck.subcircuits)));
  sc::AmplifierCell cell = with_ports_of(*definition);
  cell.definition = process_text(deck, *definition, tech);
  cell.call = "black_box({}, file: " + in_quotes(fs::absolute(artwork.file).lexically_normal().string());
  std::vector<std::string> pins = artwork.pins;
  std::ranges::transform(pins, pins.begin(), in_quotes);
  if (!pins.empty()) cell.call += ", pins: [" + joined(pins) + "]";
  if (!artwork.well.empty()) cell.call += ", well: " + in_quotes(artwork.well);
  if (!artwork.substrate.empty()) cell.call += ", substrate: " + in_quotes(artwork.substrate);
  cell.call += ")";
  return cell;
}

}  // namespace

sc::AmplifierCell load_amplifier(const FilterJob& job, const Technology& tech) {
  if (!job.black_boxes.empty()) return from_black_box(job, tech);
  const std::string file = template_source({job.amplifier})->name;
  const std::string netlist = job.amplifier_netlist.empty()
                                  ? fs::path(file).replace_extension(".spice").string()
                                  : job.amplifier_netlist;
  const Design design({{netlist}, {job.amplifier}, {job.technology}});
  sc::AmplifierCell cell = with_ports_of(sources_of(design).cell);
  // Passives that are given by value get their plates and bodies from a layout of the amplifier alone.
  const Result alone = lay_out_amended(design, {}, {few_segments(*evaluate_amended(design, {}), {})});
  cell.definition = process_netlist(extracted_from(alone));
  cell.import =
      "import " +
      in_quotes(file == job.amplifier ? fs::absolute(file).lexically_normal().string() : job.amplifier) +
      "\n";
  cell.call = sources_of(design).top.name.text + "() on {}";
  return cell;
}

}  // namespace cairo
