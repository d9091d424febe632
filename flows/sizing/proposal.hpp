#pragma once

#include "flows/simulate/device_table.hpp"
#include "interpreter/evaluate/value.hpp"

// What one run of a plan gives. All figures are in SI units.
namespace cairo {

/// A transistor's size in metres, with its operating point.
struct SizedTransistor {
  const DeviceTable* table = nullptr;
  double width = 0;
  double length = 0;
  double vds = 0;
  double vsb = 0;
  Biased per_metre;
  Junction drain;
  Junction source;
};

/// A value that the search chooses: as near to `best` as its goals allow, and no further away than `last`.
struct Knob {
  std::string name;
  Quantity best;
  Quantity last;
  double position = 0;  ///< From 0 at `best` to 1 at `last`, in equal ratios.

  Quantity value() const {
    return {best.value * std::pow(last.value / best.value, position), best.dimension};
  }
};

/// A figure of a plan, the limit on it, and the knob that works for it.
struct Goal {
  Word name;
  Quantity value;
  double target = 0;
  bool is_lower_limit = true;
  std::string knob;  ///< Empty if it is only checked.

  /// The share of the target that is to spare; negative if it is missed.
  double slack() const {
    return (is_lower_limit ? value.value - target : target - value.value) / std::abs(target);
  }
};

/// A figure that the plan computes and a simulation then measures.
struct Estimate {
  Word name;
  double value = 0;
  bool errs_by_ratio = true;  ///< And not by a difference, as angles and decibels do.
};

/// How a plan's amplifier is driven and loaded.
struct Amplifier {
  Location where;
  NetId plus = no_net;
  NetId minus = no_net;
  NetId out = no_net;
  NetId out_minus = no_net;  ///< These two for a differential output.
  NetId common_mode_input = no_net;
  double level = 0;  ///< Of the output, or of both.
  double load = 0;
};

/// A bench that a plan asks to be run on each layout.
struct BenchCall {
  std::filesystem::path file;
  Location where;
  std::map<std::string, double> parameters;
};

/// All that one run of a plan decided.
struct Proposal {
  std::map<size_t, SizedTransistor> transistors;  ///< By element.
  std::map<size_t, double> passives;
  std::map<NetId, Quantity> biases;  ///< Volts, or amperes into the port.
  std::vector<Knob> knobs;           ///< From the outermost loop.
  std::vector<Goal> goals;
  std::vector<Estimate> estimates;
  std::optional<Amplifier> amplifier;
  std::optional<BenchCall> bench;
  std::vector<std::pair<std::string, Quantity>> reported;
  std::vector<std::pair<std::string, Value>> parameters;
};

}  // namespace cairo
