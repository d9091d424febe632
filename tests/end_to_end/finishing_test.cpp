#include "core/geometry/box_index.hpp"
#include "core/technology/wire_sizes.hpp"
#include "formats/gds/gds.hpp"
#include "interpreter/finish/density.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr const char* finished_netlist = R"(.subckt top a b x y vss
M1 x a t vss nmos w=4u l=1u
M2 y b t vss nmos w=4u l=1u
M3 t a vss vss nmos w=6u l=1u
.ends
)";

Design with_room(const std::string& tech, const std::string& statements = "",
                 const CellOutline& outline = {160, 140}) {
  return Design({.netlist = {"n.spice", finished_netlist},
                 .layout_template = {"t.cairo", "module top { slice { transistor(M3), diffpair(M1, M2) }\n" +
                                                    statements + " }"},
                 .technology = {tech},
                 .outline = outline});
}

/// As the GDSII has them, flat.
std::vector<Box> drawn_on(const Files& files, const GdsLayer& layer) {
  std::vector<Box> boxes;
  for (const auto& [gds, polygon] :
       flattened(read_gds(files.at("top.gds"), "top.gds", {}), "top", {}).polygons) {
    if (gds == layer) std::ranges::copy(covering_boxes(polygon), std::back_inserter(boxes));
  }
  return boxes;
}

bool come_within(Length distance, const std::vector<Box>& some, const std::vector<Box>& others) {
  const BoxIndex index(others);
  return std::ranges::any_of(some, [&](const Box& box) { return index.overlaps(box.grown(distance)); });
}

}  // namespace

TEST_CASE("fill brings every metal of the GDSII just above its least density, clear of the circuit") {
  for (const std::string name : {"sky130", "gf180mcu", "sg13g2"}) {
    const Technology& tech = technology(name);
    const Files files = with_room(name).evaluate({.fill = true}).layout_files();
    for (const LayerId id : tech.metals) {
      INFO(tech[id].name, " on ", name);
      const FillPattern pattern = tech[id].fill.value_or(FillPattern());
      const std::vector<Box> fill = drawn_on(files, pattern.gds);
      const std::vector<Box> metal = drawn_on(files, tech[id].gds);
      const double share = static_cast<double>(union_area(fill) + union_area(metal)) / (160e3 * 140e3);
      CHECK(share >= tech[id].density.at(0).least);
      CHECK(share < tech[id].density.at(0).least + 0.02);
      CHECK(!come_within(pattern.clearance, fill, metal));
      const LayerId below = tech.stack[static_cast<size_t>(tech[id].level - 1)];
      if (pattern.to_next_layers > 0)
        CHECK(!come_within(pattern.to_next_layers, fill, drawn_on(files, tech[below].gds)));
    }
    CHECK(realize_symbolic({"s.json", files.at("top.symbolic.json")}).at("top.gds") == files.at("top.gds"));
  }
}

TEST_CASE("fill loads a plain net, and keeps away from matched devices and sensitive nets") {
  const CellOutline far_pins{160, 140, {{"x", "m3", 10, 0, 1, 1}, {"y", "m3", 150, 139, 1, 1}}};
  const Design design = with_room("sky130", "net y with class: sensitive", far_pins);
  const Result bare = design.evaluate();
  const Result filled = design.evaluate({.fill = true});
  const auto growth = [&](const char* net) { return filled.net(net).total_ff / bare.net(net).total_ff - 1; };
  CHECK(growth("x") > 0.1);
  for (const char* quiet : {"y", "a", "b"}) CHECK(growth(quiet) < std::min(0.12, growth("x") / 3));

  const Layout layout = checked_layout(filled);
  std::vector<Box> fill;
  for (const Shape& shape : layout.top().shapes) {
    if (shape.role == Role::fill) fill.push_back(shape.box);
  }
  const Instance& pair = layout.top().instances[InstanceId(1)];
  REQUIRE(layout.cells[pair.cell].devices.size() > 1);
  CHECK(!come_within(3000, fill, {pair.transform(layout.cells[pair.cell].box)}));
  CHECK(come_within(6000, fill, {pair.transform(layout.cells[pair.cell].box)}));
}

TEST_CASE("a density that is not met names the layer, the place and a value that can be accepted") {
  const Design design = with_room("gf180mcu", "", {40, 30});
  const std::string error = error_of([&] { design.evaluate({.fill = true}); });
  CHECK_CONTAINS(error, "t.cairo:1:8: error: m1 covers ");
  CHECK_CONTAINS(error,
                 "% of (0, 0) to (40, 30) um with all the fill that fits, below the least of 30% [density]");
  double worst = 100;
  for (size_t at = 0; (at = error.find(" covers ", at)) != std::string::npos;)
    worst = std::min(worst, std::stod(error.substr(at += 8)));
  const auto accepting = [&](double percent) {
    return error_of([&] { design.evaluate({.fill = true, .accepted_density_percent = percent}); });
  };
  CHECK(accepting(worst) == "");
  CHECK_CONTAINS(accepting(worst + 0.1), "[density]");
  CHECK_CONTAINS(accepting(101), "from 0 to 100");
  CHECK_CONTAINS(error_of([&] { design.evaluate({.check_density = true}); }), "m5 covers 0.0% of");
  CHECK_CONTAINS(error_of([&] { with_room("generic").evaluate({.fill = true}); }), "has no density limits");
  const Design plated = with_room("sky130", "", {100, 100, {{"vss", "m4", 0, 0, 70, 100}}});
  CHECK_CONTAINS(error_of([&] { plated.evaluate({.check_density = true, .accepted_density_percent = 0}); }),
                 "um, above the most of 60% [density]");
}

TEST_CASE("density windows step across a large cell, and the last ends at its edge") {
  const std::vector<Box> windows = windows_of({0.3, 0.6, 800, 400}, {{0, 1300}, {0, 500}});
  CHECK(windows == std::vector<Box>{{{0, 800}, {0, 500}}, {{400, 1200}, {0, 500}}, {{500, 1300}, {0, 500}}});
  // A pad fills one end, so the mean over the whole cell would hide the other.
  const Design design = with_room("sky130", "", {1000, 60, {{"vss", "m4", 0, 0, 400, 60}}});
  const std::string error = error_of([&] { design.evaluate({.check_density = true}); });
  CHECK_CONTAINS(error, "m4 covers 14.");
  CHECK_CONTAINS(error, "of (300, 0) to (1000, 60) um");
}

TEST_CASE("a filled cell's fill is metal to the layout that uses it") {
  const TemporaryFolder folder;
  const Files inner = with_room("sky130", "", {40, 40})
                          .evaluate({.fill = true, .accepted_density_percent = 0})
                          .layout_files();
  write_files(folder.path(), inner);
  const Layout layout = checked_layout(design_of(".subckt outer a b x y vss\nX1 a b x y vss top\n.ends\n",
                                                 "module outer { black_box(X1, file: \"" +
                                                     folder / "top.gds" + "\", pins: [a, b, x, y, vss]) }")
                                           .evaluate());
  const LayerId m5 = technology("sky130").metal(5);
  const Cell& box = layout.cells[layout.top().instances[InstanceId(0)].cell];
  CHECK(std::ranges::count(box.shapes, m5, &Shape::layer) > 0);
}

TEST_CASE("wide metal gets slots that leave no wide piece, with no cut near one") {
  for (const std::string name : {"gf180mcu", "sg13g2"}) {
    const Technology& tech = technology(name);
    for (const std::string width : {"30.01", "36", "47", "75"}) {
      INFO(width, " um on ", name);
      const Files files = design_of(".subckt top a x vss\nM1 x a vss vss nmos w=4u l=1u\n.ends\n",
                                    fmt::format("module top {{ slice all {{ transistor(M1) }}\n wire M1.d {{ "
                                                "vertical m3 to all.top + 100um }}"
                                                "\n net x with width: {}um pin x east }}",
                                                width),
                                    name)
                              .evaluate()
                              .layout_files();
      size_t slot_count = 0;
      for (int metal = 2; metal <= tech.top_routing_metal; ++metal) {
        const Layer& layer = tech[tech.metal(metal)];
        const SlotPattern pattern = layer.slots.value_or(SlotPattern());
        const std::vector<Box> slots = drawn_on(files, pattern.gds);
        const BoxIndex solid(maximal_boxes(drawn_on(files, layer.gds)));
        std::vector<Box> left = solid.boxes();
        for (const Box& slot : slots) {
          CHECK(solid.covers(slot.grown(pattern.margin)));
          CHECK(slot.thickness() == pattern.width);
          subtract(left, slot);
        }
        for (const Box& piece : maximal_boxes(left)) CHECK(piece.thickness() <= pattern.widest);
        for (const LayerId lower : {tech.metal(metal - 1), tech.metal(metal)})
          CHECK(!come_within(pattern.to_cuts, slots,
                             drawn_on(files, tech[tech.cut(tech.cut_above(lower)).layer].gds)));
        slot_count += slots.size();
      }
      CHECK(slot_count > 0);
      CHECK(realize_symbolic({"s.json", files.at("top.symbolic.json")}).at("top.gds") == files.at("top.gds"));
    }
  }
}

TEST_CASE("a wire for a large current is widened by what its slots take") {
  const Technology& tech = technology("sg13g2");
  const Length width = width_for_current(tech, tech.metal(3), 0.08);
  CHECK(width > Length::from_um(48));
  CHECK(current_limit(tech[tech.metal(3)], width) == doctest::Approx(0.08).epsilon(0.001));
}

TEST_CASE("wide metal with no room for slots is an error") {
  Setup setup{.netlist = {"n.spice", finished_netlist},
              .technology = {"t.toml", read_source(source_path("tech/sg13g2.toml"))->text},
              .outline = CellOutline{100, 60, {{"vss", "m3", 0, 0, 40, 60}}}};
  REQUIRE(error_of([&] { Design(setup).evaluate(); }) == "");
  std::string text = setup.technology.text.value_or("");
  setup.technology.text = text.replace(text.find("margin = 6,"), 11, "margin = 19,");
  CHECK_CONTAINS(error_of([&] { Design(setup).evaluate(); }),
                 "m3 is 40 um wide at (20, 30) um, with no room for the slots");
}
