#pragma once

#include <string>
#include <vector>

namespace cairo {

/// One line of a plot.
struct Curve {
  std::string name;  ///< For the legend; may be empty.
  std::vector<std::pair<double, double>> points;
};

/// Curves that share a vertical axis.
struct Panel {
  std::string quantity;
  std::vector<Curve> curves;  ///< The first is solid, and the others are dashed.
  double deepest = 1e300;     ///< How far below the highest point the axis may reach.
};

/// Panels above each other, on one frequency axis, as SVG.
std::string plot_against_frequency(const std::string& title, const std::vector<Panel>& panels,
                                   bool logarithmic);

}  // namespace cairo
