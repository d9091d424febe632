#include "flows/filter/filter.hpp"

#include "cairo_layout/data_files.hpp"
#include "cairo_layout/for_flows.hpp"
#include "core/text/strings.hpp"
#include "flows/filter/amplifier_cell.hpp"
#include "flows/filter/response.hpp"
#include "flows/filter/synthesis.hpp"
#include "flows/filter/wiring.hpp"
#include "formats/json.hpp"
#include "formats/pictures/line_plot.hpp"
#include "generators/capacitor_array/matrix_cache.hpp"
#include "generators/device_classes.hpp"

namespace cairo {
namespace {

/// The passband is wherever the gain is within this much of its peak.
constexpr double passband_db = 3;

std::string cell_name(const FilterJob& job) {
  std::string name = job.name.empty() ? std::filesystem::path(job.file).stem().string() : job.name;
  std::ranges::replace_if(
      name, [](char c) { return !is_word_character(c); }, '_');
  return name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 ? "filter_" + name : name;
}

Curve curve_of(const sc::Circuit& circuit, const std::string& name) {
  constexpr int points = 2000;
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

/// Found on a fine grid, since the passband may be a small part of the sweep, and then thinned out.
std::vector<std::pair<double, double>> passband_of(const Curve& curve) {
  constexpr size_t about_as_many = 60;
  const double edge =
      std::ranges::max(curve.points, {}, &std::pair<double, double>::second).second - passband_db;
  std::vector<std::pair<double, double>> all;
  std::ranges::copy_if(curve.points, std::back_inserter(all),
                       [&](const auto& point) { return point.second >= edge; });
  std::vector<std::pair<double, double>> some;
  const auto is_near_edge = [&](const auto& point) { return point.second < edge + passband_db / 3; };
  for (size_t i = 0; i < all.size(); ++i) {
    if (i % (all.size() / about_as_many + 1) == 0 || is_near_edge(all[i])) some.push_back(all[i]);
  }
  return some;
}

double shift_from(const std::vector<std::pair<double, double>>& passband, const sc::Circuit& drawn) {
  const sc::Response response(drawn);
  double worst = 0;
  for (const auto& [hertz, gain_db] : passband)
    worst = std::max(worst, std::abs(response.gain_db(hertz) - gain_db));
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

struct DrawnFilter {
  std::string netlist;
  std::string layout_template;
  std::optional<Result> layout;
  sc::Circuit circuit;
  double shift_db = 0;
  std::optional<double> untrimmed_shift_db;
};

DrawnFilter best_layout(const FilterJob& job, const sc::Structure& structure, const sc::FilterStyle& style,
                        const Curve& ideal) {
  constexpr double harmless_shift_db = 0.07;
  constexpr int most_trims = 2;
  const std::vector<std::pair<double, double>> passband = passband_of(ideal);
  MatrixCache matrices;
  const auto draw = [&](const sc::Structure& sized) {
    const sc::FilterNames names(sized, style);
    DrawnFilter drawn{sc::filter_netlist(sized, style, names), sc::filter_template(sized, style, names)};
    // The made-up folder keeps files in the working folder from standing in for the standard library.
    const Design design({{style.name + ".spice", drawn.netlist},
                         {"(filter)/" + style.name + ".cairo", drawn.layout_template},
                         {job.technology},
                         style.name});
    drawn.layout = lay_out_amended(design, job.shape, {.matrices = &matrices});
    drawn.circuit = as_extracted(structure.circuit, names, extracted_from(*drawn.layout));
    drawn.shift_db = shift_from(passband, drawn.circuit);
    return drawn;
  };
  DrawnFilter best = draw(structure);
  const double untrimmed_shift_db = best.shift_db;
  sc::Structure sized = structure;
  sc::Circuit last = best.circuit;
  for (int trim = 0; job.trims && trim < most_trims && best.shift_db > harmless_shift_db; ++trim) {
    sized = trimmed_for(passband, std::move(sized), last);
    DrawnFilter trimmed = draw(sized);
    last = trimmed.circuit;
    trimmed.untrimmed_shift_db = untrimmed_shift_db;
    if (trimmed.shift_db < best.shift_db) best = std::move(trimmed);
  }
  return best;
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
  built.files[name + ".spice"] = sc::filter_netlist(structure, style, names);
  built.files[name + ".cairo"] = sc::filter_template(structure, style, names);
  built.files[name + ".response.csv"] = response_csv(circuit);
  Panel gain{"gain (dB)", {curve_of(circuit, "ideal")}, 120};

  if (job.lays_out) {
    const DrawnFilter drawn = best_layout(job, structure, style, gain.curves[0]);
    OutputOptions outputs = job.outputs;
    outputs.cif = true;
    built.files.merge(built.layout.emplace(*drawn.layout).layout_files(outputs));
    built.files[name + ".spice"] = drawn.netlist;
    built.files[name + ".cairo"] = drawn.layout_template;
    gain.curves.push_back(curve_of(drawn.circuit, "extracted"));
    facts["passband_shift_db"] = drawn.shift_db;
    if (has_mask) facts["extracted_mask"] = describe_mask(*wanted, drawn.circuit, "extracted", built.summary);
    if (drawn.untrimmed_shift_db) {
      facts["untrimmed_shift_db"] = *drawn.untrimmed_shift_db;
      built.summary += fmt::format(
          "fractional plates are trimmed for the wiring, which would move the passband by {:.3f} dB\n",
          *drawn.untrimmed_shift_db);
    }
    built.summary += fmt::format("the layout moves the passband by at most {:.3f} dB\n", drawn.shift_db);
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
