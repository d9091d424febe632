#pragma once

#include "generators/filter/filter_text.hpp"
#include "interpreter/filter/filter.hpp"

namespace cairo {

sc::AmplifierCell load_amplifier(const FilterJob& job, const Technology& tech);

}  // namespace cairo
