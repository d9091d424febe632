#pragma once

#include "core/netlist/deck.hpp"

namespace cairo {

/// How far one measure may move in one direction.
struct DriftLimit {
  Word measure;
  size_t index = 0;  ///< Among the measures that have a limit.
  double sign = 1;   ///< -1 for a fall.
  double amount = 0;
  bool is_relative = false;  ///< The amount is still a share of the nominal value.
};

/// The measures that have an allowance, with a limit for each direction that is bounded.
struct DriftLimits {
  std::vector<Word> measures;
  std::vector<DriftLimit> limits;

  /// Reads "delay=+20p", "gbw=-2%" or, for both directions, "offset=1m". It replaces an earlier limit.
  void add(const Word& text, const std::vector<std::string>& known_measures);
  void make_absolute(const std::vector<double>& nominal);
  /// The sum over the limits of the share by which each is exceeded.
  double excess(const std::vector<double>& drift) const;
};

}  // namespace cairo
