#include "core/netlist/parameter_names.hpp"

#include <algorithm>

#include "core/netlist/hierarchy.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

using Names = std::set<std::string>;

class NameFinder {
 public:
  explicit NameFinder(Deck& deck) : deck_(deck), is_done_(deck.subcircuits.size()) {
    for (const Subcircuit& cell : deck.subcircuits) {
      for (const Parameter& parameter : cell.parameters) local_names_.insert(parameter.name);
    }
  }

  void visit(size_t index, int depth) {
    constexpr int deepest = 100;  // Deeper hierarchies are refused later.
    if (is_done_[index] || depth > deepest) return;
    is_done_[index] = true;
    Subcircuit& cell = deck_.subcircuits[index];
    for (const Card& card : cell.cards) add_names_of(card, cell.used_names, depth);
    Names redefined;  // As in w={2*w}.
    for (const Parameter& parameter : cell.parameters) {
      Names own;
      add_names_in(parameter.expression, own);
      if (own.contains(parameter.name)) redefined.insert(parameter.name);
      cell.used_names.merge(own);
    }
    for (const std::string& name : cell.used_names) {
      if (redefined.contains(name) || !cell.declares(name)) cell.outer_names.insert(name);
    }
  }

 private:
  void add_names_of(const Card& card, Names& names, int depth) {
    for (const Parameter& parameter : card.parameters) add_names_in(parameter.expression, names);
    if (card.kind == 'r' || card.kind == 'c') add_names_in(card.words.back().text, names);
    if (const Subcircuit* called = callee(deck_, card)) {
      visit(static_cast<size_t>(called - deck_.subcircuits.data()), depth + 1);
      names.insert(called->outer_names.begin(), called->outer_names.end());
    }
  }

  void add_names_in(const std::string& expression, Names& names) const {
    for (const std::string& word : words_in(expression)) {
      if (local_names_.contains(word)) names.insert(word);
    }
  }

  Deck& deck_;
  std::vector<bool> is_done_;
  Names local_names_{"m"};
};

}  // namespace

std::set<std::string> words_in(const std::string& expression) {
  std::set<std::string> words;
  for (auto at = std::ranges::find_if(expression, is_word_character); at != expression.end();) {
    const auto end = std::find_if_not(at, expression.end(), is_word_character);
    words.insert(lower_case({at, end}));
    at = std::find_if(end, expression.end(), is_word_character);
  }
  return words;
}

void find_parameter_names(Deck& deck) {
  NameFinder finder(deck);
  for (size_t index = 0; index < deck.subcircuits.size(); ++index) finder.visit(index, 0);
}

}  // namespace cairo
