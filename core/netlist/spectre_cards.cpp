// Spectre's own language. What a statement is follows from its master, not from its first letter.
#include <algorithm>
#include <map>
#include <set>

#include "core/netlist/card_text.hpp"
#include "core/netlist/cards.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// Spectre's scale factors depend on case.
std::string spice_number(std::string_view digits, std::string_view suffix) {
  static const std::map<char, std::string> differing{{'M', "meg"}, {'P', "e15"}, {'a', "e-18"}, {'c', "e-2"},
                                                     {'F', ""},    {'N', ""},    {'U', ""}};
  const auto found = suffix.empty() ? differing.end() : differing.find(suffix[0]);
  return fmt::format("{}{}", digits, found == differing.end() ? suffix : found->second);
}

std::vector<CardText> join_statements(const Source& file, std::string_view text) {
  constexpr std::string_view cell_name = "// Cell name:";
  std::vector<CardText> texts;
  bool runs_on = false;
  bool in_comment = false;
  for (std::string_view line : lines_of(text)) {
    in_comment = in_comment || line.starts_with("/*");
    if (in_comment) {
      in_comment = line.find("*/") == std::string_view::npos;
      continue;
    }
    const bool is_note = line.starts_with(cell_name) || line.starts_with("*@current");
    if (!is_note) line = trimmed(line.substr(0, line.starts_with('*') ? 0 : line.find("//")));
    if (line.empty()) continue;
    if (line.starts_with('+') && !texts.empty()) {
      line.remove_prefix(1);
    } else if (!runs_on) {
      texts.emplace_back();
    }
    runs_on = line.ends_with('\\');
    texts.back().append(line.substr(0, line.size() - (runs_on ? 1 : 0)), file);
  }
  return texts;
}

class SpectreReader {
 public:
  std::vector<Card> read(const Source& file, std::string_view text) {
    for (CardText& statement : join_statements(file, text)) {
      // The brackets round the nets come before any assignment.
      const auto assignments = std::ranges::find(statement.text, '=');
      std::replace_if(
          statement.text.begin(), assignments, [](char c) { return c == '(' || c == ')'; }, ' ');
      Card card = card_of(words_of(statement, file));
      for (Word& word : card.words) std::erase(word.text, '\\');
      if (card.words.empty() || card.words[0].text.empty()) continue;
      for (Parameter& parameter : card.parameters)
        parameter.expression = with_numbers_rewritten(parameter.expression, spice_number);
      if (translate(card)) cards_.push_back(std::move(card));
    }
    return std::move(cards_);
  }

 private:
  static bool become(Card& card, const char* keyword) {
    card.words[0].text = keyword;
    card.kind = keyword[0];
    return true;
  }

  /// Returns false for a statement that says nothing about the circuit.
  bool translate(Card& card) {
    static const std::map<std::string, const char*> keywords{
        {"subckt", ".subckt"},   {"ends", ".ends"}, {"parameters", ".param"}, {"global", ".global"},
        {"include", ".include"}, {"if", ".if"},     {"endsection", ".endl"},  {"section", ".lib"}};
    if (card.words[0].text == "inline" && card.words.size() > 1) card.words.erase(card.words.begin());
    const std::string first = card.words[0].text;
    if (first == "subckt" || first == "ends") spellings_.clear();
    if (first == "//") {
      card.words = {card.words[0], card.words.back()};
      return become(card, "*@cell");
    }
    if (first == "include" && !card.parameters.empty() && card.words.size() == 2) {
      card.words.push_back({card.parameters[0].expression, card.parameters[0].where});
      return become(card, ".lib");
    }
    if (const auto keyword = keywords.find(first); keyword != keywords.end())
      return become(card, keyword->second);
    return card.kind == '*' || (card.words.size() > 1 && translate_instance(card));
  }

  bool translate_instance(Card& card) {
    static const std::map<std::string, char> primitives{
        {"resistor", 'r'}, {"capacitor", 'c'}, {"inductor", 'l'}, {"vsource", 'v'}, {"isource", 'i'},
        {"iprobe", 'v'},   {"vcvs", 'e'},      {"vccs", 'g'},     {"ccvs", 'h'},    {"cccs", 'f'},
        {"bsource", 'b'},  {"port", 'v'},      {"relay", 's'}};
    static const std::set<std::string> controls{"model",      "save",         "ic",   "nodeset",   "library",
                                                "endlibrary", "ahdl_include", "real", "statistics"};
    static const std::set<std::string> analyses{"noise", "xf",  "pss", "pnoise", "pac",
                                                "pxf",   "stb", "sp",  "pz",     "hb"};
    const std::string master = card.words.back().text;
    if (master == "options") return become(card, ".option");
    if (card.words.size() < 3 || controls.contains(card.words[0].text) || analyses.contains(master))
      return false;
    for (size_t i = 1; i + 1 < card.words.size(); ++i) require_one_spelling(card.words[i]);
    const auto primitive = primitives.find(master);
    card.kind = primitive == primitives.end() ? 'x' : primitive->second;
    if (card.kind == 'r' || card.kind == 'c') card.words.pop_back();
    if (master == "iprobe") card.words.back().text = "0";
    return true;
  }

  /// Spectre keeps such nets apart, but no other tool in the flow would.
  void require_one_spelling(const Word& net) {
    const std::string& first = spellings_.try_emplace(lower_case(net.text), net.text).first->second;
    if (first == net.text) return;
    fail_with_hint(Code::duplicate_name, net.where,
                   fmt::format("the nets '{}' and '{}' differ only in letter case", first, net.text),
                   "rename one, since SPICE, LVS and GDSII tools would join them");
  }

  std::vector<Card> cards_;
  std::map<std::string, std::string> spellings_;
};

}  // namespace

std::vector<Card> read_spectre_cards(const Source& file, std::string_view text) {
  return SpectreReader().read(file, text);
}

}  // namespace cairo
