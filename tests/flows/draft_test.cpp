#include <nlohmann/json.hpp>

#include "core/text/strings.hpp"
#include "flows/draft/symmetry.hpp"
#include "support/flat_circuit.hpp"
#include "support/random_circuit.hpp"
#include "support/signoff.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

Design drafted(const std::string& netlist, const std::string& tech = "sky130") {
  return Design({.netlist = {"n.spice", netlist}, .technology = {tech}});
}

std::string example_text(const std::string& circuit) { return read_source(example_netlist(circuit))->text; }

/// The pairs of devices, and then after a bar those of nets.
std::string symmetry_of(const std::string& netlist) {
  const Deck deck = read_deck(make_source("n.spice", netlist));
  const Circuit circuit = elaborate(deck, deck.subcircuits.back(), technology("sky130"));
  const Symmetry symmetry = discover_symmetry(NetGraph(circuit), {});
  std::vector<std::string> devices;
  std::vector<std::string> nets;
  devices.reserve(symmetry.devices.size());
  nets.reserve(symmetry.nets.size());
  for (const MatchedPair& pair : symmetry.devices)
    devices.push_back(circuit.elements[pair.left].name + "=" + circuit.elements[pair.right].name);
  for (const NetPair& pair : symmetry.nets)
    nets.push_back(circuit.net_name(pair.left) + "=" + circuit.net_name(pair.right));
  std::ranges::sort(devices);
  std::ranges::sort(nets);
  return joined(devices, " ") + " | " + joined(nets, " ");
}

}  // namespace

TEST_CASE("symmetry is followed from a pair for as far as it holds") {
  CHECK(symmetry_of(example_text("strongarm")) == "M1=M2 M3=M4 M5=M6 M7=M8 M9=M10 | a=b inp=inn outn=outp");
  CHECK(symmetry_of(example_text("ota5")) == "M1=M2 M3=M4 | inp=inn");
  CHECK(symmetry_of(example_text("folded_cascode")) ==
        "MN1C=MN2C MN5=MN6 MP1=MP2 MP3=MP4 MP3C=MP4C | c1=c2 f1=f2 inp=inn");
  CHECK(symmetry_of(example_text("differential_opamp")) ==
        "CCP=CCN M10=M12 M11=M13 M1=M2 M3=M4 M51=M61 M52=M62 M8=M9 RCP=RCN | inp=inn n1=n2 n3=n4 outp=outn "
        "zp=zn");
  CHECK(symmetry_of(example_text("bootstrap_switch")) == " | ");
  CHECK(symmetry_of(".subckt follower in out vss\nM1 x in t vss nmos w=4u l=1u\nM2 out out t vss nmos w=4u "
                    "l=1u\n.ends\n") == "M1=M2 | ");
}

TEST_CASE("a draft names the pairs, mirrors, cascodes and capacitor arrays that it finds") {
  CHECK_CONTAINS(drafted(example_text("miller_opamp")).template_text(), "diffpair(M1, M2");
  CHECK_CONTAINS(drafted(example_text("mirror137")).template_text(), "(M1, M2, M3");
  CHECK_CONTAINS(drafted(example_text("folded_cascode")).template_text(), "n_cascodes");
  CHECK_CONTAINS(drafted(".subckt c sum a b out vss\nC1 sum a 100f\nC2 sum b 250f\nC3 sum out 400f\n.ends\n")
                     .template_text(),
                 "capacitor_array(C1, C2, C3, shield: vss)");
}

TEST_CASE(
    "a printed draft is a sound template that gives the same layout, not much larger than the shipped "
    "one's") {
  for (const std::string& circuit : circuit_names()) {
    INFO(circuit);
    const Design design = drafted(example_text(circuit));
    CHECK(error_of([&] { check_template({"t.cairo", design.template_text()}); }) == "");
    const Sizing sizing{.aspect = 1.3, .refold = true};
    const Result result = design.evaluate(sizing);
    CHECK(result.warnings() == "");
    CHECK(result.layout_files() ==
          design_of(example_text(circuit), design.template_text()).evaluate(sizing).layout_files());
    CHECK(design.evaluate().area_um2() < 1.15 * example(circuit).evaluate().area_um2());
  }
}

TEST_CASE("the command line drafts the same template each time, and lays out with it") {
  const TemporaryFolder folder;
  const std::vector<std::string> job{example_netlist("strongarm"), "--tech", "gf180mcu"};
  const auto run = [&](std::vector<std::string> words) {
    words.insert(words.begin(), CAIRO_PROGRAM);
    words.insert(words.end(), job.begin(), job.end());
    const Finished finished = run_program(words);
    CHECK(finished.status == 0);
    return finished.output;
  };
  const std::string text = run({"draft"});
  CHECK(text == run({"draft"}));
  run({"layout", "-o", folder / "a"});
  run({"layout", "-t", folder.write("t.cairo", text), "-o", folder / "b"});
  CHECK(folder.read("a/strongarm.gds") == folder.read("b/strongarm.gds"));
  CHECK(nlohmann::json::parse(folder.read("a/strongarm.report.json"))["symmetric"].size() == 3);
}

TEST_CASE("a draft has one module for each subcircuit, with equal halves as twins") {
  const std::string netlist = R"(.subckt half in out vdd vss w=2u
M1 out in vss vss nmos w={w} l=0.5u
M2 out in vdd vdd pmos w={2*w} l=0.5u
.ends
.subckt top a b ya yb vdd vss
X1 a ma vdd vss half
X2 b mb vdd vss half
X3 ma ya vdd vss half w=4u
X4 mb yb vdd vss half w=4u
.ends
)";
  const Design design = drafted(netlist);
  const std::string& text = design.template_text();
  CHECK(text.find("module half(") == text.rfind("module half"));
  CHECK_CONTAINS(text, "twins ");
  CHECK_CONTAINS(text, "symmetric ma, mb");
  CHECK(error_of([&] { design.evaluate().layout_files(); }) == "");
}

TEST_CASE("a draft copes with names that the language would not take") {
  const std::string netlist = R"(.subckt stack v+ v- net bus<0> 1v8 gnd! input
M1 net v+ a\b gnd! nmos w=4u l=1u
m2 bus<0> v- a\b gnd! nmos w=4u l=1u
Mtail[0] a\b input gnd! gnd! nmos w=4u l=1u
R.1 net 1v8 10k
rail bus<0> 1v8 10k
.ends
)";
  const Design design = drafted(netlist);
  INFO(design.template_text());
  CHECK(design.evaluate().layout_files() ==
        design_of(netlist, design.template_text()).evaluate().layout_files());
}

TEST_CASE("a draft binds a black box, which keeps its card's letter and parameters") {
  const TemporaryFolder folder;
  write_files(folder / "",
              drafted(".subckt junction p n\nM1 p p n n nmos w=2u l=1u\n.ends\n").evaluate().layout_files());
  Setup setup{
      .netlist = {"n.spice",
                  ".subckt top a b vss\nD1 a vss junction area=2\nM1 b a vss vss nmos w=2u l=1u\n.ends\n"},
      .technology = {"sky130"}};
  CHECK_CONTAINS(error_of([&] { Design{setup}; }), "--black-box junction=");
  setup.black_boxes["junction"] = {folder / "junction.gds", {"p", "n"}};
  CHECK_CONTAINS(Design(setup).evaluate().layout_files().at("top.pex.spice"), "\nD1 a vss junction area=2\n");
}

TEST_CASE("drafts of random circuits are clean on every technology") {
  for (const std::string& tech : technology_names()) {
    for (int seed = 0; seed < case_count(3); ++seed) {
      const RandomCircuit circuit(technology(tech), static_cast<unsigned>(seed), 2 + seed % 3);
      INFO(tech, " seed ", seed, "\n", circuit.netlist);
      const std::string error =
          error_of([&] { drafted(circuit.netlist, tech).evaluate(circuit.sizing).layout_files(); });
      CHECK(error == "");
    }
  }
}

TEST_CASE("drafts of a flat circuit and of the public regulator pass the outside checks") {
  const std::optional<Signoff> signoff = Signoff::find();
  const std::optional<std::string> folder = path_from_environment("CAIRO_NETLISTS");
  if (!signoff || !folder) return;
  signoff->check("sky130", drafted(flat_circuit(3)).evaluate(), "");
  std::vector<std::string> lines = split(read_source(*folder + "/sky130_ldo.spice")->text, '\n');
  std::erase_if(lines, [](const std::string& line) { return contains(line, "lsbuflv2hv"); });
  const Result regulator = drafted(joined(lines, "\n")).evaluate();
  CHECK(regulator.area_um2() < 10'748);
  signoff->check("sky130", regulator, joined(lines, "\n"));
}
