// Diodes, bipolar transistors, MOS capacitors, strip resistors and stacked plates.

#include "support/signoff.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// A cell of one device at a random size, with every p-type bulk on vss.
std::string cell_with(const Technology& tech, const DeviceType& type, Random& random) {
  std::string ports = "vss";
  std::string nets;
  for (const TerminalType& terminal : type.terminals) {
    const bool is_ground = terminal.bulk == Bulk::p_well || terminal.bulk == Bulk::substrate;
    if (!is_ground) ports += " " + terminal.name;
    nets += is_ground ? " vss" : " " + terminal.name;
  }
  const double width_um = type.min_width.um() + 0.01 * random.between(1, 300);
  const double length_um = type.min_length.um() + 0.01 * random.between(5, 600);
  std::string sizes;
  if (!type.fingers_parameter.empty()) {
    sizes = fmt::format("w={:g}u l={:g}u {}={}", width_um, 0.01 * random.between(30, 80),
                        type.fingers_parameter, random.between(1, 10));
  } else if (const double unit = type.banded.area_unit_um2; unit > 0) {
    sizes = fmt::format("area={:g} {}={:g}", width_um * length_um / unit, type.banded.perimeter_parameter,
                        2 * (width_um + length_um) / std::sqrt(unit));
  } else if (!type.banded.has_fixed_size) {
    sizes = fmt::format("{}={:g} {}={:g}", type.width_parameter, width_um * 1e-6 / tech.spice_unit,
                        type.length_parameter, length_um * 1e-6 / tech.spice_unit);
  }
  return fmt::format(".subckt cell {}\n{}1{} {} {} m={}\n.ends\n", ports, type.prefix, nets, type.model,
                     sizes, random.between(1, 4));
}

}  // namespace

TEST_CASE("every diode, bipolar transistor, MOS capacitor and strip resistor is clean at random sizes") {
  for (const std::string& name : Signoff::technologies()) {
    const Technology& tech = technology(name);
    Random random(1);
    for (const DeviceType& type : tech.devices) {
      for (int i = 0; type.kind == DeviceKind::other && i < case_count(2); ++i) {
        const std::string netlist = cell_with(tech, type, random);
        INFO(name, "\n", netlist);
        Files files;
        CHECK(error_of([&] { files = draft_of(netlist, name).evaluate().layout_files(); }) == "");
        CHECK_CONTAINS(files["cell.lvs.spice"], type.model);
      }
    }
  }
}

TEST_CASE("one bipolar transistor lies at the centre of eight") {
  const Result result = design_of(
                            ".subckt cell one eight vss\nXQ1 vss vss one sky130_fd_pr__pnp_05v5_W0p68L0p68\n"
                            "XQ2 vss vss eight sky130_fd_pr__pnp_05v5_W0p68L0p68 m=8\n.ends\n",
                            "module cell { bipolar(Q1, Q2) }")
                            .evaluate();
  const Cell array = checked_layout(result).cells.at(0);
  std::map<std::string, std::vector<Point>> emitters;
  for (const Shape& shape : array.shapes) {
    if (shape.layer == technology("sky130").diffusion)
      emitters[array.nets.at(shape.net.index())].push_back({shape.box.x.centre(), shape.box.y.centre()});
  }
  REQUIRE(emitters["one"].size() == 1);
  REQUIRE(emitters["eight"].size() == 8);
  Point sum;
  for (const Point& centre : emitters["eight"]) sum = {sum.x + centre.x, sum.y + centre.y};
  CHECK(Point{sum.x / 8, sum.y / 8} == emitters["one"][0]);
}

TEST_CASE("two MIM capacitors on different metals are stacked") {
  const std::string netlist =
      ".subckt cell a b\nXC1 a b sky130_fd_pr__cap_mim_m3_1 w=20 l=20\nXC2 b a sky130_fd_pr__cap_mim_m3_2 "
      "w=20 l=20\n.ends\n";
  const Result result = draft_of(netlist).evaluate();
  CHECK(result.area_um2() < 2 * 20 * 20);
  CHECK(error_of([&] { result.layout_files(); }) == "");
  if (const std::optional<Signoff> signoff = Signoff::find()) signoff->check("sky130", result, netlist);
}

TEST_CASE("no bottom plate of a large array carries more MIM than the process allows") {
  const Technology& tech = technology("gf180mcu");
  const DeviceType::Capacitor& facts = tech.generic("capacitor").capacitor;
  const Result result = design_of(".subckt cell t a b vss\nC1 t a 25p\nC2 t b 50p\n.ends\n",
                                  "module cell { capacitor_array(C1, C2) }", "gf180mcu")
                            .evaluate();
  size_t plates = 0;
  for (const Cell& cell : checked_layout(result, "gf180mcu").cells) {
    for (const Shape& bottom : cell.shapes) {
      if (bottom.layer != facts.bottom) continue;
      Area carried = 0;
      for (const Shape& plate : cell.shapes) {
        if (plate.layer != facts.plate || !bottom.box.contains(plate.box)) continue;
        carried += plate.box.area();
        ++plates;
      }
      CHECK(carried <= facts.max_area);
    }
  }
  CHECK(plates >= 6);
}

TEST_CASE("all devices that cannot be drawn are named in one run, each at its line") {
  const std::string error = error_of(
      [] { draft_of(".subckt cell a b\nX1 a b sky130_fd_pr__ind_03_90\nX2 a b unheard_of\n.ends\n"); });
  CHECK_CONTAINS(error, "n.spice:2:");
  CHECK_CONTAINS(error, "n.spice:3:");
  CHECK_CONTAINS(error, "--black-box");
}

TEST_CASE("a differential varactor keeps its sizes in any orientation, and is marked for the PDK's decks") {
  const std::string netlist =
      ".subckt top a w b vss\nXC1 a w b vss sg13_hv_svaricap w=9.74u l=0.8u Nx=7 m=2\n.ends\n";
  for (const std::string_view orientation : orientation_names) {
    INFO(orientation);
    const Files files =
        design_of(netlist, fmt::format("module top {{ dual_varactor(XC1) with orient: {} }}", orientation),
                  "sg13g2")
            .evaluate()
            .layout_files();
    CHECK_CONTAINS(files.at("top.lvs.spice"), "XC1 a w b vss sg13_hv_svaricap w=9.74u l=0.8u m=2 nx=7\n");
    CHECK(contains(files.at("top.gds"), "SVaricap"));
  }
  CHECK_CONTAINS(error_of([] {
                   draft_of(
                       ".subckt top a w b vss\nXC1 a w b vss sg13_hv_svaricap w=20u l=0.3u Nx=2\n.ends\n",
                       "sg13g2");
                 }),
                 "W must be 3.74 to 9.74 um");
}

TEST_CASE("a thick-oxide resistor in an n-well has all of that well under thick oxide") {
  const Design design = draft_of(
      ".subckt top a b vdd vss\nX1 a b vdd ppolyf_u_1k_6p0 r_width=2u r_length=7u\n.ends\n", "gf180mcu");
  CHECK(error_of([&] { design.evaluate().layout_files(); }) == "");
}
