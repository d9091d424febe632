#pragma once

#include "cairo_layout/cairo_layout.hpp"
#include "support/process.hpp"

namespace cairo::testing {

/// Three levels: banks of ten channels, each an amplifier with its resistors, a capacitor and a black box.
/// A channel has ten transistors, so a bank has a hundred. Every bank has sizes of its own, so that
/// no bank's work serves another. The files go in `folder`.
Setup write_large_design(const TemporaryFolder& folder, int banks, const std::string& technology);

}  // namespace cairo::testing
