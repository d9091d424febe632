#include "interpreter/route/net_metal.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

#include <map>
#include <set>

namespace {

constexpr const char* one_inverter =
    ".subckt cell a y vdd vss\nx1 a vss vss vdd vdd y sky130_fd_sc_hd__inv_2\n.ends\n";

/// The library's cells that have one supply and one ground, or nothing if it is not installed.
std::vector<Subcircuit> plain_cells(const std::string& pdk, const Technology& tech) {
  const std::string& name = tech.libraries.at(0).name;
  for (const std::string& folder : tech.simulation.pdk_folders) {
    const std::string path = fmt::format("{0}/{1}/libs.ref/{2}/spice/{2}.spice", pdk, folder, name);
    if (!std::filesystem::exists(path)) continue;
    const Deck deck = read_deck(read_source(path));
    std::vector<Subcircuit> cells;
    for (const Subcircuit& cell : deck.subcircuits) {
      if (!cell.cards.empty() && !contains(cell.name, "lpflow") && !contains(cell.name, "macro") &&
          !contains(cell.name, "probe"))
        cells.push_back({.name = cell.name, .ports = cell.ports});
    }
    return cells;
  }
  skip("CAIRO_PDK has no " + name);
  return {};
}

std::string random_row(const std::vector<Subcircuit>& cells, const CellLibraryFacts& library,
                       Random& random) {
  constexpr int cell_count = 20;
  std::set<std::string> ports;
  std::string cards;
  for (int i = 0; i < cell_count; ++i) {
    const Subcircuit cell = random.pick(cells);
    cards += fmt::format("x{}", i);
    for (const std::string& pin : cell.ports) {
      const std::string net = std::ranges::count(library.substrate_pins, pin) > 0 ? "vss"
                              : std::ranges::count(library.well_pins, pin) > 0
                                  ? "vdd"
                                  : fmt::format("n{}", 2 * i + random.between(0, 9));
      ports.insert(net);
      cards += " " + net;
    }
    cards += " " + cell.name + "\n";
  }
  std::string netlist = ".subckt cell";
  for (const std::string& port : ports) netlist += " " + port;
  return netlist + "\n" + cards + ".ends\n";
}

}  // namespace

TEST_CASE("random rows of twenty logic cells are clean") {
  const std::optional<std::string> pdk = path_from_environment("CAIRO_PDK");
  if (!pdk) return;
  const PdkRoot root(*pdk);
  for (const std::string name : {"sky130", "gf180mcu", "sg13g2"}) {
    const std::vector<Subcircuit> cells = plain_cells(*pdk, technology(name));
    for (int seed = 0; !cells.empty() && seed < case_count(2); ++seed) {
      Random random(static_cast<unsigned>(seed));
      const std::string netlist = random_row(cells, technology(name).libraries[0], random);
      INFO(netlist);
      CHECK(error_of([&] { draft_of(netlist, name).evaluate().layout_files(); }) == "");
    }
  }
}

TEST_CASE("a library is found among the versions that ciel keeps, and a wrong name gets the nearest") {
  const std::optional<std::string> pdk = path_from_environment("CAIRO_PDK");
  if (!pdk) return;
  const TemporaryFolder folder;
  std::filesystem::create_directories(folder / "ciel/sky130/versions");
  std::filesystem::create_directory_symlink(std::filesystem::absolute(*pdk),
                                            folder / "ciel/sky130/versions/abc");
  const PdkRoot root(folder / "");
  CHECK_CONTAINS(draft_of(one_inverter).evaluate().layout_files().at("cell.lvs.spice"),
                 ".subckt sky130_fd_sc_hd__inv_2");
  CHECK_CONTAINS(
      error_of([] {
        draft_of(".subckt cell a y vdd vss\nx1 a vss vss vdd vdd y sky130_fd_sc_hd__innv_2\n.ends\n");
      }),
      "did you mean 'sky130_fd_sc_hd__inv_2'");
}

TEST_CASE("a missing library says where it was looked for") {
  const TemporaryFolder folder;
  const PdkRoot root(folder / "none");
  for (const std::string netlist :
       {one_inverter,
        ".subckt cell a b vss\nXC1 a b vss sky130_fd_pr__cap_vpp_08p6x07p8_m1m2_noshield\n.ends\n"}) {
    const std::string error = error_of([&] { draft_of(netlist); });
    CHECK_CONTAINS(error, "n.spice:2:");
    CHECK_CONTAINS(error, folder / "none/sky130A/libs.ref/sky130_fd_");
  }
}

TEST_CASE("a metal-finger capacitor is taken from the PDK, and its pins are led out") {
  const std::optional<std::string> pdk = path_from_environment("CAIRO_PDK");
  if (!pdk) return;
  if (!std::filesystem::exists(*pdk + "/sky130A/libs.ref/sky130_fd_pr/gds")) {
    skip("CAIRO_PDK has no sky130_fd_pr");
    return;
  }
  const PdkRoot root(*pdk);
  const Design design = draft_of(
      ".subckt cell a b vss shield\nXC1 a b vss sky130_fd_pr__cap_vpp_08p6x07p8_m1m2_noshield W=1 L=1 m=2\n"
      "XC2 b a vss shield sky130_fd_pr__cap_vpp_11p5x11p7_l1m1m2m3m4_shieldm5\n.ends\n");
  CHECK_CONTAINS(design.evaluate().layout_files().at("cell.lvs.spice"),
                 "b a vss shield sky130_fd_pr__cap_vpp_11p5x11p7");
}

TEST_CASE("SPEF names a bus and a logic cell's pins as a timer does") {
  const std::optional<std::string> pdk = path_from_environment("CAIRO_PDK");
  if (!pdk) return;
  const PdkRoot root(*pdk);
  const std::string spef =
      draft_of(".subckt cell d[0] d[1] vdd vss\nx1 d[0] vss vss vdd vdd d[1] sky130_fd_sc_hd__inv_2\n.ends\n")
          .evaluate()
          .parasitics_files({.spef = true})
          .at("cell.spef");
  CHECK_CONTAINS(spef, "*P d[0] B\n*I x1:A B\n");
  CHECK_CONTAINS(spef, "*P d[1] B\n*I x1:Y B\n");
}

TEST_CASE("a row's supplies have two cuts or more at every via") {
  const std::optional<std::string> pdk = path_from_environment("CAIRO_PDK");
  if (!pdk) return;
  const PdkRoot root(*pdk);
  const Technology& tech = technology("sky130");
  int vias = 0;
  for (const Cell& cell : checked_layout(draft_of(one_inverter).evaluate()).cells) {
    for (const Via& via : cell.vias) {
      if (cell.nets[via.net] != "vdd" && cell.nets[via.net] != "vss") continue;
      ++vias;
      CHECK(CutArray(tech.cut(via.cut), via.field, tech.grid).count() > 1);
    }
  }
  CHECK(vias >= 2);
}

TEST_CASE("a long wire to a logic cell's gate gets a jumper") {
  const std::optional<std::string> pdk = path_from_environment("CAIRO_PDK");
  if (!pdk) return;
  const PdkRoot root(*pdk);
  const std::string netlist =
      ".subckt cell a y vdd vss\nx1 a vss vss vdd vdd n sky130_fd_sc_hd__inv_1\n"
      "x2 n vss vss vdd vdd y sky130_fd_sc_hd__inv_1\n.ends\n";
  const Layout layout = checked_layout(
      design_of(netlist, "module cell { slice { logic_row(x1) with top: 600um, logic_row(x2) } }")
          .evaluate());
  const Technology& tech = technology("sky130");
  const FlatLayout flat = flatten(layout);
  const NetId net = flat.nets.find("n", [](const std::string& name) { return name; });
  std::map<NetId, NetMetal> nets{{net, {}}};
  add_placed_metal(flat, tech, nets);
  NetMetal& metal = nets.at(net);
  double gate_um2 = 0;
  for (const FixedPinLoad& load : fixed_pin_loads(flat, tech)) {
    if (load.net != net) continue;
    gate_um2 += load.gate_um2;
    metal.fixed_pins[metal.shapes.size()] = load;
    metal.shapes.push_back({load.metal.layer, load.metal.box});
  }
  CHECK(gate_um2 == doctest::Approx(0.2475));  // As the library's LEF gives it.
  const Islands islands(tech[tech.metal(3)].level, metal, index_of(metal.shapes), tech);
  double ratio = 0;
  for (size_t i = 0; i < metal.shapes.size(); ++i) {
    const Island& island = islands.pieces[islands.of_shape[i]];
    if (metal.shapes[i].layer == tech.metal(3) && island.gate_um2 > 0)
      ratio += tech.antenna_load(tech.metal(3), metal.shapes[i].box) / island.gate_um2 /
               tech.antenna_limit(tech.metal(3), island.diode_um2);
  }
  CHECK(ratio > 0);
  CHECK(ratio < 1);
}
