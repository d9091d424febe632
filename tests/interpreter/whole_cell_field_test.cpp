#include <cmath>
#include <string>

#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

TEST_CASE("the nets of whole cells are within 12% of a three-dimensional field solution") {
  for (const std::string& tech : technology_names()) {
    for (const std::string circuit : {"ota5", "strongarm"}) {
      const Design design = example(circuit, tech);
      const Result model = design.evaluate({.aspect = 1});
      const Result solved = design.evaluate({.aspect = 1, .field = true, .field_error_percent = 4});
      CHECK_FALSE(contains(solved.warnings(), "field_stopped_short"));
      std::string line = fmt::format("{} on {}, model/field in fF:", circuit, tech);
      for (const std::string& net : model.net_names()) {
        const double ours = model.net(net).total_ff;
        const NetFigures field = solved.net(net);
        line += fmt::format(" {} {:.1f}/{:.1f}", net, ours, field.total_ff);
        INFO(line);
        CHECK(std::abs(ours / field.total_ff - 1) < 0.12);
      }
      MESSAGE(line);
    }
  }
}

TEST_CASE("in a fenced array, a top plate sees under 0.07% of a capacitor from another's bottom plate") {
  for (const std::string tech : {"sky130", "gf180mcu"}) {
    const Design design =
        design_of(".subckt a t1 b1 t2 b2 vss\nC1 t1 b1 1p\nC2 t2 b2 1p\n.ends\n",
                  "module a { capacitor_array(C1, C2, unit: 250fF, shield: vss, rows: 2) }", tech);
    const Result model = design.evaluate();
    checked_layout(model, tech);
    const double field_ff =
        design.evaluate({.field_nets = {"t1"}, .field_error_percent = 2}).net("t1").coupling_ff["b2"];
    MESSAGE(tech, ": model ", model.net("b2").coupling_ff["t1"], " fF, field ", field_ff, " fF");
    CHECK(field_ff < 0.7);  // With no fence, it is 0.9 and 1.1 fF.
  }
}
