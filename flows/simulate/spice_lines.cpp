#include "flows/simulate/spice_lines.hpp"

#include "core/text/strings.hpp"

namespace cairo {

std::vector<std::string> dot_card(std::string_view line) {
  std::vector<std::string> words;
  line = trimmed(line);
  if (!line.starts_with('.')) return words;
  while (!line.empty()) {
    const bool is_quoted = line[0] == '"' || line[0] == '\'';
    const size_t start = is_quoted ? 1 : 0;
    const size_t end = std::min(line.size(), is_quoted ? line.find(line[0], 1) : line.find_first_of(" \t"));
    words.emplace_back(line.substr(start, end - start));
    line = trimmed(line.substr(std::min(line.size(), end + 1)));
  }
  words[0] = lower_case(words[0]);
  return words;
}

std::optional<ModelFile> included_file(const std::vector<std::string>& card,
                                       const std::filesystem::path& folder) {
  const bool is_library = card.size() > 2 && card[0] == ".lib";
  if (!is_library && (card.size() < 2 || !card[0].starts_with(".inc"))) return std::nullopt;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(folder / card[1], ignored)) return std::nullopt;
  return ModelFile{folder / card[1], is_library ? card[2] : ""};
}

}  // namespace cairo
