#pragma once

#include "flows/sweep/sweep.hpp"

namespace cairo {

/// Evaluates single points of a sweep into lines of CSV or JSON. Threads may share one.
class RowMaker {
 public:
  /// Loads every technology and checks every name, so that a mistake stops the sweep before it starts.
  explicit RowMaker(const Sweep& sweep);

  /// With its line feed; empty for JSON Lines.
  std::string header() const;
  std::string row(size_t point) const;
  bool is_failure(const std::string& row) const;
  /// Changes with anything that would change a row.
  std::string fingerprint() const;

 private:
  Result evaluate(const std::vector<std::string>& values) const;

  const Sweep& sweep_;
  std::map<std::string, Design> designs_;  ///< By technology.
  std::vector<std::string> nets_;
  std::vector<std::string> meanings_;  ///< The swept names, with those of a shape in lower case.
};

}  // namespace cairo
