#include "interpreter/parse/spelling.hpp"

#include <algorithm>

#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// Prose that cannot be a statement, nor one with a slip in its keyword.
bool is_title(std::string_view line) {
  if (line.starts_with('*') || line.starts_with('#')) return true;
  if (line.starts_with('/') || line.find_first_of("{}=\"") != std::string_view::npos) return false;
  const std::string first = lower_case({line.begin(), std::ranges::find_if_not(line, is_word_character)});
  if (trimmed(line.substr(first.size())).starts_with('(')) return false;
  const std::vector<std::string> keywords{"import", "module", "function", "style", "use", "let",
                                          "device", "alias",  "assert",   "if",    "for", "return"};
  const auto is_near = [&](const std::string& keyword) {
    return first == keyword || (keyword != "if" && nearest_word(first, {keyword}));
  };
  return std::ranges::none_of(keywords, is_near);
}

std::string without_title(const std::string& text) {
  const size_t start = std::min(text.size(), text.find_first_not_of(" \t\n"));
  const size_t end = text.find('\n', start);
  if (end == std::string::npos) return text;
  const std::string_view line = std::string_view(text).substr(start, end - start);
  if (!is_title(line)) return text;
  const auto characters = std::ranges::count_if(line, starts_character);
  return text.substr(0, start) + std::string(static_cast<size_t>(characters), ' ') + text.substr(end);
}

size_t end_of_token(std::string_view text, size_t start) {
  const std::string_view rest = text.substr(start);
  size_t end = start + 1;
  if (rest.starts_with("//")) return text.find('\n', start);
  if (rest.starts_with("/*")) return text.find("*/", start + 2);
  if (rest[0] == '"') {
    while (end < text.size() && text[end] != '"' && text[end] != '\n') end += text[end] == '\\' ? 2 : 1;
    return end + 1;
  }
  while (is_word_character(rest[0]) && end < text.size() && is_word_character(text[end])) ++end;
  return end;
}

}  // namespace

std::string text_for_lexer(const std::string& text, LetterCase letter_case) {
  std::string result = without_title(text);
  for (size_t start = 0; letter_case == LetterCase::folded && start < result.size();) {
    const size_t end = end_of_token(result, start);
    if (std::isalpha(static_cast<unsigned char>(result[start])) != 0 || result[start] == '_')
      result.replace(start, end - start, lower_case(result.substr(start, end - start)));
    start = end;
  }
  return result;
}

}  // namespace cairo
