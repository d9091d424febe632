// Diodes, bipolar transistors, MOS capacitors, strip resistors and stacked plates.

#include "support/extraction.hpp"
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
  if (type.kind != DeviceKind::mos && !type.fingers_parameter.empty()) {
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

TEST_CASE("every type of device is extracted from its GDSII as it was drawn") {
  for (const std::string& name : technology_names()) {
    const Technology& tech = technology(name);
    Random random(2);
    for (const DeviceType& type : tech.devices) {
      const std::string netlist = cell_with(tech, type, random);
      INFO(name, "\n", netlist);
      checked_extraction(draft_of(netlist, name).evaluate({.label_nets = true}), name);
    }
  }
}

TEST_CASE("a well diode is its well, in any orientation and beside transistors on two grounds") {
  struct Case {
    const char* tech;
    const char* card;
    const char* well;
    const char* transistor;
  };
  for (const Case& own : {
           Case{"sky130", "D1 vss n sky130_fd_pr__model__parasitic__diode_ps2nw area=24e12 pj=20e6", "nwell",
                "sky130_fd_pr__nfet_01v8 w=1 l=0.5"},
           Case{"sky130", "D1 vss n sky130_fd_pr__model__parasitic__diode_ps2dn area=24e12 pj=20e6", "dnwell",
                "sky130_fd_pr__nfet_01v8 w=1 l=0.5"},
           Case{"sky130", "D1 avss n sky130_fd_pr__model__parasitic__diode_pw2dn area=24e12 pj=20e6", "pwell",
                "sky130_fd_pr__nfet_01v8 w=1 l=0.5"},
           Case{"gf180mcu", "D1 avss n diode_pw2dw area=24p pj=20u", "lvpwell", "nfet_03v3 w=1u l=0.5u"},
       }) {
    const std::string netlist = fmt::format(
        ".subckt top n g vss avss vdd\n{0} m=2\nXM1 n g vss vss {1}\nXM2 n g avss avss {1}\n.ends\n",
        own.card, own.transistor);
    for (const std::string_view orientation : orientation_names) {
      INFO(own.card, " ", orientation);
      const std::string text = fmt::format(
          "module top {{\nnet vss with bulk: substrate\ntransistor(M1)\ndiode(D1) with orient: {}\n"
          "transistor(M2)\n}}",
          orientation);
      int wells = 0;
      const Layout layout = checked_layout(design_of(netlist, text, own.tech).evaluate(), own.tech);
      for (const Cell& cell : layout.cells) {
        if (cell.devices.empty() || cell.devices[0].name != "D1") continue;
        for (const Shape& shape : cell.shapes) {
          if (technology(own.tech)[shape.layer].name != own.well) continue;
          CHECK(shape.box.thickness() == Length::from_um(4));
          CHECK(shape.box.area() == 24'000'000);
          ++wells;
        }
      }
      CHECK(wells == 2);
    }
  }
}

TEST_CASE("a device with no substrate terminal gets the ring that its deep well needs") {
  const Technology& tech = technology("gf180mcu");
  const std::string diode = "D1 avss n diode_pw2dw area=9p pj=12u m=3\n";
  // The anode's name comes first and is a ground's too, but its well is walled off from the substrate.
  for (const std::string& netlist :
       {".subckt top avss n vss\n" + diode + ".ends\n",
        ".subckt inner avss n\n" + diode + ".ends\n.subckt top avss n vss\nX1 avss n inner\n.ends\n",
        std::string(".subckt top avss n b vss\nX1 avss n b pwell r_width=2u r_length=9u m=2\n.ends\n")}) {
    INFO(netlist);
    const Layout layout = checked_layout(draft_of(netlist, "gf180mcu").evaluate(), "gf180mcu");
    const FlatLayout flat = flatten(layout);
    std::vector<Box> deep_wells;
    Box ring = Box::none();
    for (const Occurrence& occurrence : flat.occurrences) {
      occurrence.each_shape([&](const Shape& shape, const Location&) {
        if (shape.layer == tech.isolation.deep_well) deep_wells.push_back(shape.box);
        if (shape.layer == tech.tap && flat.nets[shape.net] == "vss") ring = ring.hull(shape.box);
      });
    }
    REQUIRE(deep_wells.size() == 1);
    CHECK(ring.contains(deep_wells[0].grown(Length::from_um(2.5))));
  }
  const auto error_in = [](const std::string& netlist) {
    return error_of([&] { draft_of(netlist, "gf180mcu").evaluate().layout_files(); });
  };
  CHECK(error_in(".subckt top avss n\n" + diode + ".ends\n") == "");
  CHECK_CONTAINS(error_in(".subckt top p n\nD1 p n diode_pw2dw area=9p pj=12u\n.ends\n"),
                 "D1 needs a substrate net");
  CHECK_CONTAINS(error_of([&] {
                   design_of(
                       ".subckt top avss n k vss\n" + diode + "D2 avss k diode_pw2dw area=9p pj=12u\n.ends\n",
                       "module top { diode(D1, D2) }", "gf180mcu")
                       .evaluate();
                 }),
                 "D1 and D2 cannot lie in one deep well");
}

TEST_CASE("an isolation box keeps its size, and is marked for the PDK's decks") {
  const Files files = draft_of(".subckt top p n vss\nXD1 p n vss isolbox l=6u w=3.63u m=2\n.ends\n", "sg13g2")
                          .evaluate()
                          .layout_files();
  CHECK_CONTAINS(files.at("top.lvs.spice"), "XD1 p n vss isolbox w=3.63u l=6u m=2\n");
  CHECK(contains(files.at("top.gds"), "isolbox"));
  CHECK(!contains(files.at("top.gds"), "SVaricap"));
  CHECK_CONTAINS(
      error_of([] { draft_of(".subckt top p n vss\nXD1 p n vss isolbox l=3u w=3u\n.ends\n", "sg13g2"); }),
      "below the minimum of 3.63 um");
}

TEST_CASE("a metal resistor that is wide only with its heads keeps the space of wide metal") {
  const Technology& tech = technology("sky130");
  const Result result =
      design_of(".subckt top a b\nR1 a b sky130_fd_pr__res_generic_m1 w=5.8 l=1.96 m=2\n.ends\n",
                "module top { strip_resistor(R1, rows: 2) }")
          .evaluate();
  std::vector<Box> bodies;
  const Layout layout = checked_layout(result);
  for (const Shape& shape : layout.cells.at(0).shapes) {
    if (shape.role == Role::body) bodies.push_back(shape.box);
  }
  REQUIRE(bodies.size() == 2);
  CHECK(!bodies[0].closer_than(tech[tech.metal(1)].wide.at(0).space, bodies[1]));
  // The router and the checks go by each shape's width, so one shape has to span the heads too.
  for (int metal = 1; metal <= 4; ++metal) {
    INFO(metal);
    const Layout own = checked_layout(
        draft_of(fmt::format(".subckt top a b\nR1 a b sky130_fd_pr__res_generic_m{} w=5 l=2.8 m=3\n.ends\n",
                             metal))
            .evaluate());
    const auto body = std::ranges::find(own.cells.at(0).shapes, Role::body, &Shape::role);
    REQUIRE(body != own.cells.at(0).shapes.end());
    CHECK(body->box.thickness() > tech[body->layer].wide.at(0).width);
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
