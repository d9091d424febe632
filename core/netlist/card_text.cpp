#include "core/netlist/card_text.hpp"

#include <algorithm>

#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// The end of the word that starts at `start`. Quotes and brackets hold a word together.
size_t word_end(const std::string& text, size_t start) {
  if (text[start] == '=') return start + 1;
  if (const char closer = closer_of(text[start])) {
    const size_t end = text.find(closer, start + 1);
    return end == std::string::npos ? text.size() : end + 1;
  }
  size_t end = start;
  for (int depth = 0; end < text.size() && (depth > 0 || (!is_separator(text[end]) && text[end] != '='));
       ++end) {
    depth += (text[end] == '(' ? 1 : 0) - (text[end] == ')' ? 1 : 0);
  }
  return end;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

}  // namespace

void CardText::append(std::string_view part, const Source& file) {
  const auto offset = static_cast<size_t>(part.data() - file->text.data());
  text += part;
  text += ' ';
  for (size_t i = 0; i <= part.size(); ++i) offsets.push_back(static_cast<uint32_t>(offset + i));
}

char closer_of(char opener) {
  switch (opener) {
    case '{': return '}';
    case '\'':
    case '"': return opener;
    default: return '\0';
  }
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find('\n', start), text.size());
    if (const std::string_view line = trimmed(text.substr(start, end - start)); !line.empty())
      lines.push_back(line);
    start = end + 1;
  }
  return lines;
}

std::vector<Word> words_of(const CardText& card, const Source& file) {
  std::vector<Word> words;
  for (size_t start = 0; start < card.text.size();) {
    if (is_separator(card.text[start])) {
      ++start;
      continue;
    }
    const size_t end = word_end(card.text, start);
    std::string word = card.text.substr(start, end - start);
    // An unclosed quote stays, so that whatever reads the word rejects it.
    if (word.size() >= 2 && word.back() == closer_of(word.front())) word = word.substr(1, word.size() - 2);
    words.push_back({std::move(word), {file, card.offsets[start], static_cast<uint32_t>(end - start)}});
    start = end;
  }
  return words;
}

Card card_of(const std::vector<Word>& words) {
  Card card;
  for (size_t i = 0; i < words.size(); ++i) {
    const auto is_assignment = [&](size_t at) { return at + 2 < words.size() && words[at + 1].text == "="; };
    if (is_assignment(i) && i > 0) {
      Location where = words[i].where;
      where.length = words[i + 2].where.offset + words[i + 2].where.length - where.offset;
      card.parameters.push_back({lower_case(words[i].text), words[i + 2].text, where});
      i += 2;
    } else if (!card.parameters.empty()) {
      // An expression written with spaces and no quotes runs on to the next assignment.
      card.parameters.back().expression += " " + words[i].text;
    } else if (i == 0 || (!equal_ignoring_case(words[i].text, "params:") && words[i].text != "/")) {
      card.words.push_back(words[i]);
    }
  }
  if (!card.words.empty()) card.kind = lower_case(card.words[0].text)[0];
  return card;
}

std::string with_numbers_rewritten(std::string_view expression,
                                   std::string (*rewrite)(std::string_view digits, std::string_view suffix)) {
  std::string result;
  for (size_t at = 0; at < expression.size();) {
    const size_t start = at;
    while (at < expression.size() && (is_digit(expression[at]) || expression[at] == '.')) ++at;
    const size_t digits = at - start;
    while (at < expression.size() && is_word_character(expression[at])) ++at;
    if (at == start) ++at;
    const std::string_view word = expression.substr(start, at - start);
    result += digits > 0 ? rewrite(word.substr(0, digits), word.substr(digits)) : std::string(word);
  }
  return result;
}

}  // namespace cairo
