#include "interpreter/filter/filter.hpp"

#include <set>

#include "core/technology/read_technology.hpp"
#include "core/text/strings.hpp"
#include "generators/filter/response.hpp"
#include "generators/filter/synthesis.hpp"
#include "interpreter/filter/amplifier_cell.hpp"
#include "interpreter/library/data_files.hpp"
#include "interpreter/library/state.hpp"
#include "interpreter/write/json_text.hpp"
#include "interpreter/write/line_plot.hpp"

namespace cairo {
namespace {

using Json = nlohmann::ordered_json;

/// The passband is wherever the gain is within this much of its peak.
constexpr double passband_db = 3;

std::string cell_name(const FilterJob& job) {
  std::string name = job.name.empty() ? std::filesystem::path(job.file).stem().string() : job.name;
  std::ranges::replace_if(
      name, [](char c) { return !is_word_character(c); }, '_');
  return name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 ? "filter_" + name : name;
}

/// The same switches and amplifiers, with the plates as drawn and all wiring. Clocks, supplies and what lies
/// within an amplifier count as ground.
sc::Circuit as_extracted(sc::Circuit circuit, const sc::FilterNames& names, const Extracted& extracted) {
  std::map<std::string, double> plates_ff;
  for (const Drawn& drawn : drawn_elements(extracted.flat))
    plates_ff[drawn.name] = 1e15 * drawn.device.copies * drawn.device.value;
  const char prefix = extracted.tech.generic("capacitor").prefix;
  for (size_t i = 0; i < circuit.capacitors.size(); ++i) {
    circuit.capacitors[i].units = 0;
    for (const std::string& name : names.capacitors[i])
      circuit.capacitors[i].units += plates_ff.at(prefix == 'X' ? name : prefix + name);
  }
  const auto node_of = [&](NetId net) {
    const auto found = std::ranges::find(names.nets, extracted.name(net));
    return found == names.nets.end() ? sc::ground : static_cast<sc::NodeId>(found - names.nets.begin());
  };
  for (NetId net = 0; net < static_cast<NetId>(extracted.top().nets.size()); ++net) {
    const sc::NodeId node = node_of(net);
    if (node == sc::ground) continue;
    circuit.capacitors.push_back({{}, node, sc::ground, extracted.net(net).ground_ff});
    for (const auto& [other, femtofarads] : extracted.net(net).coupling_ff) {
      if (node_of(other) < node) circuit.capacitors.push_back({{}, node, node_of(other), femtofarads});
    }
  }
  return circuit;
}

Curve curve_of(const sc::Circuit& circuit, const std::string& name) {
  constexpr int points = 1000;
  const sc::Response response(circuit);
  const double first = circuit.sweep_hertz.front();
  const double last = circuit.sweep_hertz.back();
  Curve curve{name};
  for (int i = 0; i <= points; ++i) {
    const double share = static_cast<double>(i) / points;
    const double hertz =
        circuit.is_sweep_logarithmic ? first * std::pow(last / first, share) : std::lerp(first, last, share);
    curve.points.emplace_back(hertz, response.gain_db(hertz));
  }
  return curve;
}

double peak_of(const Curve& curve) {
  return std::ranges::max(curve.points, {}, &std::pair<double, double>::second).second;
}

double passband_shift(const Curve& ideal, const Curve& drawn) {
  const double edge = peak_of(ideal) - passband_db;
  double worst = 0;
  for (size_t i = 0; i < ideal.points.size(); ++i) {
    if (ideal.points[i].second >= edge)
      worst = std::max(worst, std::abs(drawn.points[i].second - ideal.points[i].second));
  }
  return worst;
}

std::string response_csv(const sc::Circuit& circuit) {
  const sc::Response response(circuit);
  std::string text = "frequency_hz,gain_db\n";
  for (const double hertz : circuit.sweep_hertz)
    text += fmt::format("{:.9g},{:.4f}\n", hertz, response.gain_db(hertz));
  return text;
}

Json describe(const sc::Structure& structure, std::string& summary) {
  const sc::Circuit& circuit = structure.circuit;
  double units = 0;
  std::vector<std::string> order;
  for (const sc::Block& block : structure.blocks) {
    order.push_back(circuit.nodes[circuit.amplifiers[block.amplifier].sense()].text);
    for (const size_t capacitor : block.capacitors) units += sc::drawn_units(structure, block, capacitor);
  }
  summary += fmt::format(
      "{} amplifiers, {} capacitors of {:.2f} units in all, {} input stage\n{} switches, shared down to "
      "{}\nblocks, by summing node: {}\n",
      order.size(), circuit.capacitors.size(), units, structure.input_stage, structure.switches_given,
      circuit.switches.size(), joined(order));
  return {{"amplifiers", order.size()},
          {"capacitors", circuit.capacitors.size()},
          {"units", units},
          {"input_stage", structure.input_stage},
          {"switches_given", structure.switches_given},
          {"switches", circuit.switches.size()},
          {"order", order}};
}

Json describe_mask(const sc::Specification& wanted, const sc::Circuit& circuit, const char* label,
                   std::string& summary) {
  const std::vector<double> reached = sc::measure_mask(wanted, sc::Response(circuit));
  summary += fmt::format("{}: ripple {:.3f} dB", label, reached[0]);
  for (size_t i = 1; i < reached.size(); ++i)
    summary += fmt::format("{} {:.1f} dB", i == 1 ? "; loss" : ",", reached[i]);
  summary += '\n';
  return {{"ripple_db", reached[0]}, {"loss_db", std::vector(reached.begin() + 1, reached.end())}};
}

sc::FilterStyle style_of(const FilterJob& job, const std::string& name, const Technology& tech) {
  if (!tech.generic_devices.contains("capacitor"))
    fail(Code::unknown_model, {}, "{} has no capacitor", tech.name);
  sc::FilterStyle style{name,
                        &tech,
                        load_amplifier(job, tech),
                        job.unit_ff * 1e-15,
                        tech.snap(Length::from_um(job.switch_width_um)),
                        job.is_compact};
  if (equal_ignoring_case(name, style.amplifier.name))
    fail_with_hint(Code::duplicate_name, {}, "the filter is named like its amplifier", "pass --name");
  return style;
}

BuiltFilter build(const FilterJob& job, std::ostream& warnings) {
  const std::string name = cell_name(job);
  BuiltFilter built;
  Source deck = read_source(job.file);
  std::optional<sc::Specification> wanted;
  if (lower_case(job.file).ends_with(".toml")) {
    wanted = sc::read_specification(deck);
    deck = make_source(name + ".swc", built.files[name + ".swc"] = sc::synthesise(*wanted));
  }
  const bool has_mask = wanted && wanted->passband;
  const sc::Structure structure = sc::find_structure(sc::read_switcap(deck));
  const sc::Circuit& circuit = structure.circuit;
  for (const Diagnostic& warning : structure.warnings) warnings << render(warning);
  Json facts = describe(structure, built.summary);
  if (has_mask) facts["mask"] = describe_mask(*wanted, circuit, "ideal", built.summary);

  const Technology tech = read_technology(technology_source({job.technology}));
  const sc::FilterStyle style = style_of(job, name, tech);
  const sc::FilterNames names(structure, style);
  const std::string& netlist = built.files[name + ".spice"] = sc::filter_netlist(structure, style, names);
  const std::string& layout_template = built.files[name + ".cairo"] =
      sc::filter_template(structure, style, names);
  built.files[name + ".response.csv"] = response_csv(circuit);
  Panel gain{"gain (dB)", {curve_of(circuit, "ideal")}, 120};

  if (job.lays_out) {
    // The made-up folder keeps files in the working folder from standing in for the standard library.
    const Design design({{name + ".spice", netlist},
                         {"(filter)/" + name + ".cairo", layout_template},
                         {job.technology},
                         name});
    const std::shared_ptr<const Result::State> layout = lay_out(design.state(), job.shape);
    OutputOptions outputs = job.outputs;
    outputs.cif = true;
    built.files.merge(built.layout.emplace(layout).layout_files(outputs));
    const sc::Circuit drawn = as_extracted(circuit, names, layout->extracted());
    gain.curves.push_back(curve_of(drawn, "extracted"));
    facts["passband_shift_db"] = passband_shift(gain.curves[0], gain.curves[1]);
    if (has_mask) facts["extracted_mask"] = describe_mask(*wanted, drawn, "extracted", built.summary);
    built.summary += fmt::format("the layout moves the passband by at most {:.3f} dB\n",
                                 facts["passband_shift_db"].get<double>());
    Json report = Json::parse(built.files[name + ".report.json"]);
    report["filter"] = std::move(facts);
    built.files[name + ".report.json"] = json_text(report, 2);
  }
  built.files[name + ".response.svg"] = plot_against_frequency(circuit.title.empty() ? name : circuit.title,
                                                               {gain}, circuit.is_sweep_logarithmic);
  return built;
}

}  // namespace

BuiltFilter build_filter(const FilterJob& job, std::ostream& warnings) {
  return guarded([&] { return build(job, warnings); });
}

}  // namespace cairo
