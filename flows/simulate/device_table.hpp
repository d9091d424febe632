#pragma once

#include <array>
#include <functional>

#include "flows/simulate/models.hpp"

namespace cairo {

/// A transistor at one bias, per metre of width. Voltages and the current are positive for either channel.
struct Biased {
  double vgs = 0;
  double amps = 0;
  double gm = 0;
  double gds = 0;
  double gms = 0;  ///< To the source's voltage: gm + gds + gmb.
  /// Among drain, gate and source, row by row. The bulk takes what is left of each row and column.
  std::array<double, 9> farads{};
};

/// What fixes the gate's voltage.
enum class BiasKey { vgs, amps, gm_over_id };

/// An operating point, in which `value` is the quantity that `key` names.
struct BiasQuery {
  double length = 0;
  double finger_width = 0;
  double vds = 0;
  double vsb = 0;
  BiasKey key = BiasKey::vgs;
  double value = 0;
};

/// One transistor model, sampled over its sizes and biases. All in SI units.
struct DeviceTable {
  std::vector<double> lengths;
  std::vector<double> widths;
  std::vector<double> vsb;
  std::vector<double> vds;
  size_t gate_steps = 0;
  std::vector<Biased> samples;  ///< By length, width, vsb, vds and then vgs.
  struct Junction {
    double per_area = 0;
    double per_perimeter = 0;  ///< Apart from the side along the gate, which the samples hold.
  };
  std::vector<Junction> junctions;  ///< At each of `vds`.

  /// A value beyond the table gives its nearest end.
  Biased at(const BiasQuery& query) const;
  Junction junction(double reverse_volts) const;
};

/// Runs ngspice, unless the cache holds a table made from equal models.
DeviceTable characterise(const DeviceType& type, const Technology& tech, const Models& models,
                         const SimulatorOptions& options, const std::function<void()>& before_running);

}  // namespace cairo
