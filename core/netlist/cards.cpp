#include "core/netlist/cards.hpp"

#include <algorithm>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

bool is_separator(char c) { return c == ' ' || c == '\t' || c == ',' || c == '\f'; }

char closer_of(char opener) {
  switch (opener) {
    case '{': return '}';
    case '\'':
    case '"': return opener;
    default: return '\0';
  }
}

/// The text of one card, gathered from its lines, with the file offset of every byte.
struct CardText {
  std::string text;
  std::vector<uint32_t> offsets;

  void append(std::string_view part, size_t offset) {
    text += part;
    text += ' ';
    for (size_t i = 0; i <= part.size(); ++i) offsets.push_back(static_cast<uint32_t>(offset + i));
  }
};

std::string_view without_comment(std::string_view line) {
  char closer = '\0';
  for (size_t i = 0; i < line.size(); ++i) {
    const bool starts_word = i == 0 || is_separator(line[i - 1]);
    const bool ends_word = i + 1 == line.size() || is_separator(line[i + 1]);
    if (closer != '\0') {
      if (line[i] == closer) closer = '\0';
    } else if (line[i] == ';' || (line[i] == '$' && starts_word && ends_word) ||
               (starts_word && line.substr(i, 2) == "//")) {
      return line.substr(0, i);
    } else {
      closer = closer_of(line[i]);
    }
  }
  return line;
}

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
  return card;
}

}  // namespace

std::vector<Card> read_cards(const Source& file) {
  std::vector<CardText> texts;
  bool after_commented_header = false;
  const std::string_view all = file->text;
  for (size_t start = 0; start < all.size();) {
    const size_t end = std::min(all.find('\n', start), all.size());
    std::string_view line = trimmed(all.substr(start, end - start));
    start = end + 1;
    const std::string lower = lower_case(line.substr(0, 10));
    const bool commented_header = lower.starts_with("**.subckt");
    if (commented_header || lower.starts_with("**.ends")) line.remove_prefix(2);
    if (after_commented_header && line.starts_with("*+")) line.remove_prefix(1);
    if (line.starts_with('*') && !lower.starts_with("*@current")) continue;
    line = trimmed(without_comment(line));
    if (line.empty()) continue;
    if (line.starts_with('+') && !texts.empty()) {
      line.remove_prefix(1);
    } else {
      texts.emplace_back();
      after_commented_header = commented_header;
    }
    texts.back().append(line, static_cast<size_t>(line.data() - all.data()));
  }

  std::vector<Card> cards;
  for (const CardText& text : texts) {
    Card card = card_of(words_of(text, file));
    if (!card.words.empty() && !card.words[0].text.empty()) cards.push_back(std::move(card));
  }
  return cards;
}

}  // namespace cairo
