#include "generators/mirror/motifs.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

namespace cairo {
namespace {

/// Branch and bound, with the fewest dummies tried first.
struct Search {
  const std::vector<int>& fingers;
  std::vector<int> singles;
  std::vector<int> best;
  double best_cost = std::numeric_limits<double>::infinity();
  int best_dummies = 0;
  int steps_left = 100'000;

  void extend(double cost, int dummies, bool one_is_all_singles) {
    constexpr double tie = 1e-9;
    if (cost > best_cost + tie || (cost > best_cost - tie && dummies >= best_dummies)) return;
    const size_t output = singles.size();
    if (output == fingers.size()) {
      best = singles;
      best_cost = cost;
      best_dummies = dummies;
      return;
    }
    const int n = fingers[output];
    for (int d = n % 2; d <= n && (steps_left-- > 0 || best.empty()); d += 2) {
      if (d == n && n > 1 && one_is_all_singles) break;
      double added = 0;
      for (size_t other = 0; other < output; ++other)
        added += std::abs(1.0 * d / n - 1.0 * singles[other] / fingers[other]);
      singles.push_back(d);
      extend(cost + added, dummies + d, one_is_all_singles || d == n);
      singles.pop_back();
    }
  }
};

}  // namespace

std::vector<int> single_counts(const std::vector<int>& fingers) {
  Search search{fingers};
  search.extend(0, 0, std::ranges::count(fingers, 1) > 0);
  return search.best;
}

std::vector<Motif> arrange_motifs(const std::vector<int>& fingers, const std::vector<int>& singles) {
  std::deque<Motif> row;
  std::vector<std::vector<Motif>> waiting;
  for (size_t i = 0; i < fingers.size(); ++i) {
    const int output = static_cast<int>(i);
    int ones = singles[i];
    int twos = (fingers[i] - ones) / 2;
    if ((ones + twos) % 2 == 1) {
      const bool single = ones % 2 == 1;
      row.push_back({output, single});
      --(single ? ones : twos);
    }
    std::vector<Motif>& motifs = waiting.emplace_back(static_cast<size_t>(ones), Motif{output, true});
    motifs.insert(motifs.end(), static_cast<size_t>(twos), Motif{output, false});
  }
  for (size_t dealt = 0, before = row.size() + 1; row.size() != before; dealt += 2) {
    before = row.size();
    for (const std::vector<Motif>& motifs : waiting) {
      if (dealt >= motifs.size()) continue;
      row.push_front(motifs[dealt]);
      row.push_back(motifs[dealt + 1]);
    }
  }
  return {row.begin(), row.end()};
}

std::vector<Motif> padded(std::vector<Motif> motifs, size_t rows) {
  const size_t missing = (rows - motifs.size() % rows) % rows;
  const Motif filler{Motif::filler};
  motifs.insert(motifs.begin() + static_cast<ptrdiff_t>(motifs.size() / 2), missing % 2, filler);
  motifs.insert(motifs.begin(), missing / 2, filler);
  motifs.insert(motifs.end(), missing / 2, filler);
  return motifs;
}

}  // namespace cairo
