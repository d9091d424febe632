#pragma once

#include "flows/filter/filter.hpp"
#include "flows/filter/filter_text.hpp"

namespace cairo {

/// The job's amplifier as netlist text and a template call. Fails if it lacks a port.
sc::AmplifierCell load_amplifier(const FilterJob& job, const Technology& tech);

}  // namespace cairo
