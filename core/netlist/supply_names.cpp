#include "core/netlist/supply_names.hpp"

#include <algorithm>

#include "core/text/strings.hpp"

namespace cairo {
namespace {

bool has_part(const std::string& name, std::initializer_list<const char*> parts) {
  return std::ranges::any_of(parts, [&](const char* part) { return name.find(part) != std::string::npos; });
}

}  // namespace

bool names_a_ground(std::string_view net) {
  const std::string name = lower_case(net);
  return has_part(name, {"vss", "gnd", "vee"}) || name == "0" || name == "sub" || name == "sub!" ||
         name == "vsub" || name == "vsubs" || name == "vnb" || name == "vpw";
}

bool names_a_power_supply(std::string_view net) {
  const std::string name = lower_case(net);
  return has_part(name, {"vdd", "vcc", "pwr"}) || name == "vpb" || name == "vnw";
}

double volts_in_name(std::string_view net) {
  const std::string name = lower_case(net) + " ";
  const auto is_digit = [&](size_t at) { return name[at] >= '0' && name[at] <= '9'; };
  for (size_t at = 1; at + 1 < name.size(); ++at) {
    if ((name[at] == 'v' || name[at] == 'p') && is_digit(at - 1))
      return (name[at - 1] - '0') + (is_digit(at + 1) ? (name[at + 1] - '0') / 10.0 : 0);
  }
  return 0;
}

}  // namespace cairo
