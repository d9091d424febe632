#include "core/netlist/cards.hpp"

#include <algorithm>

#include "core/netlist/card_text.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// Whether the line is `simulator lang=...`, and then whether it selects Spectre's own language.
std::optional<bool> language_switch(std::string_view line) {
  const std::string lower = line.starts_with("simulator") ? lower_case(line) : "";
  if (lower.find("lang") == std::string::npos) return std::nullopt;
  return lower.find("spectre") != std::string::npos;
}

/// As in `M0 (d g s b) nmos`.
bool is_spectre_instance(std::string_view line) {
  const size_t name_end = line.find_first_of(" \t(");
  if (name_end == std::string_view::npos || std::isalpha(static_cast<unsigned char>(line[0])) == 0)
    return false;
  const size_t close = line.find(')');
  return trimmed(line.substr(name_end)).starts_with('(') && close != std::string_view::npos &&
         line.find('=', close) != std::string_view::npos;
}

/// Virtuoso's files often have no extension and no `simulator` line, so the text has to tell.
bool starts_as_spectre(const Source& file, const std::vector<std::string_view>& lines) {
  if (lower_case(file->name).ends_with(".scs")) return true;
  bool has_spectre_statements = false;
  for (const std::string_view line : lines) {
    if (const std::optional<bool> is_spectre = language_switch(line))
      return has_spectre_statements || (*is_spectre && line == lines[0]);
    if (line.size() > 1 && line[0] == '.') return false;
    has_spectre_statements =
        has_spectre_statements || line == "ends" || line.starts_with("ends ") || is_spectre_instance(line);
  }
  return has_spectre_statements;
}

}  // namespace

Dialect dialect_of(const Source& file) {
  const std::vector<std::string_view> lines = lines_of(file->text);
  const auto is_foreign = [](std::string_view line) {
    const std::string lower = lower_case(line);
    return language_switch(line) || lower == ".backanno" || lower.starts_with("*.scale") ||
           lower.starts_with("*.mega") || lower.starts_with(".prot") || lower.starts_with(".alter") ||
           (lower.starts_with(".opt") && lower.find("parhier") != std::string::npos) ||
           (lower.starts_with('*') && lower.find("generated for: hspice") != std::string::npos);
  };
  const bool is_other = starts_as_spectre(file, lines) || lower_case(file->name).ends_with(".cdl") ||
                        std::ranges::any_of(lines, is_foreign);
  return is_other ? Dialect::other : Dialect::ngspice;
}

std::vector<Card> read_cards(const Source& file) {
  const std::string_view text = file->text;
  const std::vector<std::string_view> lines = lines_of(text);
  std::vector<Card> cards;
  bool is_spectre = starts_as_spectre(file, lines);
  const char* start = text.data();
  const auto read_up_to = [&](const char* end) {
    std::ranges::move((is_spectre ? read_spectre_cards : read_spice_cards)(file, {start, end}),
                      std::back_inserter(cards));
  };
  for (const std::string_view line : lines) {
    const std::optional<bool> to_spectre = language_switch(line);
    if (!to_spectre) continue;
    read_up_to(line.data());
    start = line.data() + line.size();
    is_spectre = *to_spectre;
  }
  read_up_to(text.data() + text.size());
  return cards;
}

}  // namespace cairo
