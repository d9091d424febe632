#pragma once

#include "masks/verify/verify.hpp"

namespace cairo {

/// A picture of the masks, with the pins named.
std::string write_svg(const Layout& layout, const Technology& tech);

/// Height against width, in micrometres, with lines of equal aspect ratio.
std::string plot_shape_curve(const std::vector<Point>& sizes, const std::string& title);

/// A report database, which KLayout's marker browser loads.
std::string write_markers(const std::vector<Violation>& violations, const std::string& cell);

}  // namespace cairo
