#pragma once

// What a net's name says of it. Names only break ties where the connections leave a choice.

#include <string_view>

namespace cairo {

/// As 0, vss, AGND or sub.
bool names_a_ground(std::string_view net);
/// As vdd, AVCC or VPWR.
bool names_a_power_supply(std::string_view net);
/// The voltage in a name such as vdd3v3 or VDD_5V; 0 if it holds none.
double volts_in_name(std::string_view net);

}  // namespace cairo
