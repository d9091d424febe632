#pragma once

#include "flows/filter/filter.hpp"
#include "flows/filter/filter_text.hpp"

namespace cairo {

sc::AmplifierCell load_amplifier(const FilterJob& job, const Technology& tech);

}  // namespace cairo
