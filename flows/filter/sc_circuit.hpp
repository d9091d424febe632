// An ideal switched-capacitor circuit, flat, as a SWITCAP deck describes it.
#pragma once

#include "core/netlist/deck.hpp"

namespace cairo::sc {

/// An index into `Circuit::nodes`.
using NodeId = size_t;
constexpr NodeId ground = 0;

/// High from `from` to `to`, in periods, and repeating every `periods`.
struct Clock {
  Word name;
  int periods = 1;
  double from = 0;
  double to = 0;
};

/// A clock, or its complement.
struct Phase {
  size_t clock = 0;
  bool is_complement = false;
  auto operator<=>(const Phase&) const = default;
};

/// An ideal switch, which is closed during its phase.
struct Switch {
  Word name;
  NodeId a = ground;
  NodeId b = ground;
  Phase phase;
};

/// A capacitor, in unit capacitors.
struct Capacitor {
  Word name;
  NodeId top = ground;
  NodeId bottom = ground;
  double units = 0;
};

/// An ideal amplifier of finite gain.
struct Amplifier {
  Word name;
  NodeId out = ground;
  NodeId plus = ground;
  NodeId minus = ground;
  double gain = 0;

  /// The input that its capacitors go to: the summing node, or a follower's input.
  NodeId sense() const { return minus == out ? plus : minus; }
};

/// When a signal is sampled, and for how many periods it is held.
struct Sampling {
  int periods = 1;
  double time = 0;
  bool is_just_after = false;
};

/// A switched-capacitor circuit, with its subcircuits expanded.
struct Circuit {
  std::string title;
  Location where;
  double period = 0;
  std::vector<Clock> clocks;
  std::vector<Word> nodes;
  std::vector<Switch> switches;
  std::vector<Capacitor> capacitors;
  std::vector<Amplifier> amplifiers;
  NodeId input = ground;
  NodeId output = ground;
  std::optional<Sampling> input_hold;   ///< Without it, the input moves within each period.
  std::optional<Sampling> output_hold;  ///< Without it, the output is read as the first phase ends.
  std::vector<double> sweep_hertz;
  bool is_sweep_logarithmic = false;
};

/// Reads a deck and flattens its subcircuits.
Circuit read_switcap(const Source& file);

}  // namespace cairo::sc
