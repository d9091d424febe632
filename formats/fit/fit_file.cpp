#include "formats/fit/fit_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <string_view>
#include <vector>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// The weights mean something only with the outlooks that they were fitted for, so a change there needs a new
/// format.
constexpr int fit_format = 1;
constexpr float steps_per_unit = 1000;
constexpr float largest_weight = 32;  // Fitted ones stay far below it.

/// Heights in nanometres, so that equal stacks give equal documents.
nlohmann::json described(const SheetStack& stack) {
  constexpr std::array kinds{"well", "diffusion", "wire", "plate", "cut"};
  nlohmann::json document;
  for (const Sheet& sheet : stack.sheets) {
    document["sheets"].push_back({kinds.at(static_cast<size_t>(sheet.kind)),
                                  Length::from_um(sheet.bottom_um).nm(), Length::from_um(sheet.top_um).nm(),
                                  sheet.space.nm()});
    if (sheet.coat.top_um + sheet.coat.side_um == 0) continue;
    document["sheets"].back().push_back({sheet.coat.permittivity, Length::from_um(sheet.coat.top_um).nm(),
                                         Length::from_um(sheet.coat.side_um).nm()});
  }
  for (const Dielectric& layer : stack.dielectrics)
    document["dielectrics"].push_back({Length::from_um(layer.bottom_um).nm(), layer.permittivity});
  return document;
}

[[noreturn]] void reject_fit(const std::string& name, const std::string& problem) {
  fail_with_hint(Code::bad_technology, {}, fmt::format("{} {}", name, problem),
                 "'cairo characterize' makes it anew");
}

/// A row is one text, which is read several times as fast as a list.
bool read_weights(const nlohmann::json& row, ChannelWeights& weights) {
  if (!row.is_string()) return false;
  const std::string_view text = row.get_ref<const std::string&>();
  const char* next = text.begin();
  for (size_t i = 0; i < weights.size() * Lanes::count; ++i) {
    if (i > 0 && (next == text.end() || *next++ != ' ')) return false;
    int16_t steps = 0;
    const auto [end, error] = std::from_chars(next, text.end(), steps);
    if (error != std::errc()) return false;
    weights[i / Lanes::count].set(i % Lanes::count, static_cast<float>(steps) / steps_per_unit);
    next = end;
  }
  return next == text.end();
}

}  // namespace

std::string write_fit(const CapacitanceFit& fit) {
  std::vector<std::string> rows;
  for (const std::vector<ChannelWeights>& sheet : fit.weights) {
    for (const ChannelWeights& weights : sheet) {
      std::vector<std::string> numbers;
      for (size_t i = 0; i < weights.size() * Lanes::count; ++i) {
        const float weight =
            std::clamp(weights[i / Lanes::count][i % Lanes::count], -largest_weight, largest_weight);
        numbers.push_back(std::to_string(std::lround(weight * steps_per_unit)));
      }
      rows.push_back('"' + joined(numbers, " ") + '"');
    }
  }
  return fmt::format("{{\"format\": {},\n\"stack\": {},\n\"weights\": [\n{}\n]}}\n", fit_format,
                     described(fit.stack).dump(), joined(rows, ",\n"));
}

std::optional<CapacitanceFit> read_fit(const std::string& name, const std::string& text,
                                       const SheetStack& stack) {
  nlohmann::json document = nlohmann::json::parse(text, nullptr, false);
  if (!document.is_object()) reject_fit(name, "is no fit of capacitances");
  if (document["format"] != fit_format) reject_fit(name, fmt::format("is not in format {}", fit_format));
  if (document["stack"] != described(stack)) return std::nullopt;
  const nlohmann::json& rows = document["weights"];
  CapacitanceFit fit(stack);
  size_t next = 0;
  for (std::vector<ChannelWeights>& sheet : fit.weights) {
    for (ChannelWeights& weights : sheet) {
      if (!rows.is_array() || next == rows.size() || !read_weights(rows[next], weights))
        reject_fit(name, fmt::format("has no sound weights in row {}", next + 1));
      ++next;
    }
  }
  if (next != rows.size()) reject_fit(name, "has more weights than its stack takes");
  return fit;
}

}  // namespace cairo
