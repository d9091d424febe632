#include <algorithm>

#include "interpreter/route/problem.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

TEST_CASE("most routed vias get two cuts, in layouts that stay clean") {
  for (const std::string& name : technology_names()) {
    const Technology& tech = technology(name);
    int vias = 0;
    int doubled = 0;
    for (const char* circuit : {"ota5", "folded_cascode", "miller_opamp"}) {
      const Layout layout = checked_layout(example(circuit, name).evaluate({.aspect = 1}), name);
      for (const Via& via : layout.top().vias) {
        ++vias;
        doubled += CutArray(tech.cut(via.cut), via.field, tech.grid).count() > 1 ? 1 : 0;
      }
    }
    INFO(name, ": ", doubled, " of ", vias);
    CHECK(vias > 30);
    CHECK(doubled > 0.85 * vias);
  }
}

TEST_CASE("the vias of mirrored nets stay mirror images") {
  const Layout layout = checked_layout(example("strongarm").evaluate({.aspect = 1}));
  const Cell& top = layout.top();
  const auto fields_of = [&](const std::string& net, const std::string& other) {
    std::vector<Box> fields;
    for (const Via& via : top.vias) {
      if (top.nets[via.net] == net || top.nets[via.net] == other) fields.push_back(via.field);
    }
    return fields;
  };
  const std::vector<Box> left = fields_of("outn", "a");
  const std::vector<Box> right = fields_of("outp", "b");
  REQUIRE(left.size() > 2);
  REQUIRE(left.size() == right.size());
  const Length axis = top.box.x.centre();
  for (const Box& field : left) CHECK(std::ranges::count(right, reflected(field, axis)) == 1);
}
