// What `cairo size` writes and prints.
#include "flows/sizing/sizing.hpp"

#include "core/text/strings.hpp"
#include "flows/sizing/amplifier_bench.hpp"
#include "flows/sizing/process_netlist.hpp"
#include "flows/sizing/sizer.hpp"
#include "flows/sizing/small_signal.hpp"
#include "formats/json.hpp"
#include "formats/pictures/line_plot.hpp"

namespace cairo {
namespace {

/// Each figure goes into the report and the summary together.
class Figures {
 public:
  void add(const std::string& key, Json value, const std::string& label, const std::string& shown) {
    json[key] = std::move(value);
    line(label, shown);
  }
  void add(const std::string& key, const std::string& label, const Quantity& value) {
    add(key, value.value, label, to_string(value, 4));
  }
  void add_range(const std::string& key, const std::string& label, const std::pair<double, double>& volts) {
    add(key, {volts.first, volts.second}, label,
        fmt::format("{:.2f}V to {:.2f}V", volts.first, volts.second));
  }
  void line(const std::string& label, const std::string& shown) {
    text += fmt::format("{:<16} {}\n", label, shown);
  }

  Json json = Json::object();
  std::string text;
};

void add_specification(const Proposal& proposal, Figures& figures) {
  std::vector<std::string> settings;
  for (const auto& [name, value] : proposal.parameters) {
    if (const auto* number = value.as<Quantity>()) {
      figures.json["specification"][name] = number->value;
      settings.push_back(name + "=" + to_string(*number, 4));
    }
  }
  figures.line("specification", joined(settings, " "));
}

void add_amplifier(const AmplifierFigures& amplifier, std::optional<double> offset, Figures& figures) {
  figures.add("gbw_hz", "bandwidth", {amplifier.loop.gbw, dimension::frequency});
  figures.add("pm_deg", "phase margin", {amplifier.loop.pm, dimension::angle});
  figures.add("gain_db", amplifier.loop.gain_db, "gain", fmt::format("{:.1f}dB", amplifier.loop.gain_db));
  figures.add("slew_v_per_s", amplifier.slew_rate, "slew rate",
              fmt::format("{:.3g}V/us", amplifier.slew_rate * 1e-6));
  figures.add("noise_v_rms", "input noise", {amplifier.input_noise, dimension::voltage});
  figures.add_range("input_range_v", "input range", amplifier.input_range);
  figures.add_range("output_range_v", "output range", amplifier.output_range);
  figures.add("power_w", "power", {amplifier.power, dimension::power});
  if (offset)
    figures.add("offset_sigma_v", *offset, "offset",
                to_string({*offset, dimension::voltage}, 3) + " (one sigma, computed)");
}

void add_biases(const Proposal& proposal, const Circuit& circuit, Figures& figures) {
  std::vector<std::string> levels;
  figures.json["bias"] = Json::object();
  for (const auto& [net, level] : proposal.biases) {
    figures.json["bias"][circuit.net_name(net)][level.dimension == dimension::voltage ? "volts" : "amps"] =
        level.value;
    levels.push_back(circuit.net_name(net) + "=" + to_string(level, 5));
  }
  if (!levels.empty()) figures.line("bias", joined(levels, " "));
}

std::string bode_plot(const AmplifierFigures& amplifier, const std::string& name) {
  Panel gain{"gain (dB)", {{}}};
  Panel phase{"phase (degrees)", {{}}};
  for (const BodePoint& point : amplifier.response) {
    if (point.hertz < amplifier.loop.gbw * 1e-6 || point.hertz > amplifier.loop.gbw * 20) continue;
    gain.curves[0].points.emplace_back(point.hertz, point.gain_db);
    phase.curves[0].points.emplace_back(point.hertz, point.degrees);
  }
  return plot_against_frequency(
      fmt::format("{}, extracted: {:.1f} dB, {}, phase margin {:.1f}°", name, amplifier.loop.gain_db,
                  to_string({amplifier.loop.gbw, dimension::frequency}, 3), amplifier.loop.pm),
      {gain, phase}, true);
}

}  // namespace

Sized size_circuit(const SizingJob& job, std::ostream& progress) {
  return guarded([&] {
    Sizer sizer(job, progress);
    Converged done = sizer.run(FeedbackLevel::everything);
    const Result& layout = *done.layout;
    const Extracted extracted = extracted_from(*done.layout);
    const std::string name = plain_name(layout.cell());
    Files files = layout.layout_files(job.outputs);
    files[name + ".spice"] = process_netlist(extracted);

    Figures figures;
    add_specification(done.proposal, figures);
    if (done.proposal.amplifier) {
      const AmplifierFigures amplifier =
          AmplifierBench(sizer.context(), done.proposal, sizer.models(), job.simulator)
              .everything(write_spice(extracted, sizer.detail()));
      add_amplifier(amplifier, SmallSignal(sizer.context(), done.proposal, done.feedback).offset(extracted),
                    figures);
      files[name + ".bode.svg"] = bode_plot(amplifier, layout.cell());
      for (const char* shown : {"gbw", "pm", "gain"}) done.measures.erase(shown);
    }
    for (const auto& [measure, value] : done.measures) {
      figures.json["measures"][measure] = value;
      figures.line(measure, fmt::format("{:.4g}", value));
    }
    for (const auto& [label, value] : done.proposal.reported) {
      figures.json["reported"][label] = value.value;
      figures.line(label, to_string(value, 4));
    }
    figures.add("layout_calls", done.layout_calls, "layout calls", std::to_string(done.layout_calls));
    add_biases(done.proposal, sizer.context().circuit, figures);

    Json report = Json::parse(files[name + ".report.json"]);
    report["sizing"] = std::move(figures.json);
    files[name + ".report.json"] = json_text(report, 2);
    return Sized{layout, std::move(files), std::move(figures.text), sizer.design().source_files()};
  });
}

std::string compare_awareness(const SizingJob& job, std::ostream& progress) {
  return guarded([&] {
    constexpr std::array labels{"None", "Junctions of unfolded transistors", "Real junctions",
                                "Real junctions and wiring"};
    Sizer sizer(job, progress);
    std::string heading;
    std::string rows;
    for (size_t level = 0; level < labels.size(); ++level) {
      const Converged done = sizer.run(static_cast<FeedbackLevel>(level));
      if (!done.proposal.amplifier) fail(Code::bad_usage, {}, "--compare needs a plan that calls open_loop");
      const LoopFigures loop = AmplifierBench(sizer.context(), done.proposal, sizer.models(), job.simulator)
                                   .open_loop(write_spice(extracted_from(*done.layout), sizer.detail()))
                                   .loop;
      heading = fmt::format("{:<34}", "Parasitics known to sizing");
      rows += fmt::format("{:<34}", labels.at(level));
      for (const Knob& knob : done.proposal.knobs) {
        heading += fmt::format(" {:>9}", knob.name);
        rows += fmt::format(" {:>9}", to_string(knob.value(), 3));
      }
      rows += fmt::format(" {:>9.1f} {:>13.1f} {:>9.1f} {:>8}\n", loop.gbw * 1e-6, loop.pm, loop.gain_db,
                          done.layout_calls);
    }
    return heading +
           fmt::format(" {:>9} {:>13} {:>9} {:>8}\n", "GBW, MHz", "margin, deg", "gain, dB", "layouts") +
           rows;
  });
}

}  // namespace cairo
