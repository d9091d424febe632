// SPICE as xschem, ngspice, LTspice and HSPICE write it, and CDL.
#include <algorithm>

#include "core/netlist/card_text.hpp"
#include "core/netlist/cards.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

bool starts_with_any(const std::string& text, std::initializer_list<std::string_view> prefixes) {
  return std::ranges::any_of(prefixes, [&](std::string_view prefix) { return text.starts_with(prefix); });
}

/// A word with a dollar in front may also be a net, such as $12 or $N_0001, or one of CDL's extensions.
bool is_dollar_comment(std::string_view rest) {
  const std::string word = lower_case(rest.substr(1, 8));
  if (!word.empty() && std::isdigit(static_cast<unsigned char>(word[0])) != 0) return false;
  return !starts_with_any(word, {"n_", "g_", "[", "w=", "l=", "m=", "sub=", ".model=", "pins "});
}

std::string_view without_comment(std::string_view line, bool names_a_file) {
  char closer = '\0';
  for (size_t i = 0; i < line.size(); ++i) {
    const bool starts_word = i == 0 || is_separator(line[i - 1]);
    const bool ends_word = i + 1 == line.size() || is_separator(line[i + 1]);
    if (closer != '\0') {
      if (line[i] == closer) closer = '\0';
    } else if (line[i] == ';' || (starts_word && line.substr(i, 2) == "//") ||
               (starts_word && line[i] == '$' &&
                (names_a_file ? ends_word : is_dollar_comment(line.substr(i))))) {
      return line.substr(0, i);
    } else {
      closer = closer_of(line[i]);
    }
  }
  return line;
}

/// Turns CDL's `$[model]`, `$SUB=net` and `$W=` into the model, the net and the parameter that they are.
void apply_cdl_extensions(std::vector<Word>& words) {
  std::vector<Word> plain;
  std::vector<Word> tail;
  std::optional<Word> model;
  std::optional<Word> bulk;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string lower = words[i].text.starts_with('$') ? lower_case(words[i].text) : "";
    const bool is_assigned = i > 0 && i + 2 < words.size() && words[i + 1].text == "=";
    if (lower == "$pins" || (tail.empty() && !is_assigned && !lower.starts_with("$["))) {
      plain.push_back(words[i]);
      // Named connections follow, and the deck's reader puts them in order.
      if (lower == "$pins") return;
    } else if (lower.starts_with("$[") && lower.ends_with(']')) {
      model = {words[i].text.substr(2, lower.size() - 3), words[i].where};
    } else if (is_assigned && (lower == "$sub" || lower == "$.model")) {
      (lower == "$sub" ? bulk : model) = words[i + 2];
      i += 2;
    } else {
      tail.push_back({is_assigned && !lower.empty() ? lower.substr(1) : words[i].text, words[i].where});
    }
  }
  // With a model, the value after the two nets is only what the sizes come to.
  const bool is_sized =
      std::ranges::any_of(tail, [](const Word& word) { return equal_ignoring_case(word.text, "l"); });
  if (model && is_sized && plain.size() == 4) plain.pop_back();
  if (model && (is_sized || plain.size() != 4)) plain.push_back(*model);
  if (bulk && plain.size() == 4 && is_sized) plain.insert(plain.end() - 1, *bulk);
  words = std::move(plain);
  words.insert(words.end(), tail.begin(), tail.end());
}

/// LTspice lets the scale stand for the point: 4k7.
std::string ltspice_number(std::string_view digits, std::string_view suffix) {
  const size_t fraction = suffix.find_first_of("0123456789");
  if (fraction == std::string_view::npos || fraction == 0 || digits.find('.') != std::string_view::npos ||
      lower_case(suffix)[0] == 'e')
    return fmt::format("{}{}", digits, suffix);
  return fmt::format("{}.{}{}", digits, suffix.substr(fraction), suffix.substr(0, fraction));
}

/// After CDL's *.MEGA, a capital M is a million.
std::string mega_number(std::string_view digits, std::string_view suffix) {
  return fmt::format("{}{}", digits, suffix == "M" ? "meg" : suffix);
}

void rewrite_numbers(std::vector<Card>& cards, std::string (*rewrite)(std::string_view, std::string_view)) {
  for (Card& card : cards) {
    for (Parameter& parameter : card.parameters)
      parameter.expression = with_numbers_rewritten(parameter.expression, rewrite);
    if ((card.kind == 'r' || card.kind == 'c') && card.words.size() == 4)
      card.words[3].text = with_numbers_rewritten(card.words[3].text, rewrite);
  }
}

std::vector<CardText> join_lines(const Source& file, std::string_view text) {
  std::vector<CardText> texts;
  bool after_commented_header = false;
  bool runs_on = false;
  for (std::string_view line : lines_of(text)) {
    const std::string lower = lower_case(line.substr(0, 10));
    const bool commented_header = lower.starts_with("**.subckt");
    if (after_commented_header && line.starts_with("*+")) line.remove_prefix(1);
    if (line.starts_with('*') && !starts_with_any(lower, {"**.subckt", "**.ends", "*@current", "*.global",
                                                          "*.scale", "*.mega", "*.connect"}))
      continue;
    line = trimmed(without_comment(line, starts_with_any(lower, {".inc", ".lib"})));
    if (line.empty()) continue;
    if (line.starts_with('+') && !texts.empty()) {
      line.remove_prefix(1);
    } else if (!runs_on) {
      texts.emplace_back();
      after_commented_header = commented_header;
    }
    runs_on = line.ends_with(" \\") || line.ends_with("\\\\");
    while (runs_on && line.ends_with('\\')) line.remove_suffix(1);
    texts.back().append(line, file);
  }
  return texts;
}

}  // namespace

std::vector<Card> read_spice_cards(const Source& file, std::string_view text) {
  std::vector<Card> cards;
  for (const CardText& joined_lines : join_lines(file, text)) {
    std::vector<Word> words = words_of(joined_lines, file);
    if (joined_lines.text.find('$') != std::string::npos) apply_cdl_extensions(words);
    Card card = card_of(words);
    if (card.words.empty() || card.words[0].text.empty()) continue;
    // CDL may write the slash before a cell's name with no space.
    if (card.kind == 'x' && card.words.back().text.starts_with('/')) card.words.back().text.erase(0, 1);
    cards.push_back(std::move(card));
  }
  const auto has = [&](const char* keyword) {
    return std::ranges::any_of(
        cards, [&](const Card& card) { return equal_ignoring_case(card.words[0].text, keyword); });
  };
  if (has(".backanno")) rewrite_numbers(cards, ltspice_number);
  if (has("*.mega")) rewrite_numbers(cards, mega_number);
  return cards;
}

}  // namespace cairo
