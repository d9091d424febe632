// Port n of the cell is the node pn, so that no name of the user's meets one of the bench's.
#include "flows/sizing/amplifier_bench.hpp"

#include "core/system/parallel.hpp"

namespace cairo {
namespace {

constexpr const char* result = "v(result)";

/// The time that a step takes from 20% to 60% of its height, which leaves out feedthrough and settling.
double slew_rate(const Plot& transient, double from_time, double step) {
  const std::vector<Complex>& volts = transient[result];
  const std::vector<double>& times = transient.scale;
  const auto first = static_cast<size_t>(std::ranges::lower_bound(times, from_time) - times.begin());
  const auto time_at = [&](double share) {
    for (size_t i = std::max<size_t>(first, 1); i < times.size(); ++i) {
      const double before = (volts[i - 1] - volts[first - 1]).real() / step;
      const double after = (volts[i] - volts[first - 1]).real() / step;
      if (after >= share) return std::lerp(times[i - 1], times[i], (share - before) / (after - before));
    }
    return std::numeric_limits<double>::infinity();
  };
  return std::isfinite(time_at(0.6)) ? 0.4 * std::abs(step) / (time_at(0.6) - time_at(0.2)) : 0;
}

/// The levels round `nominal` over which the gain stays above `least`. `plots` holds one point for each
/// level.
std::pair<double, double> range_round(double nominal, const std::vector<double>& levels, const Plot* plots,
                                      double least) {
  const auto gain = [&](size_t i) { return std::abs(plots[i][result][0]); };
  const auto edge = [&](size_t inside, int step) {
    for (size_t next = inside + static_cast<size_t>(step); next < levels.size();
         inside = next, next += static_cast<size_t>(step)) {
      if (gain(next) < least)
        return std::lerp(levels[inside], levels[next],
                         std::clamp((gain(inside) - least) / (gain(inside) - gain(next)), 0.0, 1.0));
    }
    return levels[inside];
  };
  const auto distance = [&](double level) { return std::abs(level - nominal); };
  const auto middle = static_cast<size_t>(std::ranges::min_element(levels, {}, distance) - levels.begin());
  return {edge(middle, -1), edge(middle, 1)};
}

}  // namespace

double AmplifierBench::supply() const {
  double highest = 0;
  for (const auto& entry : proposal_.biases) {
    if (entry.second.dimension == dimension::voltage) highest = std::max(highest, entry.second.value);
  }
  return highest;
}

std::string AmplifierBench::sources() const {
  const Amplifier& a = amplifier_;
  std::string text = fmt::format("Vcommon common 0 {}\nVlevel level 0 {}\n",
                                 proposal_.biases.at(a.plus).value, is_differential() ? 0 : a.level);
  for (const auto& [net, level] : proposal_.biases) {
    if (net == a.plus || net == a.minus || net == a.common_mode_input) continue;
    text += level.dimension == dimension::voltage ? fmt::format("Vp{0} p{0} 0 {1}\n", net, level.value)
                                                  : fmt::format("Ip{0} 0 p{0} {1}\n", net, level.value);
  }
  if (context_.circuit.is_port(context_.substrate) && !proposal_.biases.contains(context_.substrate))
    text += fmt::format("Vp{0} p{0} 0 0\n", context_.substrate);
  for (const NetId out : {a.out, a.out_minus})
    text += out == no_net ? "" : fmt::format("Cp{0} p{0} 0 {1}\n", out, a.load);
  text += fmt::format("Eresult result 0 p{} {} 1\n", a.out,
                      is_differential() ? fmt::format("p{}", a.out_minus) : "0");
  text +=
      "Eerror error 0 result level 1\nRloop error fed 1 ac=1e18 noisy=0\nRcut fed 0 1e15 ac=1e-3 noisy=0\n";
  const double plus_share = is_differential() ? 0.5 : 0;
  text += fmt::format("Bplus p{} 0 v=v(common)+{}*(v(drive)-v(fed))\n", a.plus, plus_share);
  text += fmt::format("Bminus p{} 0 v=v(common)-{}*(v(drive)-v(fed))\n", a.minus, 1 - plus_share);
  if (a.common_mode_input != no_net)
    text += fmt::format("Bcommon p{} 0 v={}+(v(p{})+v(p{}))/2-{}\n", a.common_mode_input,
                        proposal_.biases.at(a.common_mode_input).value, a.out, a.out_minus, a.level);
  for (const NetId out : {a.out, a.out_minus})
    text += out == no_net ? "" : fmt::format(".nodeset v(p{})={}\n", out, a.level);
  return text;
}

Simulation AmplifierBench::run(const std::string& subcircuit, const std::string& stimulus,
                               const std::string& commands) const {
  const Circuit& circuit = context_.circuit;
  SimulationJob job(fmt::format("simulating '{}'", circuit.name));
  job.text = "* amplifier\n" + models_.cards(job) + subcircuit + sources() + "Vdrive drive 0 0 ac 1 " +
             stimulus + "\nXdut";
  for (size_t port = 0; port < circuit.declared_port_count; ++port) job.text += fmt::format(" p{}", port);
  job.text += " " + circuit.name + "\n";
  for (const NetId port : circuit.global_ports()) {
    if (circuit.nets[port] != "0")
      job.text += fmt::format("Vglobal{0} p{0} {1} 0\n", port, circuit.nets[port]);
  }
  // ngspice keeps the pivots of the first frequency, and at its usual threshold they can spoil the highest.
  job.text += ".option pivrel=0.1\n.control\n" + commands + "quit\n.endc\n.end\n";
  return {job, options_};
}

AmplifierFigures AmplifierBench::open_loop(const std::string& subcircuit) const {
  const Simulation simulation =
      run(subcircuit, "", fmt::format("save {}\nac dec 40 1 100g\n{}", result, write_plot));
  const Plot& plot = simulation.plots(1)[0];
  AmplifierFigures figures;
  for (size_t i = 0; i < plot[result].size(); ++i) extend(figures.response, plot.scale[i], plot[result][i]);
  figures.loop = figures_of(figures.response);
  if (figures.loop.gbw == 0)
    fail_with_hint(Code::unreachable, amplifier_.where,
                   fmt::format("in simulation the gain is {:.1f} dB, and never falls through 0 dB",
                               figures.loop.gain_db),
                   "the biases do not give the operating points that the plan states");
  return figures;
}

void AmplifierBench::measure_large_signals(const std::string& subcircuit, AmplifierFigures& figures) const {
  const double gbw = figures.loop.gbw;
  const double half_period = 12 / gbw;
  // Away from the nearer rail.
  const double step = (amplifier_.level < supply() / 2 ? 0.25 : -0.25) * supply();
  const Simulation simulation =
      run(subcircuit, fmt::format("pulse(0 {0} {1} {2} {2} {3})", step, 1 / gbw, 0.01 / gbw, half_period),
          fmt::format("op\n{0}noise {1} vdrive dec 10 1 {2}\n{0}save {1}\ntran {3} {4}\n{0}", write_plot,
                      result, gbw, 0.05 / gbw, 2 * half_period));
  const std::vector<Plot>& plots = simulation.plots(3);
  for (const auto& [net, level] : proposal_.biases) {
    const std::string through = fmt::format("i(vp{})", net);
    if (level.dimension == dimension::current) figures.power += supply() * std::max(0.0, level.value);
    if (plots[0].vectors.contains(through)) figures.power -= level.value * plots[0][through][0].real();
  }
  figures.input_noise = plots[1]["v(inoise_total)"][0].real();
  figures.slew_rate =
      std::min(slew_rate(plots[2], 1 / gbw, step), slew_rate(plots[2], 1 / gbw + half_period, -step));
}

void AmplifierBench::measure_ranges(const std::string& subcircuit, AmplifierFigures& figures) const {
  constexpr int intervals = 24;
  const double common = proposal_.biases.at(amplifier_.plus).value;
  std::vector<double> inputs;
  std::vector<double> outputs;
  std::string sweep_input;
  std::string sweep_output;
  for (int i = 0; i <= intervals; ++i) {
    inputs.push_back(supply() * i / intervals);
    outputs.push_back(is_differential() ? 2 * inputs.back() - supply() : inputs.back());
    sweep_input +=
        fmt::format("alter vcommon={0}\nac lin 1 {1} {1}\n{2}", inputs.back(), figures.loop.gbw, write_plot);
    sweep_output += fmt::format("alter vlevel={}\nac lin 1 1 1\n{}", outputs.back(), write_plot);
  }
  const Simulation simulation =
      run(subcircuit, "",
          fmt::format("save {}\n{}alter vcommon={}\n{}", result, sweep_input, common, sweep_output));
  const std::vector<Plot>& plots = simulation.plots(inputs.size() + outputs.size());
  figures.input_range = range_round(common, inputs, plots.data(), std::sqrt(0.5));
  figures.output_range = range_round(is_differential() ? 0 : amplifier_.level, outputs, &plots[inputs.size()],
                                     std::pow(10, figures.loop.gain_db / 20) / 2);
}

AmplifierFigures AmplifierBench::everything(const std::string& subcircuit) const {
  AmplifierFigures figures = open_loop(subcircuit);
  in_parallel(2, [&](size_t part) {
    part == 0 ? measure_large_signals(subcircuit, figures) : measure_ranges(subcircuit, figures);
  });
  return figures;
}

}  // namespace cairo
