// Simulated annealing after Lin, Lin, Chiu, Huang and Chang (2012). Their annealer keeps every cell opposite
// one of its own, or of one partner. This one does so in most moves only, since the best placements of small
// and odd capacitors are not quite symmetric.
#include <algorithm>
#include <cmath>

#include "core/numeric/random.hpp"
#include "generators/capacitor_array/scorer.hpp"

namespace cairo {
namespace {

/// Up to this many cells, a matrix has many deep minima, so it gets several short runs.
constexpr size_t small_matrix = 64;
constexpr size_t runs_for_a_small_matrix = 10;
/// Moves in one run. The work is counted, not timed, so that the result does not depend on the machine's
/// speed.
constexpr size_t small_moves_per_pair = 400;
constexpr size_t most_small_moves = 270'000;
constexpr size_t large_moves_per_cell = 2200;
constexpr size_t least_large_moves = 1'500'000;
constexpr size_t most_large_moves = 10'000'000;

/// Temperatures, in the scorer's units. One swap changes less of a large matrix, so that ends colder.
constexpr double hot = 1e-3;
constexpr double cold_for_a_small_matrix = 2e-4;
/// The share of its weight that mismatch has in the first stage.
constexpr double first_mismatch_share = 0.15;
/// The closing quench takes this part of the moves, from a tenth to a hundredth of the last temperature.
constexpr size_t quench_divisor = 20;

/// A near swap goes at most this many rows and columns.
constexpr size_t near_reach = 2;
/// The second swap of a move. Each entry is equally likely.
enum class Partner { opposite, keeps_centroid, carries_fraction, none };
constexpr std::array partner_mix{
    Partner::opposite,       Partner::opposite,         Partner::opposite, Partner::opposite,
    Partner::keeps_centroid, Partner::carries_fraction, Partner::none,     Partner::none};

class Annealer {
 public:
  Annealer(const MatrixProblem& problem, const Matrix& start, SeededRandom& random)
      : columns_(static_cast<size_t>(problem.columns)),
        random_(random),
        scorer_(problem, start),
        cells_of_(problem.ratios.size() + 1),
        position_(start.size()) {
    for (size_t cell = 0; cell < start.size(); ++cell) {
      position_[cell] = cells_of(start[cell]).size();
      cells_of(start[cell]).push_back(cell);
      if (start[cell].is_fraction) fractions_.push_back(cell);
    }
  }

  Matrix cool(size_t moves, double from, double to) {
    const double cooling = std::pow(to / from, 1 / static_cast<double>(moves));
    for (double temperature = from; moves-- > 0; temperature *= cooling) {
      if (!propose() || !keeps_fractions_merged()) continue;
      if (scorer_.try_changes(changes_, scorer_.cost() - temperature * std::log(1 - random_.fraction())))
        note_swaps();
    }
    return matrix();
  }

 private:
  const Matrix& matrix() const { return scorer_.matrix(); }
  std::vector<size_t>& cells_of(const MatrixCell& content) {
    return cells_of_[content.capacitor == MatrixCell::dummy ? 0 : static_cast<size_t>(content.capacitor) + 1];
  }

  /// Half of the time every capacitor is as likely, or the small ones, which matter most, would seldom move.
  size_t any_cell() {
    if (random_.below(2) == 0) return random_.below(matrix().size());
    const std::vector<size_t>& cells = cells_of_[1 + random_.below(cells_of_.size() - 1)];
    return cells[random_.below(cells.size())];
  }

  /// Past the matrix's end if it falls outside.
  size_t near(size_t cell) {
    const size_t column = cell % columns_ + random_.below(2 * near_reach + 1) - near_reach;
    return column < columns_
               ? (cell / columns_ + random_.below(2 * near_reach + 1) - near_reach) * columns_ + column
               : matrix().size();
  }

  void add_swap(size_t a, size_t b) {
    const auto is_taken = [&](size_t cell) {
      return cell >= matrix().size() || std::ranges::count(changes_, cell, &MatrixScorer::Change::cell) > 0;
    };
    if (is_taken(a) || is_taken(b) || matrix()[a] == matrix()[b]) return;
    changes_.push_back({a, matrix()[b]});
    changes_.push_back({b, matrix()[a]});
  }

  bool propose() {
    changes_.clear();
    const size_t last = matrix().size() - 1;
    const size_t a = any_cell();
    const size_t b = random_.below(2) == 0 ? near(a) : any_cell();
    add_swap(a, b);
    if (changes_.empty()) return false;
    const Partner partner = partner_mix.at(random_.below(partner_mix.size()));
    if (partner == Partner::opposite) {
      add_swap(last - a, last - b);
    } else if (partner == Partner::keeps_centroid) {
      // Another cell of the capacitor steps the opposite way, so its centroid stays.
      const std::vector<size_t>& cells = cells_of(matrix()[a]);
      const size_t other = cells[random_.below(cells.size())];
      add_swap(other, other + a - b);
    } else if (partner == Partner::carries_fraction && !fractions_.empty()) {
      const size_t step = random_.below(2) == 0 ? columns_ : -columns_;
      add_swap(a + step, random_.below(2) == 0 ? b + step : b - step);
    }
    return true;
  }

  MatrixCell after_changes(size_t cell) const {
    const auto change = std::ranges::find(changes_, cell, &MatrixScorer::Change::cell);
    return change != changes_.end() ? change->to : cell < matrix().size() ? matrix()[cell] : MatrixCell{};
  }

  /// Changes come in twos, each giving a cell the other's content.
  size_t moved_to(size_t cell) const {
    const auto index = static_cast<size_t>(std::ranges::find(changes_, cell, &MatrixScorer::Change::cell) -
                                           changes_.begin());
    return index < changes_.size() ? changes_[index ^ 1U].cell : cell;
  }

  bool keeps_fractions_merged() const {
    return std::ranges::all_of(fractions_, [&](size_t from) {
      const MatrixCell whole{matrix()[from].capacitor};
      const size_t cell = moved_to(from);
      return after_changes(cell - columns_) == whole || after_changes(cell + columns_) == whole;
    });
  }

  void note_swaps() {
    for (size_t& cell : fractions_) cell = moved_to(cell);
    for (size_t i = 0; i < changes_.size(); i += 2) {
      std::swap(position_[changes_[i].cell], position_[changes_[i + 1].cell]);
      for (const size_t cell : {changes_[i].cell, changes_[i + 1].cell})
        cells_of(matrix()[cell])[position_[cell]] = cell;
    }
  }

  size_t columns_;
  SeededRandom& random_;
  MatrixScorer scorer_;
  std::vector<std::vector<size_t>> cells_of_;  ///< The dummies first.
  std::vector<size_t> position_;               ///< By cell, in its capacitor's list.
  std::vector<size_t> fractions_;
  std::vector<MatrixScorer::Change> changes_;
};

/// Mismatch counts little at first, so that the capacitors mingle before their centroids are pinned. Each
/// stage starts its running sums afresh, so that rounding does not pile up.
Matrix anneal(const MatrixProblem& problem, Matrix matrix, size_t moves, SeededRandom& random) {
  constexpr int stages = 8;
  const double cold =
      problem.size() <= small_matrix ? cold_for_a_small_matrix : hot / static_cast<double>(problem.size());
  const auto temperature = [&](int stage) { return hot * std::pow(cold / hot, 1.0 * stage / stages); };
  for (int stage = 0; stage < stages; ++stage) {
    MatrixProblem eased = problem;
    eased.mismatch_weight *= std::pow(first_mismatch_share, std::max(0.0, 1 - stage / (stages - 2.0)));
    matrix = Annealer(eased, matrix, random).cool(moves / stages, temperature(stage), temperature(stage + 1));
  }
  return Annealer(problem, matrix, random).cool(moves / quench_divisor, cold / 10, cold / 100);
}

}  // namespace

Matrix place_matrix(const MatrixProblem& problem) {
  const Matrix start = pair_sequence(problem);
  Matrix best = start;
  if (problem.ratios.size() < 2) return best;

  const size_t cells = problem.size();
  const size_t runs = cells <= small_matrix ? runs_for_a_small_matrix : 1;
  const size_t moves = cells <= small_matrix
                           ? std::min(most_small_moves, small_moves_per_pair * cells * cells)
                           : std::clamp(large_moves_per_cell * cells, least_large_moves, most_large_moves);
  SeededRandom random(problem.seed);
  double least = MatrixScorer(problem, start).cost();
  for (size_t run = 0; run < runs; ++run) {
    Matrix matrix = anneal(problem, start, moves, random);
    const double cost = MatrixScorer(problem, matrix).cost();
    if (cost >= least) continue;
    least = cost;
    best = std::move(matrix);
  }
  return best;
}

}  // namespace cairo
