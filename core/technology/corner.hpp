#pragma once

#include <map>
#include <string>

#include "core/ids/ids.hpp"

namespace cairo {

/// An extreme of the wiring's resistance and capacitance. What it does not list stays nominal.
struct ProcessCorner {
  std::string name;
  std::map<LayerId, double> sheet_ohms;
  std::map<CutId, double> cut_ohms;
  double capacitance_factor = 1;
};

}  // namespace cairo
