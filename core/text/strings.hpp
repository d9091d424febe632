#pragma once

#include <cctype>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cairo {

/// A letter, a digit or an underscore.
inline bool is_word_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }
/// False for the later bytes of a UTF-8 character.
inline bool starts_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; }

/// Only ASCII letters change.
std::string lower_case(std::string_view text);
/// Whether they are equal in lower case.
bool equal_ignoring_case(std::string_view a, std::string_view b);
/// Without the white space at its ends.
std::string_view trimmed(std::string_view text);
/// The parts between separators.
std::vector<std::string> split(std::string_view text, char separator);
/// The parts with the separator between them.
std::string joined(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// The candidate nearest to `word`, if it is near enough to be a slip of the keyboard.
std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& candidates);

/// "did you mean 'x'?", or else a short list of the candidates. Empty when there are none.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

/// With every control character made a space, so that it can neither drive a terminal nor end a comment.
std::string on_one_line(std::string text);

/// Text that is safe between XML tags and inside quoted attributes.
std::string xml_escaped(std::string_view text);

/// `text` with everything but letters, digits and "_-." replaced, so it names one file or cell.
std::string plain_name(std::string_view text);

/// The `name` member of every item.
template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The keys of a map.
template <class Map>
std::vector<std::string> keys_of(const Map& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.emplace_back(entry.first);
  return keys;
}

}  // namespace cairo
