// Transistors are measured at their terminals, by a small signal on each in turn. That needs no knowledge of
// the model's equations, of its parameter names, or of what its subcircuit wraps round it.
#include <numbers>

#include "core/system/parallel.hpp"
#include "core/text/diagnostic.hpp"
#include "flows/simulate/device_table.hpp"
#include "flows/simulate/table_cache.hpp"

namespace cairo {
namespace {

constexpr double test_hertz = 1e6;
constexpr std::string_view terminals = "dgs";

/// The round sizes are where open processes change their model bins.
std::vector<double> sizes_from(Length least, std::initializer_list<double> micrometres) {
  std::vector<double> sizes{least.metres()};
  for (const double size : micrometres) {
    if (size > 1.15 * least.um()) sizes.push_back(size * 1e-6);
  }
  if (sizes.size() == 1) sizes.push_back(2 * sizes[0]);
  return sizes;
}

DeviceTable empty_table(const DeviceType& type, double supply) {
  DeviceTable table{.lengths = sizes_from(type.min_length, {0.25, 0.35, 0.5, 0.7, 1, 2, 4}),
                    .widths = sizes_from(type.min_width, {1, 3, 5, 7, 10}),
                    .vsb = {0, 0.25 * supply, supply},
                    .gate_steps = 37};
  for (const double share : {0.005, 0.03, 0.06, 0.1, 0.17, 0.3, 0.55, 1.0})
    table.vds.push_back(share * supply);
  table.samples.resize(table.lengths.size() * table.widths.size() * table.vsb.size() * table.vds.size() *
                       table.gate_steps);
  table.junctions.resize(table.vds.size());
  return table;
}

/// All widths and biases at one length. Two more copies of the widest have larger drains, to show the
/// junction.
class LengthRun {
 public:
  LengthRun(const DeviceType& type, const Technology& tech, DeviceTable& table, size_t length)
      : type_(type), tech_(tech), table_(table), length_(length), sign_(type.mos.p_channel ? -1 : 1) {}

  /// `load_models` holds their cards.
  std::string deck(const std::string& load_models) const {
    std::string text =
        "* characterisation\n" + load_models + ".options gmin=1e-15 abstol=1e-15 reltol=1e-5\n";
    text += fmt::format("Vstep step 0 0\nVd d 0 0\nVb b 0 0\nVs s 0 0\nBg g 0 v={}\n", gate_formula());
    std::string saved = "save v(g)";
    for (size_t copy = 0; copy < copies(); ++copy) {
      for (const char driven : terminals) {
        for (const char pin : terminals) {
          text +=
              fmt::format("V{0}{1}{2} {0}{1}{2} {0} 0 ac {3}\n", pin, driven, copy, pin == driven ? 1 : 0);
          saved += fmt::format(" i(v{}{}{})", pin, driven, copy);
        }
        text += card(driven, copy);
      }
    }
    std::string steps;
    for (size_t step = 0; step < table_.gate_steps; ++step) steps += fmt::format(" {}", step);
    text += ".control\n" + saved + "\n";
    for (const double vsb : table_.vsb) {
      for (const double vds : table_.vds) {
        text += fmt::format("alter vb={}\nalter vd={}\ndc vstep 0 {} 1\n{}", -sign_ * vsb, sign_ * vds,
                            table_.gate_steps - 1, write_plot);
        text += fmt::format("foreach step{0}\nalter vstep=$step\nac lin 1 {1} {1}\n{2}destroy all\nend\n",
                            steps, test_hertz, write_plot);
      }
    }
    return text + "quit\n.endc\n.end\n";
  }

  void take(const Simulation& run) {
    const size_t sweeps = table_.vsb.size() * table_.vds.size();
    const size_t steps = table_.gate_steps;
    const std::vector<Plot>& plots = run.plots(sweeps * (steps + 1));
    for (size_t sweep = 0; sweep < sweeps; ++sweep) {
      const Plot* dc = &plots[sweep * (steps + 1)];
      for (size_t width = 0; width < table_.widths.size(); ++width) {
        for (size_t step = 0; step < steps; ++step) {
          table_.samples[((length_ * table_.widths.size() + width) * sweeps + sweep) * steps + step] =
              sample(*dc, dc[step + 1], width, step);
        }
      }
      if (!shows_junctions() || sweep >= table_.vds.size()) continue;
      const auto added = [&](size_t copy) {
        return farads(admittance(dc[1], 'd', 'd', copy) -
                      admittance(dc[1], 'd', 'd', table_.widths.size() - 1));
      };
      table_.junctions[sweep] = {added(copies() - 2) / added_area, added(copies() - 1) / added_perimeter};
    }
  }

 private:
  static constexpr double added_area = 100e-12;
  static constexpr double added_perimeter = 100e-6;

  bool shows_junctions() const { return length_ == 0; }
  size_t copies() const { return table_.widths.size() + (shows_junctions() ? 2 : 0); }

  /// Fine steps up to about 1.2 V, where currents are exponential, and coarser ones on to the supply.
  std::string gate_formula() const {
    const double supply = tech_.simulation.supply;
    const double start = 0.15;
    const double fine = std::min(1.3, supply - start);
    return fmt::format("{0}*({1}+{2}*v(step)/{4}+{3}*pow(v(step)/{4},8))", sign_, start, fine,
                       supply - start - fine, table_.gate_steps - 1);
  }

  std::string card(char driven, size_t copy) const {
    const size_t count = table_.widths.size();
    const double unit = tech_.spice_unit;
    const double width = table_.widths[std::min(copy, count - 1)];
    return fmt::format(
        "{0}{1}{2} d{1}{2} g{1}{2} s{1}{2} b {3} {4}={5:.9g} {6}={7:.9g} ad={8:.9g} as=0 pd={9:.9g} "
        "ps={5:.9g}\n",
        type_.prefix, driven, copy, type_.model, type_.width_parameter, width / unit, type_.length_parameter,
        table_.lengths[length_] / unit, (copy == count ? added_area : 0) / (unit * unit),
        (width + (copy > count ? added_perimeter : 0)) / unit);
  }

  static Complex admittance(const Plot& ac, char pin, char driven, size_t copy) {
    return -ac[fmt::format("i(v{}{}{})", pin, driven, copy)][0];
  }
  static double farads(Complex admittance) { return admittance.imag() / (2 * std::numbers::pi * test_hertz); }

  Biased sample(const Plot& dc, const Plot& ac, size_t copy, size_t step) const {
    const double width = table_.widths[copy];
    Biased result{.vgs = sign_ * dc["v(g)"].at(step).real(),
                  .amps = -sign_ * dc[fmt::format("i(vdd{})", copy)].at(step).real() / width,
                  .gm = admittance(ac, 'd', 'g', copy).real() / width,
                  .gds = admittance(ac, 'd', 'd', copy).real() / width,
                  .gms = -admittance(ac, 'd', 's', copy).real() / width};
    for (size_t i = 0; i < result.farads.size(); ++i)
      result.farads[i] = farads(admittance(ac, terminals[i / 3], terminals[i % 3], copy)) / width;
    return result;
  }

  const DeviceType& type_;
  const Technology& tech_;
  DeviceTable& table_;
  size_t length_;
  double sign_;
};

}  // namespace

DeviceTable characterise(const DeviceType& type, const Technology& tech, const Models& models,
                         const SimulatorOptions& options, const std::function<void()>& before_running) {
  DeviceTable table = empty_table(type, tech.simulation.supply);
  // The decks hold everything else that the numbers depend on.
  uint64_t key = models.fingerprint();
  for (size_t length = 0; length < table.lengths.size(); ++length)
    key = stable_hash(LengthRun(type, tech, table, length).deck(""), key);
  if (load_cached(key, table)) return table;

  before_running();
  in_parallel(table.lengths.size(), [&](size_t length) {
    LengthRun run(type, tech, table, length);
    SimulationJob job("characterising " + type.model);
    job.text = run.deck(models.cards(job));
    run.take(Simulation(job, options));
  });
  store_in_cache(key, table);
  return table;
}

}  // namespace cairo
