// LEF is also read back by KLayout, in tests/python.
#include <algorithm>
#include <set>

#include "core/text/strings.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// The records of an Alliance file after its head, each with its letter first.
std::vector<std::vector<std::string>> alliance_records(const std::string& text) {
  std::vector<std::vector<std::string>> records;
  const std::vector<std::string> lines = split(text, '\n');
  for (size_t i = 3; lines.at(i) != "EOF"; ++i)
    records.push_back(split(lines[i].substr(0, 1) + "," + lines[i].substr(2), ','));
  return records;
}

}  // namespace

TEST_CASE("an Alliance file holds each transistor at its size, and each port, in the reader's words") {
  const std::map<std::string, size_t> fields{{"C", 8}, {"S", 9}, {"B", 7}};
  const std::vector<std::string> words = split(
      "NWELL NTIE PTIE NDIF PDIF NTRANS PTRANS POLY POLY2 ALU1 ALU2 ALU3 ALU4 ALU5 ALU6 CONT_POLY CONT_POLY2 "
      "CONT_DIF_N "
      "CONT_DIF_P CONT_BODY_N CONT_BODY_P CONT_VIA CONT_VIA2 CONT_VIA3 CONT_VIA4 CONT_VIA5",
      ' ');
  for (const std::string& tech : technology_names()) {
    INFO(tech);
    const Result result = example("miller_opamp", tech).evaluate({.parameters = {{"matched", "false"}}});
    const std::string text = result.layout_files({.alliance = true}).at("miller_opamp.ap");
    CHECK(text.starts_with("V ALLIANCE : 6\nH miller_opamp,P,"));
    std::map<std::string, int64_t> widths;
    std::set<std::string> ports;
    for (const std::vector<std::string>& record : alliance_records(text)) {
      REQUIRE(record.size() == fields.at(record[0]));
      const std::string& type = record[record.size() - (record[0] == "B" ? 2 : 1)];
      REQUIRE(std::ranges::count(words, type) == 1);
      if (record[0] == "C") ports.insert(record[4]);
      if (type.ends_with("TRANS"))
        widths[type + record[5]] +=
            std::stol(record[3]) - std::stol(record[1]) + std::stol(record[4]) - std::stol(record[2]);
    }
    const Layout layout = checked_layout(result, tech);
    CHECK(ports.size() == layout.top().port_count);
    for (const Occurrence& occurrence : flatten(layout).occurrences) {
      for (const DrawnDevice& device : occurrence.cell->devices) {
        if (device.type->kind != DeviceKind::mos) continue;
        const bool is_p = device.type->model == technology(tech).generic("pmos").model;
        widths[fmt::format("{}TRANS{}", is_p ? "P" : "N", device.length.nm())] -= device.width.nm();
      }
    }
    for (const auto& entry : widths) CHECK(entry.second == 0);
  }
}

TEST_CASE("LEF marks the supplies, and a name that a format cannot hold is an error") {
  const std::string lef = example("ota5").evaluate().layout_files({.lef = true}).at("ota5.lef");
  CHECK_CONTAINS(lef, "PIN vss\n    DIRECTION INOUT ;\n    USE GROUND ;");
  CHECK_CONTAINS(lef, "PIN vdd\n    DIRECTION INOUT ;\n    USE POWER ;");
  CHECK_CONTAINS(lef, "PIN out\n    DIRECTION INOUT ;\n    USE SIGNAL ;\n");
  CHECK(lef.substr(lef.find("PORT", lef.find("PIN out\n"))).starts_with("PORT\n      LAYER met2 ;"));
  const std::string rails =
      design_of(
          ".subckt top bias agnd v3p3 sub\nM1 bias bias agnd sub nmos w=4u l=1u\nM2 bias bias v3p3 v3p3 pmos "
          "w=4u l=1u\n.ends\n",
          "module top { transistor(M1) transistor(M2) rail agnd south rail bias south rail v3p3 north }")
          .evaluate()
          .layout_files({.lef = true})
          .at("top.lef");
  CHECK_CONTAINS(rails, "PIN agnd\n    DIRECTION INOUT ;\n    USE GROUND ;");
  CHECK_CONTAINS(rails, "PIN v3p3\n    DIRECTION INOUT ;\n    USE POWER ;");
  CHECK_CONTAINS(rails, "PIN bias\n    DIRECTION INOUT ;\n    USE SIGNAL ;");
  const Result odd = design_of(".subckt top #d g vss\nM1 #d g vss vss nmos w=4u l=1u\n.ends\n",
                               "module top { transistor(M1) }")
                         .evaluate();
  CHECK_CONTAINS(error_of([&] { odd.layout_files({.lef = true}); }), "LEF cannot hold the name '#d'");
}

TEST_CASE("a top cell's lower left corner is at the origin") {
  for (const std::string& circuit : circuit_names()) {
    const Box box = checked_layout(example(circuit).evaluate()).top().box;
    CHECK(Point{box.x.low, box.y.low} == Point{0, 0});
  }
}

namespace {

const std::string with_a_bus =
    ".subckt top d[1] d[0] e[0] e[2] bit out vdd vss\nM1 out d[0] vss vss nmos w=2u l=1u nf=1\nM2 out d[1] "
    "vdd vdd pmos w=4u l=0.5u nf=1\n"
    "M3 e[0] bit e[2] vss nmos w=2u l=1u nf=1\n.ends\n";

}  // namespace

TEST_CASE("the Verilog stub gathers buses, escapes other names, and guards the supplies") {
  CHECK(draft_of(with_a_bus).evaluate().layout_files({.verilog = true}).at("top.v") ==
        "(* blackbox *)\nmodule top (\n`ifdef USE_POWER_PINS\n  inout wire vdd,\n  inout wire vss,\n`endif\n"
        "  inout wire [1:0] d,\n  inout wire \\e[0] ,\n  inout wire \\e[2] ,\n  inout wire \\bit ,\n  inout "
        "wire out\n);\nendmodule\n");
}

TEST_CASE("the Liberty shell has each pin's wiring capacitance, in picofarads") {
  const Result result = draft_of(with_a_bus).evaluate();
  const std::string text = result.layout_files({.liberty = true}).at("top.lib");
  CHECK_CONTAINS(text, fmt::format("      pin (\"d[1]\") {{ direction : inout; capacitance : {:.6f}; }}",
                                   result.net("d[1]").total_ff / 1e3));
  CHECK_CONTAINS(text, "bit_width : 2; bit_from : 1; bit_to : 0;");
  CHECK_CONTAINS(text, "pg_pin (\"vss\") { voltage_name : \"vss\"; pg_type : primary_ground; }");
}

TEST_CASE("a LEF pin says how much gate or diffusion lies behind it") {
  const std::string text = draft_of(with_a_bus).evaluate().layout_files({.lef = true}).at("top.lef");
  const auto pin = [&](const std::string& name) {
    const size_t start = text.find("  PIN " + name + "\n");
    return text.substr(start, text.find("  END " + name + "\n") - start);
  };
  CHECK_CONTAINS(text, "  ORIGIN 0.000 0.000 ;\n");
  CHECK_CONTAINS(pin("d[1]"), "ANTENNAGATEAREA 2.0000 ;");
  CHECK(!contains(pin("d[1]"), "ANTENNADIFFAREA"));
  CHECK_CONTAINS(pin("out"), "ANTENNADIFFAREA");
  CHECK(!contains(pin("out"), "ANTENNAGATEAREA"));
  CHECK(!contains(pin("vss"), "ANTENNA"));
}

TEST_CASE("CDL has a card for each copy, and the deck's name for a device in a deep well") {
  const std::string text = Design({.netlist = {"n.spice",
                                               ".subckt top a g vss low vdd\nXM1 a g vss vss nfet_03v3 w=4u "
                                               "l=1u nf=2\nXM2 a g low low nfet_03v3 w=3u l=1u nf=1\n"
                                               "XM3 a g vdd vdd pfet_03v3 w=3u l=1u nf=1\nD1 vss g "
                                               "diode_nd2ps_03v3 area=1p pj=4u m=2\n.ends\n"},
                                   .technology = {"gf180mcu"},
                                   .substrate_net = "vss"})
                               .evaluate()
                               .layout_files({.cdl = true})
                               .at("top.cdl");
  CHECK_CONTAINS(text, "\nMXM1 a g vss vss nfet_03v3 w=4u l=1u\n");
  CHECK_CONTAINS(text, "\nMXM2 a g low low nfet_03v3_dn w=3u l=1u\n");
  CHECK_CONTAINS(text, "\nD1_1 vss g diode_nd2ps_03v3 a=1p p=4u\nD1_2 vss g diode_nd2ps_03v3 a=1p p=4u\n");
}

TEST_CASE("CDL leaves out a dummy on one net only where the deck drops it from the layout") {
  for (const auto& [name, has_it] : {std::pair{"sg13g2", false}, {"gf180mcu", true}}) {
    const Files files = design_of(".subckt top d g vss\nM1 d g vss vss nmos w=4u l=1u\n.ends\n",
                                  "module top { transistor(M1, fingers: 2, dummies: true) }", name)
                            .evaluate()
                            .layout_files({.cdl = true});
    CHECK(contains(files.at("top.cdl"), " vss vss vss vss ") == has_it);
    CHECK_CONTAINS(files.at("top.lvs.spice"), " vss vss vss vss ");
  }
}
