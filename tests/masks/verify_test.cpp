#include "masks/verify/verify.hpp"

#include <algorithm>
#include <functional>

#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr const char* two_transistors =
    ".subckt top g d vss\nM1 d g vss vss nmos w=1u l=0.5u\nM2 d g vss vss nmos w=2u l=0.5u\n.ends\n";

NetId net_named(const Cell& cell, const std::string& name) {
  return NetId(std::ranges::find(cell.nets, name) - cell.nets.begin());
}

/// A clean layout, and ways to spoil it.
struct Faults {
  const Technology& tech;
  Layout layout;

  Cell& top() { return layout.cells.back(); }
  /// Empty space to the right of the cell.
  Box outside(Length left, Length width, Length height) const {
    const Length start = layout.top().box.x.high + 5000 + left;
    return {{start, start + width}, {0, height}};
  }
  Wire& pin_wire(const std::string& net) {
    return *std::ranges::find_if(top().wires, [&](const Wire& wire) {
      return wire.net == net_named(top(), net) && wire.box().x.low == top().box.x.low;
    });
  }

  void thin_wire() {
    top().add(Shape{tech.metal(2), outside(0, tech[tech.metal(2)].width - tech.grid, 9000)});
  }
  void close_wires() {
    for (const Box& box :
         {outside(0, 1000, 2000), outside(1000 + tech[tech.metal(2)].space - tech.grid, 1000, 2000)})
      top().add(Shape{tech.metal(2), box});
  }
  void bare_cut() {
    const Cut& cut = tech.cut(tech.cut_above(tech.metal(2)));
    const Box field = outside(0, cut.size, cut.size);
    top().vias.push_back({tech.cut_above(tech.metal(2)), field});
    top().add(Shape{cut.lower, field.grown(1000)});
    top().add(Shape{cut.upper, field.hull(field.shifted({2000, 2000}))});
  }
  void speck() {
    top().add(Shape{tech.metal(2), outside(0, tech[tech.metal(2)].width, tech[tech.metal(2)].width)});
  }
  void far_diffusion() {
    for (const Shape& shape : layout.cells.front().shapes) {
      if (tech[shape.layer].level < 0 || shape.role == Role::junction || shape.role == Role::channel)
        top().add(Shape{shape.layer, shape.box.shifted({100'000, 0})});
    }
  }
  void long_gate_wire() { pin_wire("g").from.x -= 20'000'000; }
  void missing_wires() {
    std::erase_if(top().wires, [&](const Wire& wire) { return wire.net == net_named(top(), "d"); });
  }
  void bridge() {
    top().add(Shape{tech.metal(2), pin_wire("g").box().hull(pin_wire("vss").box()), net_named(top(), "g")});
  }
  void longer_gate() {
    std::ranges::find(layout.cells.front().shapes, Role::gate, &Shape::role)->box.x.high += tech.grid;
  }
};

}  // namespace

TEST_CASE("two strips that abut need the space of the wide metal that they make") {
  const Technology& tech = technology("sky130");
  Faults faults{tech, checked_layout(design_of(two_transistors, "module top { stack(M1, M2) }").evaluate())};
  const auto add = [&](Length left) {
    faults.top().add(Shape{tech.metal(4), faults.outside(left, 2000, 9000)});
  };
  const Box cell = faults.top().box;
  for (const Length left : {0, 4350}) {
    add(left);
    faults.top().box = cell;
  }
  const auto wide_faults = [&] {
    return std::ranges::count_if(verify(flatten(faults.layout), tech), [](const Violation& found) {
      return found.message.starts_with("wide m4 is closer than 0.4");
    });
  };
  CHECK(wide_faults() == 0);
  add(2000);
  CHECK(wide_faults() > 0);
}

TEST_CASE("on sky130, two wires may not leave wide metal at the same corner") {
  const auto faults_with = [](Length from_corner) {
    const Technology& tech = technology("sky130");
    Faults faults{tech,
                  checked_layout(design_of(two_transistors, "module top { stack(M1, M2) }").evaluate())};
    const Box plate = faults.outside(0, 5000, 5000);
    const Length left = plate.x.high - from_corner - 1000;
    for (const Box& box :
         {plate, Box{{plate.x.high, plate.x.high + 2000}, {plate.y.high - 1000, plate.y.high}},
          Box{{left, left + 1000}, {plate.y.high, plate.y.high + 2000}}})
      faults.top().add(Shape{tech.metal(4), box});
    return std::ranges::count_if(verify(flatten(faults.layout), tech), [](const Violation& found) {
      return found.message.starts_with("two attachments to wide m4");
    });
  };
  CHECK(faults_with(0) > 0);
  CHECK(faults_with(300) > 0);
  CHECK(faults_with(400) == 0);
}

TEST_CASE("the check catches a planted fault of each kind, on every technology") {
  const std::vector<std::pair<std::string, void (Faults::*)()>> plantings{
      {"width", &Faults::thin_wire},
      {"spacing", &Faults::close_wires},
      {"enclosure", &Faults::bare_cut},
      {"area", &Faults::speck},
      {"tap_distance", &Faults::far_diffusion},
      {"antenna", &Faults::long_gate_wire},
      {"open", &Faults::missing_wires},
      {"short", &Faults::bridge},
      {"device", &Faults::longer_gate}};
  for (const std::string& name : technology_names()) {
    const Layout clean = checked_layout(
        design_of(two_transistors, "module top { transistor(M1) transistor(M2) pin g, vss west }", name)
            .evaluate(),
        name);
    REQUIRE(verify(flatten(clean), technology(name)).empty());
    for (const auto& planting : plantings) {
      const Layer& m2 = technology(name)[technology(name).metal(2)];
      // Where the least width already gives the least area, there is no such fault to plant.
      if (planting.first == "area" && m2.area <= m2.width.nm() * m2.width.nm()) continue;
      Faults faults{technology(name), clean};
      std::invoke(planting.second, faults);
      std::string kinds;
      for (const Violation& violation : verify(flatten(faults.layout), faults.tech))
        kinds += violation.kind + " ";
      INFO(name, ": planted ", planting.first);
      CHECK_CONTAINS(kinds, planting.first);
    }
  }
}

TEST_CASE("the dummies of a long row of narrow fingers are no antenna") {
  const Design design = design_of(".subckt top d g s\nM1 d g s s nmos w=42u l=0.15u\n.ends\n",
                                  "module top { transistor(M1, fingers: 100, rows: 1, dummies: true) }");
  CHECK(error_of([&] { design.evaluate().layout_files(); }) == "");
}

TEST_CASE("a long wire to a small gate is bridged, and so passes the antenna check") {
  for (const std::string& name : technology_names()) {
    for (const std::string arrangement : {"group", "slice"}) {
      // With three metals, a vertical wire is on the top one and has nowhere to go.
      if (arrangement == "slice" && technology(name).top_routing_metal == 3) continue;
      INFO(name, " ", arrangement);
      const Design design = design_of(
          two_transistors,
          "module top { " + arrangement + " { transistor(M1) with around: 1mm transistor(M2) } }", name);
      CHECK(error_of([&] { design.evaluate().layout_files(); }) == "");
    }
  }
}
