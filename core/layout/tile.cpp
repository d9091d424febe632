#include "core/layout/tile.hpp"

#include "core/text/strings.hpp"

namespace cairo {

std::optional<size_t> Tile::find(std::string_view pin) const {
  for (size_t i = 0; i < pins.size(); ++i) {
    if (equal_ignoring_case(pins[i].name, pin)) return i;
  }
  return std::nullopt;
}

}  // namespace cairo
