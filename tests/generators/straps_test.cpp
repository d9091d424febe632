#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// The deepest that any metal reaches in over a working gate, along the channel.
Length metal_over_gates(const Cell& cell, const Technology& tech) {
  Length deepest;
  for (const Shape& gate : cell.shapes) {
    if (gate.role != Role::gate || cell.nets[gate.net] == "vss") continue;
    for (const Shape& shape : cell.shapes) {
      if (tech.metal_number(shape.layer) > 0 && shape.box.overlaps(gate.box))
        deepest = max(deepest, shape.box.common(gate.box).width());
    }
  }
  return deepest;
}

int64_t single_vias(const Cell& cell, const Technology& tech) {
  return std::ranges::count_if(cell.vias, [&](const Via& via) {
    const Cut& cut = tech.cut(via.cut);
    return tech.metal_number(cut.lower) > 0 && CutArray(cut, via.field, tech.grid).count() < 2;
  });
}

std::string two_transistors(const std::string& second_gate, const std::string& second_source, double width_um,
                            double length_um) {
  return fmt::format(
      ".subckt top a b x y s {4} vss\nM1 x a s vss nmos w={0}u l={1}u\nM2 y {2} {3} vss nmos w={0}u "
      "l={1}u\n.ends\n",
      width_um, length_um, second_gate, second_source, second_source == "s" ? "" : second_source);
}

}  // namespace

TEST_CASE("a pair with clear gates has no metal over them, and equal halves") {
  for (const std::string& name : technology_names()) {
    const Technology& tech = technology(name);
    for (int seed = 0; seed < case_count(12); ++seed) {
      Random random(static_cast<unsigned>(seed));
      const bool shares_source = random.chance(70);
      const std::string netlist =
          two_transistors("b", shares_source ? "s" : "t", 8 * random.between(2, 8),
                          random.pick<double>({tech.generic("nmos").min_length.um(), 0.5, 1}));
      const std::string text = fmt::format(
          "module top {{ pair(M1, M2, clear_gates: true, min_finger: 1.5um, dummies: {}, bulk: {}, rows: "
          "{})\n"
          "pin a, x west pin b, y east symmetric a, b {} }}",
          random.chance(50), random.pick<std::string>({"strip", "ring"}), random.between(1, 2),
          random.chance(50) ? "symmetric x, y" : "");
      INFO(name, "\n", netlist, text);
      const Result result = design_of(netlist, text, name).evaluate();
      const Cell cell = checked_layout(result, name).cells.front();
      INFO(cell.choice);
      // A column's own metal may be a little wider than its diffusion.
      CHECK(metal_over_gates(cell, tech) <= Length(30));
      CHECK(single_vias(cell, tech) == 0);
      CHECK(result.net("a").max_ohms / result.net("b").max_ohms == doctest::Approx(1).epsilon(0.02));
    }
  }
}

TEST_CASE("a mirror's straps leave its gates on request") {
  for (const std::string& name : technology_names()) {
    INFO(name);
    const auto reach = [&](bool clears) {
      const std::string text =
          fmt::format("module top {{ mirror(M1, M2, dummies: true, clear_gates: {}) }}", clears);
      const Result result = design_of(two_transistors("a", "s", 12, 1), text, name).evaluate();
      return metal_over_gates(checked_layout(result, name).cells.front(), technology(name));
    };
    CHECK(reach(false) == Length(1000));
    CHECK(reach(true) == Length(0));
  }
}

TEST_CASE("a transistor's vias have two cuts, unless its template gives them up for area") {
  for (const std::string& name : technology_names()) {
    for (const char* call : {"diffpair(M1, M2, rows: 2, fingers: 8", "stack(M1, M2, rows: 1"}) {
      INFO(name, " ", call);
      const auto drawn = [&](const char* option) {
        const std::string text = fmt::format("module top {{ {}{}) }}", call, option);
        const Result result = design_of(two_transistors("b", "s", 16, 1), text, name).evaluate();
        return checked_layout(result, name).cells.front();
      };
      CHECK(single_vias(drawn(""), technology(name)) == 0);
      CHECK(single_vias(drawn(", double_cuts: false"), technology(name)) > 0);
    }
  }
}

TEST_CASE("gf180mcu's rows of vias stay too far apart to count as one array") {
  const Technology& tech = technology("gf180mcu");
  const Layout layout =
      checked_layout(example("strongarm", "gf180mcu").evaluate({.refold = true}), "gf180mcu");
  std::vector<Box> fields;
  for (const Occurrence& occurrence : flatten(layout).occurrences) {
    for (const Via& via : occurrence.cell->vias) {
      if (tech.cut(via.cut).lower == tech.metal(1)) fields.push_back(occurrence.transform(via.field));
    }
  }
  int stacked = 0;
  BoxIndex(fields).pairs_within(
      400, [&](size_t i, size_t j) { stacked += fields[i].separation(fields[j]).y > 0 ? 1 : 0; });
  CHECK(fields.size() > 50);
  CHECK(stacked == 0);
}

TEST_CASE("clear gates on a pair need a routing layer above its straps") {
  const std::string error = error_of([] {
    design_of(two_transistors("b", "s", 16, 1),
              "module top { pair(M1, M2, clear_gates: true, strap_layer: m4) }")
        .evaluate();
  });
  CHECK(
      contains(error, "t.cairo:1:14: error: 'clear_gates' on a pair needs a routing layer above its straps"));
}
