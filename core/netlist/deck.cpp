#include "core/netlist/deck.hpp"

#include <algorithm>
#include <set>

#include "core/netlist/cards.hpp"
#include "core/netlist/expression.hpp"
#include "core/netlist/hierarchy.hpp"
#include "core/netlist/parameter_names.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

constexpr size_t deepest_include = 32;
constexpr int most_includes = 10'000;

/// One name for what the dialects spell differently.
std::string keyword_of(const Card& card) {
  static const std::map<std::string, std::string> synonyms{
      {".macro", ".subckt"},     {".eom", ".ends"},        {"**.ends", ".ends"},      {".inc", ".include"},
      {".params", ".param"},     {".parameter", ".param"}, {".parameters", ".param"}, {"*.global", ".global"},
      {"*.connect", ".connect"}, {".opt", ".option"},      {".options", ".option"}};
  if (card.kind != '.' && card.kind != '*') return {};
  const std::string keyword = lower_case(card.words[0].text);
  const auto synonym = synonyms.find(keyword);
  return synonym == synonyms.end() ? keyword : synonym->second;
}

class DeckReader {
 public:
  explicit DeckReader(const ReadOptions& options) { deck_.options = options; }

  Deck read(const Source& file) {
    file_level_ = {.name = plain_name(fs::path(file->name).stem().string()), .is_file_level = true};
    deck_.dialect = dialect_of(file);
    read_file(file, {});
    for (Subcircuit& cell : deck_.subcircuits) {
      for (Card& card : cell.cards) log_.attempt([&] { order_named_pins(card); });
    }
    for (const size_t index : schematic_tops_) separate_from_bench(deck_.subcircuits[index]);
    add_file_level_cell();
    log_.throw_if_errors();
    find_parameter_names(deck_);
    return std::move(deck_);
  }

 private:
  /// With a `section`, only that part of a library is read.
  void read_file(const Source& file, const std::string& section) {
    deck_.files.push_back(file);
    std::error_code ignored;
    files_.emplace_back(fs::weakly_canonical(file->name, ignored), section);
    std::string skipping_to;
    bool is_wanted = section.empty();
    for (Card& card : read_cards(file)) {
      const std::string keyword = keyword_of(card);
      if (keyword == ".alter") break;  // What follows replaces parts of the circuit for further runs.
      if (keyword == ".control" || keyword == ".data")
        skipping_to = keyword == ".data" ? ".enddata" : ".endc";
      if (!section.empty() && (keyword == ".endl" || (keyword == ".lib" && card.words.size() == 2))) {
        is_wanted = keyword == ".lib" && equal_ignoring_case(card.words[1].text, section);
      } else if (is_wanted && skipping_to.empty()) {
        if (skim_) {
          DiagnosticLog().attempt([&] { skim_card(keyword, card); });
        } else {
          log_.attempt([&] { read_card(keyword, card); });
        }
      }
      if (keyword == skipping_to) skipping_to.clear();
    }
    files_.pop_back();
  }

  /// Takes from a library what can change a size: the parameters outside its own subcircuits.
  void skim_card(const std::string& keyword, Card& card) {
    skim_->depth += keyword == ".subckt" ? 1 : keyword == ".ends" ? -1 : 0;
    if (skim_->depth == 0 &&
        (keyword == ".param" || keyword == ".func" || keyword == ".include" || keyword == ".lib"))
      read_card(keyword, card);
  }

  void read_card(const std::string& keyword, Card& card) {
    if (keyword == ".subckt" || keyword == "**.subckt") return open_subcircuit(card, keyword[0] == '*');
    if (keyword == ".include" || keyword == ".lib") return include(card, keyword == ".lib");
    if (keyword == ".ends" && !open_.empty()) return open_.pop_back();
    if (keyword == ".param") {
      if (card.words.size() > 1)
        fail(Code::netlist_syntax, card.words[1].where, "expected name=value after .param");
      append(open_.empty() ? deck_.parameters : current().parameters, card.parameters);
    } else if (keyword == ".func") {
      const bool is_bare = card.parameters.empty() && card.words.size() == 3;
      append(open_.empty() ? deck_.parameters : current().parameters,
             is_bare ? std::vector<Parameter>{{lower_case(card.words[1].text), card.words[2].text,
                                               card.words[1].where}}
                     : card.parameters);
    } else if (keyword == ".global") {
      for (size_t i = 1; i < card.words.size(); ++i) deck_.global_nets.push_back(card.words[i].text);
    } else if (keyword == ".option") {
      const auto scale = std::ranges::find(card.parameters, "scale", &Parameter::name);
      if (scale != card.parameters.end()) deck_.scale = *scale;
      const auto order = std::ranges::find(card.parameters, "parhier", &Parameter::name);
      if (order != card.parameters.end())
        deck_.file_parameters_win = equal_ignoring_case(order->expression, "global");
    } else if (keyword == "*.scale" && card.words.size() == 2 &&
               equal_ignoring_case(card.words[1].text, "meter")) {
      deck_.scale = {"scale", "1", card.words[0].where};
    } else if (keyword == "*@cell" && file_level_.cards.empty()) {
      file_level_.name = card.words.back().text;
    } else if (keyword == "*@current") {
      if (card.words.size() > 1)
        fail(Code::netlist_syntax, card.words[1].where, "expected name=current, as in M1=2m");
      append(current().currents, card.parameters);
    } else if (keyword == ".if" || keyword == ".connect") {
      // Elaboration rejects .if, but only in a cell that is used.
      card.words[0].text = keyword;
      card.kind = '.';
      current().cards.push_back(std::move(card));
    } else if (keyword.empty() && (!open_.empty() || !is_a_title(card))) {
      current().cards.push_back(std::move(card));
    }
  }

  /// The first line of SPICE is a title, but many files start with a device all the same.
  bool is_a_title(const Card& card) const {
    const Location& where = card.words[0].where;
    if (where.offset != where.file->text.find_first_not_of(" \t\n")) return false;
    const std::string& name = card.words[0].text;
    const bool is_numbered = name.find_first_of("0123456789") != std::string::npos;
    const bool has_a_value = card.words.size() == 4 && (card.kind == 'r' || card.kind == 'c') &&
                             (is_numbered || name.size() <= 5) && parse_spice_number(card.words[3].text);
    const bool is_a_call = card.kind == 'x' && is_numbered;
    const bool has_sizes = std::ranges::any_of(
        card.parameters, [](const Parameter& p) { return p.name == "l" || p.name == "r" || p.name == "c"; });
    return !has_a_value && !is_a_call && !has_sizes;
  }

  void open_subcircuit(const Card& card, bool is_schematic_top) {
    if (card.words.size() < 2) fail(Code::netlist_syntax, card.words[0].where, ".subckt has no name");
    const Word& name = card.words[1];
    open_.push_back(deck_.subcircuits.size());
    if (is_schematic_top) schematic_tops_.push_back(open_.back());
    Subcircuit cell{.name = name.text, .where = name.where, .parameters = card.parameters};
    for (size_t i = 2; i < card.words.size(); ++i) cell.ports.push_back(card.words[i].text);
    if (!deck_.add(std::move(cell)))
      fail(Code::duplicate_name, name.where, "subcircuit '{}' is already defined at {}", name.text,
           deck_.find(name.text)->where.file_and_line());
  }

  void include(const Card& card, bool is_library) {
    if (card.words.size() < 2)
      fail(Code::netlist_syntax, card.words[0].where, "{} names no file", card.words[0].text);
    const Word& name = card.words[1];
    const fs::path path = fs::path(name.where.file->name).parent_path() / name.text;
    std::error_code ignored;
    if ((is_library || skim_) && !fs::is_regular_file(path, ignored)) return;
    if (is_library && !deck_.options.reads_libraries && !skim_) {
      deck_.has_unread_libraries = true;
      skim_ = Skim{};
      DiagnosticLog().attempt([&] { include(card, true); });
      return skim_.reset();
    }
    if (skim_ && (skim_->bytes += fs::file_size(path, ignored)) > most_bytes_skimmed) return;
    // A netlist from another machine names its models there. Inside a cell, the file might hold devices.
    const bool is_in_a_cell = !open_.empty() && std::ranges::count(schematic_tops_, open_.back()) == 0;
    if (!is_in_a_cell && !fs::exists(path, ignored))
      return deck_.warnings.push_back({Code::missing_include, name.where,
                                       fmt::format("cannot find '{}'; going on without it", name.text)});

    const std::pair part{fs::weakly_canonical(path, ignored),
                         is_library && card.words.size() > 2 ? lower_case(card.words[2].text) : ""};
    if (std::ranges::count(files_, part) > 0)
      fail(Code::netlist_syntax, name.where, "'{}' includes itself", name.text);
    if (!skim_ && open_.empty() && !included_.insert(part).second) return;
    if (files_.size() > deepest_include || ++includes_ > most_includes)
      fail(Code::limit_exceeded, name.where, "more than {} nested or {} total includes", deepest_include,
           most_includes);
    // A pipe or a device might never end.
    if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored))
      fail(Code::unreadable_file, name.where, "'{}' is not a plain file", name.text);
    const Source file = read_source(path, name.where);
    bytes_included_ += file->text.size();
    if (bytes_included_ > most_bytes_included)
      fail(Code::limit_exceeded, name.where, "the includes come to more than {} MB",
           most_bytes_included >> 20U);
    read_file(file, part.second);
  }

  /// CDL may connect an instance by name: `X1 / cell $PINS A=in Y=out`.
  void order_named_pins(Card& card) const {
    if (card.words.size() != 3 || !equal_ignoring_case(card.words[2].text, "$pins")) return;
    const Word cell = card.words[1];
    const Subcircuit* called = deck_.find(cell.text);
    if (called == nullptr)
      fail_with_hint(Code::netlist_syntax, cell.where,
                     fmt::format("$PINS needs the definition of '{}'", cell.text),
                     "include the file that holds its .subckt");
    card.words.resize(1);
    for (const std::string& port : called->ports) {
      const auto pin = std::ranges::find(card.parameters, lower_case(port), &Parameter::name);
      if (pin == card.parameters.end())
        fail(Code::netlist_syntax, cell.where, "{} leaves the pin '{}' open", card.words[0].text, port);
      card.words.push_back({pin->expression, pin->where});
      card.parameters.erase(pin);
    }
    card.words.push_back(cell);
  }

  void add_file_level_cell() {
    std::erase_if(file_level_.cards, [](const Card& card) { return card.words.size() < 3; });
    if (file_level_.cards.empty()) return;
    file_level_.where = file_level_.cards[0].words[0].where;
    for (Card& card : file_level_.cards) log_.attempt([&] { order_named_pins(card); });
    separate_from_bench(file_level_);
    while (deck_.find(file_level_.name) != nullptr) file_level_.name += "_top";
    deck_.add(std::move(file_level_));
  }

  static void append(std::vector<Parameter>& to, const std::vector<Parameter>& more) {
    to.insert(to.end(), more.begin(), more.end());
  }
  Subcircuit& current() { return open_.empty() ? file_level_ : deck_.subcircuits[open_.back()]; }

  static constexpr size_t most_bytes_included = size_t{256} << 20U;
  static constexpr size_t most_bytes_skimmed = size_t{1} << 20U;

  struct Skim {
    size_t bytes = 0;
    int depth = 0;  ///< Of subcircuits.
  };
  std::optional<Skim> skim_;

  Deck deck_;
  Subcircuit file_level_;
  DiagnosticLog log_;
  std::vector<size_t> open_;
  std::vector<size_t> schematic_tops_;                   ///< Those whose header xschem commented out.
  std::vector<std::pair<fs::path, std::string>> files_;  ///< Being read, each with its section.
  std::set<std::pair<fs::path, std::string>> included_;
  int includes_ = 0;
  size_t bytes_included_ = 0;
};

}  // namespace

const Subcircuit* Deck::find(std::string_view subcircuit) const {
  const auto found = index_.find(lower_case(subcircuit));
  return found == index_.end() ? nullptr : &subcircuits[found->second];
}

bool Deck::add(Subcircuit subcircuit) {
  subcircuits.push_back(std::move(subcircuit));
  return index_.try_emplace(lower_case(subcircuits.back().name), subcircuits.size() - 1).second;
}

Deck read_deck(const Source& file, const ReadOptions& options) { return DeckReader(options).read(file); }

}  // namespace cairo
