#include "flows/simulate/raw_file.hpp"

#include <array>
#include <cstring>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {

const std::vector<Complex>& Plot::operator[](const std::string& name) const {
  const auto found = vectors.find(name);
  if (found == vectors.end() || found->second.empty())
    fail(Code::simulator_failed, {}, "ngspice gave no values for {}", name);
  return found->second;
}

std::vector<Plot> read_raw_file(std::string_view bytes) {
  constexpr std::string_view marker = "\nBinary:\n";
  std::vector<Plot> plots;
  for (size_t end = 0; (end = bytes.find(marker)) != std::string_view::npos;) {
    size_t points = 0;
    size_t value_size = sizeof(double);
    std::vector<std::string> names;
    for (const std::string& line : split(bytes.substr(0, end), '\n')) {
      if (line.starts_with("Flags: complex")) value_size = 2 * sizeof(double);
      if (line.starts_with("No. Points:"))
        points = std::strtoul(line.c_str() + line.find(':') + 1, nullptr, 10);
      if (line.starts_with('\t') && split(line, '\t').size() > 2) names.push_back(split(line, '\t')[2]);
    }
    bytes.remove_prefix(end + marker.size());
    if (names.empty() || points > bytes.size() / (names.size() * value_size)) break;
    Plot& plot = plots.emplace_back();
    for (size_t index = 0; index < names.size(); ++index) {
      std::vector<Complex>& values = plot.vectors[lower_case(names[index])];
      values.clear();
      for (size_t point = 0; point < points; ++point) {
        std::array<double, 2> parts{};
        std::memcpy(parts.data(), bytes.data() + (point * names.size() + index) * value_size, value_size);
        values.emplace_back(parts[0], parts[1]);
        if (index == 0) plot.scale.push_back(parts[0]);
      }
    }
    bytes.remove_prefix(points * names.size() * value_size);
  }
  return plots;
}

}  // namespace cairo
