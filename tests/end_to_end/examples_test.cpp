#include <nlohmann/json.hpp>

#include "core/netlist/deck.hpp"
#include "core/netlist/expression.hpp"
#include "support/signoff.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

std::string size_text(const Technology& tech, Length size) {
  return fmt::format("{:g}", size.metres() / tech.spice_unit);
}

/// A card for a device of one type, at `scale` times its least size.
std::string card_for(const Technology& tech, const DeviceType& type, const std::string& name, int scale) {
  const std::string own = "n" + name;
  const std::string nets = type.kind != DeviceKind::mos
                               ? (type.terminal_count() == 3 ? own + " a vss" : own + " vss")
                           : type.mos.p_channel ? own + " a vdd vdd"
                                                : own + " a vss vss";
  const int least = type.kind == DeviceKind::capacitor ? 2 : 1;
  return fmt::format("{}{} {} {} {}={} {}={}\n", type.prefix, name, nets, type.model, type.width_parameter,
                     size_text(tech, least * scale * type.min_width), type.length_parameter,
                     size_text(tech, least * scale * type.min_length));
}

/// The voltage at the output of ota5, wired as a follower of `input` volts.
double follower_output(const Files& files, const std::string& models, double supply, double input) {
  const TemporaryFolder folder;
  const std::string pex = files.at("ota5.pex.spice");
  std::string ports = pex.substr(pex.find(".subckt ota5") + std::string_view(".subckt ota5").size());
  ports.resize(ports.find('\n'));
  folder.write("pex.spice", pex);
  const Finished run = run_program(
      {"ngspice", "-b", "-D", "ngbehavior=hsa",
       folder.write(
           "bench.spice",
           fmt::format("* follower\n.include \"{}\"\n.include pex.spice\nX1{} ota5\nV1 vdd 0 {}\nV2 vss 0 "
                       "0\nV3 inp 0 {}\n"
                       "V4 inn out 0\nI1 vdd ibias 10u\n.control\nop\nprint v(out)\nquit\n.endc\n.end\n",
                       models, ports, supply, input))});
  INFO(run.output);
  const size_t found = run.output.find("v(out) = ");
  REQUIRE(found != std::string::npos);
  return std::stod(run.output.substr(found + std::string_view("v(out) = ").size()));
}

}  // namespace

TEST_CASE("a long wire that turns outside the devices is bridged for the antenna rule") {
  const Sizing tall{.sizes = {{"cb", 1.8e-12}, {"lm", 0.15e-6}}, .aspect = 0.5};
  CHECK(error_of([&] { example("bootstrap_switch").evaluate(tall).layout_files(); }) == "");
}

TEST_CASE("every shipped template is clean at random sizes and shapes") {
  for (const std::string& circuit : circuit_names()) {
    const Deck deck = read_deck(read_source(example_netlist(circuit)));
    for (const std::string& tech : technology_names()) {
      const Design design = example(circuit, tech);
      for (int seed = 0; seed < case_count(5); ++seed) {
        Random random(static_cast<unsigned>(seed));
        Sizing sizing{.aspect = random.scale(0.3, 3)};
        for (const Parameter& parameter : deck.subcircuits[0].parameters) {
          const double value = parse_spice_number(parameter.expression).value_or(0);
          if (parameter.name[0] == 'w')
            sizing.sizes[parameter.name] = std::round(value * random.scale(1, 8) * 1e7) / 1e7;
        }
        INFO(circuit, " on ", tech, ", seed ", seed);
        CHECK(error_of([&] { design.evaluate(sizing).layout_files(); }) == "");
      }
    }
  }
}

TEST_CASE("the mirrored nets of the differential examples differ by under 1%") {
  for (const std::string circuit : {"strongarm", "differential_opamp"}) {
    for (const std::string& tech : technology_names()) {
      const auto report = nlohmann::json::parse(example(circuit, tech).evaluate({.aspect = 1}).report());
      REQUIRE(report["symmetric"].size() >= 3);
      for (const auto& pair : report["symmetric"]) {
        INFO(circuit, " on ", tech, ": ", pair.dump());
        CHECK(pair["imbalance_percent"].get<double>() < 1);
      }
    }
  }
}

TEST_CASE("the bandgap, the regulator and the level shifter are clean in any shape") {
  const std::optional<Signoff> signoff = Signoff::find();
  for (const auto& entry : std::vector<std::pair<std::string, std::string>>{{"bandgap", "sky130"},
                                                                            {"level_shifter", "sky130"},
                                                                            {"ldo", "sky130"},
                                                                            {"ldo", "gf180mcu"},
                                                                            {"ldo", "sg13g2"}}) {
    INFO(entry.first, " on ", entry.second);
    const Design design = example(entry.first, entry.second);
    for (const double aspect : {0.4, 1.0, 2.5})
      CHECK(error_of([&] { design.evaluate({.aspect = aspect}).layout_files(); }) == "");
    if (signoff) signoff->check(entry.second, design.evaluate(), "");
  }
}

TEST_CASE("every type of transistor, poly resistor and plate capacitor is clean in a small circuit") {
  const std::optional<Signoff> signoff = Signoff::find();
  for (const std::string& name : technology_names()) {
    const Technology& tech = technology(name);
    for (const DeviceType& type : tech.devices) {
      if (type.kind == DeviceKind::other) continue;
      const std::string netlist = ".subckt small a n1 n2 vdd vss\n" + card_for(tech, type, "1", 1) +
                                  card_for(tech, type, "2", 4) +
                                  card_for(tech, tech.generic("nmos"), "3", 4) +
                                  card_for(tech, tech.generic("pmos"), "4", 4) + ".ends\n";
      const std::string generator = type.kind == DeviceKind::mos        ? "transistor"
                                    : type.kind == DeviceKind::resistor ? "resistor"
                                                                        : "capacitor";
      INFO(name, "\n", netlist);
      const Result result = design_of(netlist,
                                      fmt::format("module small {{ slice {{ transistor({2}3), {0}({1}1) }} "
                                                  "slice {{ {0}({1}2), transistor({2}4) }} }}",
                                                  generator, type.prefix, tech.generic("nmos").prefix),
                                      name)
                                .evaluate();
      CHECK(error_of([&] { result.layout_files(); }) == "");
      // An extractor cannot tell apart types that differ only by an option of the wafer.
      if (signoff && name != "generic" && type.recognised_as == type.model)
        signoff->check(name, result, netlist);
    }
  }
}

TEST_CASE("a public buffer, as its author saved it, is clean and no larger than theirs") {
  const std::optional<std::string> folder = path_from_environment("CAIRO_NETLISTS");
  if (!folder) return;
  const std::string path = *folder + "/sky130_ota5t_buffer.spice";
  const Result result =
      Design({{path}, {source_path("tests/end_to_end/buffer.cairo")}, {"sky130"}}).evaluate();
  CHECK(result.area_um2() <= 289);
  if (const std::optional<Signoff> signoff = Signoff::find())
    signoff->check("sky130", result, read_bytes(path));
}

TEST_CASE("the extracted netlists simulate") {
  if (!is_installed("ngspice")) {
    skip("ngspice is not installed");
    return;
  }
  std::map<std::string, std::string> models{{"generic", source_path("tech/generic.spice")}};
  if (const std::optional<Signoff> signoff = Signoff::find()) {
    for (const std::string tech : {"sky130", "gf180mcu"})
      models[tech] = signoff->path(tech + "/models.spice");
  }
  for (const auto& model : models) {
    for (const bool resistances : {false, true}) {
      INFO(model.first);
      const double supply = model.first == "sky130" ? 1.8 : 3.3;
      const Files files =
          example("ota5", model.first).evaluate().parasitics_files({.resistances = resistances});
      CHECK(std::abs(follower_output(files, model.second, supply, 0.55 * supply) - 0.55 * supply) < 0.02);
    }
  }
}
