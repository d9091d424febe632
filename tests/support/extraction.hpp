#pragma once

#include <string>

#include "cairo_layout/cairo_layout.hpp"

namespace cairo::testing {

/// Extracts the GDSII of a result whose nets are all labelled. Checks that this gives no warning, and finds
/// the devices that were drawn, on the same nets.
Extraction checked_extraction(const Result& result, const std::string& tech);

}  // namespace cairo::testing
