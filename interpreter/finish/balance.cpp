// A tab carries no current, so it adds capacitance and leaves the resistances as they are. Its length is
// found by the secant method on the extracted layout, and so does not depend on how the extractor works.
#include "interpreter/finish/balance.hpp"

#include <algorithm>
#include <map>

#include "interpreter/finish/tab_rooms.hpp"

namespace cairo {
namespace {

/// A pair within the first needs nothing. Beyond the second, the cause is in the template, and a tab would
/// hide it from the report.
constexpr double tolerated_imbalance = 0.004;
constexpr double largest_imbalance = 0.05;
constexpr int most_rounds = 5;
/// Only the first step relies on it.
constexpr double typical_ff_per_um = 0.09;

struct Pair {
  const Occurrence* owner;  ///< Its cell takes the tabs.
  NetId left;               ///< In the owner.
  NetId right;
  std::array<std::vector<Tab>, 2> rooms;  ///< On the left net, and on the right.
  double length_um = 0;  ///< Of the tabs: positive on the right net, and negative on the left.
  double ff_per_um = typical_ff_per_um;

  double excess_ff(const Parasitics& nets) const {
    return nets[owner->flat(left)].total_ff() - nets[owner->flat(right)].total_ff();
  }
  double imbalance_in(const Parasitics& nets) const {
    return imbalance(nets[owner->flat(left)], nets[owner->flat(right)]);
  }
};

/// Each at the highest module that declares it. A tab in a cell with several uses would suit only one of
/// them.
std::vector<Pair> symmetric_pairs(const Assembly& assembly, const FlatLayout& flat) {
  std::map<const Cell*, int> uses;
  for (const Occurrence& occurrence : flat.occurrences) ++uses[occurrence.cell];
  std::vector<Pair> pairs;
  ByNet<bool> is_taken(flat.nets.size());
  for (const Occurrence& occurrence : flat.occurrences) {
    const Module* module = assembly.modules[CellId(occurrence.cell - assembly.layout.cells.data())];
    if (module == nullptr || uses[occurrence.cell] > 1) continue;
    for (const NetId left : module->intents.ids()) {
      if (!module->is_paired(left) || !module->intent(left).on_left) continue;
      const NetId right = module->intent(left).mirror;
      if (is_taken[occurrence.flat(left)] || is_taken[occurrence.flat(right)]) continue;
      is_taken[occurrence.flat(left)] = is_taken[occurrence.flat(right)] = true;
      pairs.push_back({&occurrence, left, right});
    }
  }
  return pairs;
}

class Balancer {
 public:
  Balancer(Assembly& assembly, const FlatLayout& flat, const Technology& tech, std::vector<Pair> pairs)
      : assembly_(assembly),
        flat_(flat),
        tech_(tech),
        pairs_(std::move(pairs)),
        rooms_(assembly, flat, tech) {
    for (const Pair& pair : pairs_) bare_shapes_[pair.owner->cell] = pair.owner->cell->shapes.size();
  }

  void run(Parasitics& best) {
    std::vector<Pair> best_pairs = pairs_;
    Parasitics latest = best;
    for (int round = 0; round < most_rounds && cost(best) > 0; ++round) {
      const std::vector<Pair> before = pairs_;
      for (Pair& pair : pairs_) {
        if (needs_tabs(pair, latest)) lengthen(pair, pair.excess_ff(latest) / pair.ff_per_um);
      }
      draw(pairs_);
      Parasitics next = extract(flat_, tech_, assembly_.substrate);
      for (size_t i = 0; i < pairs_.size(); ++i) {
        const double step_um = pairs_[i].length_um - before[i].length_um;
        if (step_um == 0) continue;
        const double slope = (pairs_[i].excess_ff(latest) - pairs_[i].excess_ff(next)) / step_um;
        pairs_[i].ff_per_um = std::clamp(slope, typical_ff_per_um / 5, 5 * typical_ff_per_um);
      }
      latest = std::move(next);
      if (cost(latest) >= cost(best)) continue;
      best = latest;
      best_pairs = pairs_;
    }
    draw(best_pairs);
  }

  static bool needs_tabs(const Pair& pair, const Parasitics& nets) {
    const double found = pair.imbalance_in(nets);
    return found > tolerated_imbalance && (found < largest_imbalance || pair.length_um != 0);
  }

 private:
  double cost(const Parasitics& nets) const {
    double sum = 0;
    for (const Pair& pair : pairs_) sum += needs_tabs(pair, nets) ? pair.imbalance_in(nets) : 0;
    return sum;
  }

  Length length_of(const Pair& pair) const {
    return round_to(Length::from_um(std::abs(pair.length_um)), tech_.grid);
  }

  void lengthen(Pair& pair, double step_um) {
    pair.length_um += step_um;
    const bool on_right = pair.length_um > 0;
    std::vector<Tab>& tabs = pair.rooms.at(on_right ? 1 : 0);
    Length room;
    for (const Tab& tab : tabs) room += tab.longest;
    while (room < length_of(pair)) {
      const std::optional<Tab> tab =
          rooms_.take(*pair.owner, on_right ? pair.right : pair.left, length_of(pair) - room);
      if (!tab) break;
      room += tabs.emplace_back(*tab).longest;
    }
    pair.length_um = std::clamp(pair.length_um, -room.um(), room.um());
  }

  Cell& cell_of(const Cell* cell) {
    return assembly_.layout.cells[CellId(cell - assembly_.layout.cells.data())];
  }

  void draw(const std::vector<Pair>& pairs) {
    for (const auto& [cell, count] : bare_shapes_) cell_of(cell).shapes.resize(count);
    for (const Pair& pair : pairs) {
      const bool on_right = pair.length_um > 0;
      Length left_over = length_of(pair);
      for (const Tab& tab : pair.rooms.at(on_right ? 1 : 0)) {
        const Length length = min(left_over, tab.longest);
        if (length == 0) break;
        left_over -= length;
        cell_of(pair.owner->cell)
            .add(Shape{tab.layer, pair.owner->transform.inverse()(tab.box(length)),
                       on_right ? pair.right : pair.left});
      }
    }
  }

  Assembly& assembly_;
  const FlatLayout& flat_;
  const Technology& tech_;
  std::vector<Pair> pairs_;
  TabRooms rooms_;
  std::map<const Cell*, size_t> bare_shapes_;  ///< How many each owner had at the start.
};

}  // namespace

void balance_mirrored_nets(Assembly& assembly, const FlatLayout& flat, const Technology& tech,
                           Parasitics& parasitics) {
  std::vector<Pair> pairs = symmetric_pairs(assembly, flat);
  if (std::ranges::any_of(pairs, [&](const Pair& pair) { return Balancer::needs_tabs(pair, parasitics); }))
    Balancer(assembly, flat, tech, std::move(pairs)).run(parasitics);
}

}  // namespace cairo
