#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cairo {

/// Exponents of the base units. Volts, amperes and seconds keep circuit quantities small.
struct Dimension {
  int metre = 0;
  int volt = 0;
  int ampere = 0;
  int second = 0;
  int degree = 0;

  bool operator==(const Dimension&) const = default;
  Dimension times(const Dimension& other, int power = 1) const;
};

namespace dimension {
constexpr Dimension none{};
constexpr Dimension length{.metre = 1};
constexpr Dimension current{.ampere = 1};
constexpr Dimension voltage{.volt = 1};
constexpr Dimension power{.volt = 1, .ampere = 1};
constexpr Dimension time{.second = 1};
constexpr Dimension frequency{.second = -1};
constexpr Dimension angle{.degree = 1};
constexpr Dimension conductance{.volt = -1, .ampere = 1};
constexpr Dimension resistance{.volt = 1, .ampere = -1};
constexpr Dimension capacitance{.volt = -1, .ampere = 1, .second = 1};
}  // namespace dimension

/// A number in SI units.
struct Quantity {
  double value = 0;
  Dimension dimension;
};

/// Reads "2um", "1.5pF", "10kOhm" or a bare number. Prefixes are SI, so "M" is mega.
std::optional<Quantity> parse_quantity(std::string_view text);

/// With its unit, and at most this many significant digits.
std::string to_string(const Quantity& quantity, int digits = 10);

/// "a length", "a current", ... for messages.
std::string describe(const Dimension& dimension);

}  // namespace cairo
