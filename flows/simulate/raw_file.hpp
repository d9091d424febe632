#pragma once

#include <map>
#include <string>
#include <vector>

#include "flows/numeric/matrix.hpp"

namespace cairo {

/// The vectors of one analysis, by the names that ngspice writes, such as "v(out)".
struct Plot {
  std::vector<double> scale;  ///< The first vector: time, frequency or the swept value.
  std::map<std::string, std::vector<Complex>> vectors;

  const std::vector<Complex>& operator[](const std::string& name) const;
};

/// Reads a binary raw file. It stops at the first plot that is cut short.
std::vector<Plot> read_raw_file(std::string_view bytes);

}  // namespace cairo
