#include "core/netlist/hierarchy.hpp"

#include <algorithm>
#include <set>

#include <functional>
#include "core/netlist/expression.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr size_t deepest_hierarchy = 64;
constexpr size_t most_devices = 1'000'000;

bool is_ground(const std::string& net) { return net == "0" || equal_ignoring_case(net, "gnd"); }

bool is_source(const Card& card) {
  return std::string_view("vibefghksw").find(card.kind) != std::string_view::npos && card.words.size() >= 3 &&
         !is_ammeter(card);
}

bool is_transistor(const Card& card) {
  return card.kind == 'm' || (card.kind == 'x' && card.words.size() == 6 &&
                              std::ranges::count(card.parameters, "l", &Parameter::name) > 0);
}

/// Such as net12, N003 or 7.
bool is_made_up(const std::string& net) {
  const std::string lower = lower_case(net);
  const std::string stem = lower.substr(0, lower.find_last_not_of("0123456789") + 1);
  const size_t digits = lower.size() - stem.size();
  return (digits > 0 &&
          (stem == "net" || stem == "_net" || stem == "#net" || stem == "$" || stem == "$n_")) ||
         (stem == "n" && digits >= 3) || (stem.empty() && net != "0");
}

bool is_a_bench(const Deck& deck, const Subcircuit& cell) {
  const auto calls =
      std::ranges::count_if(cell.cards, [&](const Card& card) { return callee(deck, card) != nullptr; });
  const bool has_sources = !cell.bench.empty() || std::ranges::any_of(cell.cards, is_source);
  if (cell.is_file_level && deck.subcircuits.size() > 1 &&
      (has_sources ? calls > 0 : calls <= 1 && std::ranges::none_of(cell.cards, is_transistor)))
    return true;
  return has_sources && (calls > 0 || cell.cards.empty()) && std::ranges::none_of(cell.cards, is_transistor);
}

class HierarchyChecker {
 public:
  explicit HierarchyChecker(const Deck& deck) : deck_(deck) {}

  struct Extent {
    size_t devices = 0;
    size_t depth = 1;
  };

  Extent measure(const Subcircuit& cell) {
    if (const auto known = extents_.find(&cell); known != extents_.end()) return known->second;
    path_.push_back(cell.name);
    Extent extent;
    for (const Card& card : cell.cards) {
      const Subcircuit* called = callee(deck_, card);
      const Location& where = card.words[0].where;
      if (called != nullptr && std::ranges::count(path_, called->name) > 0) {
        fail_with_hint(
            Code::netlist_syntax, where,
            fmt::format("'{}' calls itself: {} > {}", called->name, joined(path_, " > "), called->name),
            "a cell cannot hold a copy of itself");
      }
      const Extent inner = called == nullptr                  ? Extent{1, 0}
                           : path_.size() < deepest_hierarchy ? measure(*called)
                                                              : Extent{};
      extent = {extent.devices + std::max<size_t>(1, inner.devices), std::max(extent.depth, inner.depth + 1)};
      if (path_.size() + inner.depth > deepest_hierarchy)
        fail(Code::limit_exceeded, where, "subcircuits are nested more than {} deep", deepest_hierarchy);
      if (extent.devices > most_devices)
        fail(Code::limit_exceeded, where, "'{}' holds more than {} devices in all", cell.name, most_devices);
    }
    path_.pop_back();
    return extents_[&cell] = extent;
  }

 private:
  const Deck& deck_;
  std::vector<std::string> path_;
  std::map<const Subcircuit*, Extent> extents_;
};

}  // namespace

const Subcircuit* callee(const Deck& deck, const Card& card) {
  return card.kind == 'x' && card.words.size() > 1 ? deck.find(card.words.back().text) : nullptr;
}

bool is_ammeter(const Card& card) {
  const size_t count = card.words.size();
  if (card.kind != 'v' || !card.parameters.empty() ||
      (count != 4 && (count != 5 || !equal_ignoring_case(card.words[3].text, "dc"))))
    return false;
  return parse_spice_number(card.words.back().text) == 0.0 && !is_ground(card.words[1].text) &&
         !is_ground(card.words[2].text);
}

void separate_from_bench(Subcircuit& top) {
  std::set<std::string> driven;
  for (const Card& card : top.cards) {
    if (!is_source(card)) continue;
    top.bench.push_back(card.words[0]);
    driven.insert({lower_case(card.words[1].text), lower_case(card.words[2].text)});
  }
  std::erase_if(top.cards, is_source);
  const bool lists_ports = !top.ports.empty();
  std::set<std::string> seen;
  for (const std::string& port : top.ports) seen.insert(lower_case(port));
  for (const Card& card : top.cards) {
    if (card.kind == '.' || card.kind == 'v') continue;
    for (size_t i = 1; i < card.words.size() && (i < 3 || i + 1 < card.words.size()); ++i) {
      const std::string& net = card.words[i].text;
      const bool is_port = driven.contains(lower_case(net)) || (!lists_ports && !is_made_up(net));
      if (is_port && net != "0" && seen.insert(lower_case(net)).second) top.ports.push_back(net);
    }
  }
}

std::vector<const Subcircuit*> top_cells(const Deck& deck) {
  std::set<const Subcircuit*> left_out;
  std::set<const Subcircuit*> under_test;
  for (const Subcircuit& cell : deck.subcircuits) {
    const bool is_bench = is_a_bench(deck, cell);
    if (is_bench) left_out.insert(&cell);
    for (const Card& card : cell.cards) {
      if (callee(deck, card) != &cell) (is_bench ? under_test : left_out).insert(callee(deck, card));
    }
  }
  std::vector<const Subcircuit*> tops;
  for (const Subcircuit& cell : deck.subcircuits) {
    if (!left_out.contains(&cell)) tops.push_back(&cell);
  }
  // Libraries bring cells that nothing uses.
  const auto narrow_to = [&](auto&& is_wanted) {
    if (std::ranges::any_of(tops, is_wanted)) std::erase_if(tops, std::not_fn(is_wanted));
  };
  narrow_to([&](const Subcircuit* cell) { return under_test.contains(cell); });
  narrow_to([&](const Subcircuit* cell) { return cell->where.file == deck.files[0]; });
  return tops;
}

void check_hierarchy(const Deck& deck, const Subcircuit& top) { HierarchyChecker(deck).measure(top); }

}  // namespace cairo
