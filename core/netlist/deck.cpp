#include "core/netlist/deck.hpp"

#include <algorithm>
#include <set>

#include "core/netlist/cards.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

constexpr size_t deepest_include = 32;
constexpr int most_includes = 10'000;

class DeckReader {
 public:
  Deck read(const Source& file) {
    read_file(file);
    log_.throw_if_errors();
    return std::move(deck_);
  }

 private:
  void read_file(const Source& file) {
    deck_.files.push_back(file);
    std::error_code ignored;
    files_.push_back(fs::weakly_canonical(file->name, ignored));
    bool in_control_block = false;
    for (Card& card : read_cards(file)) {
      const std::string keyword = lower_case(card.words[0].text);
      if (keyword == ".control" || keyword == ".endc") in_control_block = keyword == ".control";
      if (!in_control_block) log_.attempt([&] { read_card(keyword, card); });
    }
    files_.pop_back();
  }

  void read_card(const std::string& keyword, Card& card) {
    if (keyword == ".subckt") return open_subcircuit(card);
    if (keyword == ".include" || keyword == ".inc") return include(card);
    if (keyword == ".ends" && !open_.empty()) return open_.pop_back();
    if (keyword == ".param") {
      if (card.words.size() > 1)
        fail(Code::netlist_syntax, card.words[1].where, "expected name=value after .param");
      return append(open_.empty() ? deck_.parameters : current().parameters, card.parameters);
    }
    if (keyword == ".global") {
      for (size_t i = 1; i < card.words.size(); ++i) deck_.global_nets.push_back(card.words[i].text);
    } else if (keyword.starts_with(".opt")) {
      const auto scale = std::ranges::find(card.parameters, "scale", &Parameter::name);
      if (scale != card.parameters.end()) deck_.scale = *scale;
    } else if (open_.empty()) {
      return;  // A title or a test bench.
    } else if (keyword == "*@current") {
      if (card.words.size() > 1)
        fail(Code::netlist_syntax, card.words[1].where, "expected name=current, as in M1=2m");
      append(current().currents, card.parameters);
    } else if (keyword == ".if" || keyword[0] != '.') {
      current().cards.push_back(
          std::move(card));  // Elaboration rejects .if, but only in a cell that is used.
    }
  }

  void open_subcircuit(const Card& card) {
    if (card.words.size() < 2) fail(Code::netlist_syntax, card.words[0].where, ".subckt has no name");
    const Word& name = card.words[1];
    const Subcircuit* earlier = deck_.find(name.text);
    const std::string earlier_place = earlier != nullptr ? earlier->where.file_and_line() : "";
    open_.push_back(deck_.subcircuits.size());
    deck_.subcircuits.push_back({.name = name.text, .where = name.where, .parameters = card.parameters});
    for (size_t i = 2; i < card.words.size(); ++i) current().ports.push_back(card.words[i].text);
    if (!earlier_place.empty()) {
      fail(Code::duplicate_name, name.where, "subcircuit '{}' is already defined at {}", name.text,
           earlier_place);
    }
  }

  void include(const Card& card) {
    if (card.words.size() < 2) fail(Code::netlist_syntax, card.words[0].where, ".include names no file");
    const Word& name = card.words[1];
    const fs::path path = fs::path(name.where.file->name).parent_path() / name.text;
    std::error_code ignored;
    const fs::path canonical = fs::weakly_canonical(path, ignored);
    if (std::ranges::count(files_, canonical) > 0)
      fail(Code::netlist_syntax, name.where, "'{}' includes itself", name.text);
    if (files_.size() > deepest_include || ++includes_ > most_includes) {
      fail(Code::limit_exceeded, name.where, "more than {} nested or {} total includes", deepest_include,
           most_includes);
    }
    read_file(read_source(path, name.where));
  }

  static void append(std::vector<Parameter>& to, const std::vector<Parameter>& more) {
    to.insert(to.end(), more.begin(), more.end());
  }

  Subcircuit& current() { return deck_.subcircuits[open_.back()]; }

  Deck deck_;
  DiagnosticLog log_;
  std::vector<size_t> open_;
  std::vector<fs::path> files_;
  int includes_ = 0;
};

const Subcircuit* callee(const Deck& deck, const Card& card) {
  return lower_case(card.words[0].text)[0] == 'x' ? deck.find(card.words.back().text) : nullptr;
}

std::string assignments(const std::vector<Parameter>& parameters) {
  std::string text;
  for (const Parameter& parameter : parameters)
    text += fmt::format(" {}={{{}}}", parameter.name, parameter.expression);
  return text;
}

}  // namespace

const Subcircuit* Deck::find(std::string_view subcircuit) const {
  const auto found = std::ranges::find_if(
      subcircuits, [&](const Subcircuit& s) { return equal_ignoring_case(s.name, subcircuit); });
  return found == subcircuits.end() ? nullptr : &*found;
}

std::vector<const Subcircuit*> Deck::top_cells() const {
  std::set<const Subcircuit*> called;
  for (const Subcircuit& subcircuit : subcircuits) {
    for (const Card& card : subcircuit.cards) called.insert(callee(*this, card));
  }
  std::vector<const Subcircuit*> tops;
  for (const Subcircuit& subcircuit : subcircuits) {
    if (!called.contains(&subcircuit)) tops.push_back(&subcircuit);
  }
  return tops;
}

std::string Deck::text_of(const Subcircuit& subcircuit) const {
  std::vector<const Subcircuit*> needed{&subcircuit};
  std::string text;
  for (size_t i = 0; i < needed.size(); ++i) {
    const Subcircuit& cell = *needed[i];
    text +=
        fmt::format(".subckt {} {}{}\n", cell.name, joined(cell.ports, " "), assignments(cell.parameters));
    for (const Card& card : cell.cards) {
      for (const Word& word : card.words) text += (&word == card.words.data() ? "" : " ") + word.text;
      text += assignments(card.parameters) + "\n";
      const Subcircuit* called = callee(*this, card);
      if (called != nullptr && std::ranges::count(needed, called) == 0) needed.push_back(called);
    }
    text += ".ends\n";
  }
  return text;
}

Deck read_deck(const Source& file) { return DeckReader().read(file); }

}  // namespace cairo
