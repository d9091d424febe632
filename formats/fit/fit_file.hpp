#pragma once

#include <optional>
#include <string>

#include "core/text/source.hpp"
#include "physics/fit/estimate.hpp"

namespace cairo {

/// The text of NAME.fit.json: the stack, and the weights that were fitted to it.
std::string write_fit(const CapacitanceFit& fit);

/// Nothing if the file is sound, but was made for another stack.
std::optional<CapacitanceFit> read_fit(const std::string& name, const std::string& text,
                                       const SheetStack& stack);

}  // namespace cairo
