#include "fuzz/readers.hpp"

#include "core/netlist/hierarchy.hpp"
#include "core/netlist/process_text.hpp"
#include "flows/filter/structure.hpp"
#include "formats/def/read_def.hpp"
#include "formats/gds/gds.hpp"
#include "formats/symbolic/symbolic.hpp"
#include "generators/black_box/artwork.hpp"
#include "generators/device_classes.hpp"
#include "interpreter/evaluate/evaluate.hpp"
#include "interpreter/parse/format.hpp"
#include "masks/masks.hpp"
#include "masks/trace/trace.hpp"

namespace cairo::testing {
namespace {

Technology shipped(const std::string& name) {
  return read_technology(read_source(CAIRO_SOURCE_DIR "/tech/" + name + ".toml"));
}

/// In a folder that does not exist, so that no include or import is found beside it.
Source source_of(const std::string& bytes) { return make_source("/nowhere/input", bytes); }

}  // namespace

void try_netlist(const std::string& bytes) {
  static const std::array technologies{shipped("sky130"), shipped("sg13g2")};
  const Deck deck = read_deck(source_of(bytes));
  for (const Subcircuit* top : top_cells(deck)) {
    check_hierarchy(deck, *top);
    for (const Technology& tech : technologies) {
      process_text(deck, *top, tech);
      DiagnosticLog().attempt([&] {
        for (const Element& element : elaborate(deck, *top, tech).elements) {
          if (element.type != nullptr) describe_reading(element);
        }
      });
    }
  }
}

void try_template(const std::string& bytes) {
  format_source(source_of(bytes));
  check_program(load_program(source_of(bytes), {CAIRO_SOURCE_DIR "/stdlib"}));
}

void try_switcap(const std::string& bytes) { sc::find_structure(sc::read_switcap(source_of(bytes))); }

void try_def(const std::string& bytes) {
  static const Technology tech = shipped("sky130");
  read_def(source_of(bytes), tech);
}

void try_gds(const std::string& bytes) {
  static const Technology tech = shipped("generic");
  DiagnosticLog().attempt([&] { trace_masks(read_flat_gds(bytes, "input", {}), tech); });
  const std::vector<GdsCell> cells = read_gds(bytes, "input", {});
  if (!cells.empty()) Artwork(tech, flattened(cells, cells.back().name, {})).islands_named("a");
}

void try_symbolic(const std::string& bytes) {
  static const Technology tech = shipped("generic");
  const Source file = source_of(bytes);
  symbolic_technology(file);
  const Layout layout = read_symbolic(file, tech);
  flatten(layout);
  write_gds(realize(layout, tech));
}

}  // namespace cairo::testing
