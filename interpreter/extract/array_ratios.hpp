#pragma once

#include "interpreter/extract/extracted.hpp"

namespace cairo {

/// How true the ratios of one drawn capacitor array are, with the wiring between each capacitor's two nets.
struct ArrayRatios {
  struct Capacitor {
    std::string name;
    double wanted_ff = 0;
    double plates_ff = 0;
    double wiring_ff = 0;
    double error = 0;  ///< Of its ratio to the first.
    double total_ff() const { return plates_ff + wiring_ff; }
  };
  /// The worst over all codes, in steps of the line through the end points.
  struct Linearity {
    size_t bits = 0;
    double inl = 0;
    double dnl = 0;
  };
  std::vector<Capacitor> capacitors;
  std::optional<Linearity> linearity;  ///< If they are 1:2:4:..., with or without one more unit.
};

/// One entry for each capacitor array in the layout.
std::vector<ArrayRatios> array_ratios(const Extracted& extracted);

/// `weights` are the bits' capacitances, from the least significant.
ArrayRatios::Linearity linearity_of(const std::vector<double>& weights);

}  // namespace cairo
