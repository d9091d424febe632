#include "core/text/quantity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/text/strings.hpp"

namespace cairo {
namespace {

struct Unit {
  std::string_view symbol;
  Dimension dimension;
  std::string_view description;
};

constexpr std::array named_units{
    Unit{"m", dimension::length, "a length"},
    Unit{"F", dimension::capacitance, "a capacitance"},
    Unit{"Ohm", dimension::resistance, "a resistance"},
    Unit{"ohm", dimension::resistance, "a resistance"},
    Unit{"Ω", dimension::resistance, "a resistance"},
    Unit{"A", dimension::current, "a current"},
    Unit{"V", dimension::voltage, "a voltage"},
    Unit{"W", dimension::power, "a power"},
    Unit{"s", dimension::time, "a time"},
    Unit{"Hz", dimension::frequency, "a frequency"},
    Unit{"deg", dimension::angle, "an angle"},
};

struct Prefix {
  std::string_view symbol;
  double factor;
};

constexpr std::array prefixes{Prefix{"G", 1e9},  Prefix{"M", 1e6},   Prefix{"k", 1e3},   Prefix{"", 1},
                              Prefix{"m", 1e-3}, Prefix{"u", 1e-6},  Prefix{"µ", 1e-6},  Prefix{"μ", 1e-6},
                              Prefix{"n", 1e-9}, Prefix{"p", 1e-12}, Prefix{"f", 1e-15}, Prefix{"a", 1e-18}};

std::string powers(const Dimension& d) {
  std::string text;
  for (const auto& [symbol, power] :
       {std::pair{"m", d.metre}, {"V", d.volt}, {"A", d.ampere}, {"s", d.second}, {"deg", d.degree}}) {
    if (power != 0) text += power == 1 ? fmt::format(" {}", symbol) : fmt::format(" {}^{}", symbol, power);
  }
  return text;
}

}  // namespace

Dimension Dimension::times(const Dimension& other, int power) const {
  return {metre + power * other.metre, volt + power * other.volt, ampere + power * other.ampere,
          second + power * other.second, degree + power * other.degree};
}

std::optional<Quantity> parse_quantity(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || !std::isfinite(value)) return std::nullopt;
  const std::string_view suffix = text.substr(static_cast<size_t>(end - text.data()));
  if (suffix.empty()) return Quantity{value, dimension::none};
  std::vector<Quantity> in_other_case;
  for (const Unit& unit : named_units) {
    for (const Prefix& prefix : prefixes) {
      const std::string symbol = std::string(prefix.symbol) + std::string(unit.symbol);
      if (suffix == symbol) return Quantity{value * prefix.factor, unit.dimension};
      if (equal_ignoring_case(suffix, symbol))
        in_other_case.push_back({value * prefix.factor, unit.dimension});
    }
  }
  // 2UM is clear, but 2MOHM may be milli or mega. A lone letter is more likely a SPICE prefix, as in 10f.
  const auto differs = [&](const Quantity& other) { return other.value != in_other_case[0].value; };
  if (in_other_case.empty() || suffix.size() == 1 || std::ranges::any_of(in_other_case, differs))
    return std::nullopt;
  return in_other_case[0];
}

std::string to_string(const Quantity& quantity, int digits) {
  for (const Unit& unit : named_units) {
    if (unit.dimension != quantity.dimension) continue;
    for (const Prefix& prefix : prefixes) {
      if (std::abs(quantity.value) >= prefix.factor * (1 - 1e-9)) {
        return fmt::format("{:.{}g}{}{}", quantity.value / prefix.factor, digits, prefix.symbol, unit.symbol);
      }
    }
    return fmt::format("{:.{}g}{}", quantity.value, digits, unit.symbol);
  }
  return fmt::format("{:.{}g}{}", quantity.value, digits, powers(quantity.dimension));
}

std::string describe(const Dimension& dimension) {
  if (dimension == dimension::none) return "a plain number";
  for (const Unit& unit : named_units) {
    if (unit.dimension == dimension) return std::string(unit.description);
  }
  return "a quantity in" + powers(dimension);
}

}  // namespace cairo
