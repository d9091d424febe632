#include "generators/capacitor_array/capacitor_array.hpp"

#include <algorithm>

#include "generators/capacitor_array/frame.hpp"
#include "generators/capacitor_array/matrix_cache.hpp"
#include "generators/common/covers.hpp"

namespace cairo {
namespace {

class CapacitorArray : public Generator {
 public:
  explicit CapacitorArray(Request request) : Generator(std::move(request)), units_(choose_units(request_)) {
    const double most = *std::ranges::max_element(units_.ratios);
    if (most > most_matrix_cells || cells_for(units_.ratios) > most_matrix_cells)
      fail_with_hint(Code::limit_exceeded, request_.where,
                     fmt::format("the array needs more than {} cells", most_matrix_cells),
                     "choose a larger unit");
    offer_matrices();
    const ArrayFrame frame(request_, units_, matrices_[0].first, matrices_[0].second);
    const DeviceType& type = *request_.elements[0].type;
    const LayerId highest = tech()[frame.top].level > tech()[frame.tracks].level ? frame.top : frame.tracks;
    LayerSet layers = wiring_layers(tech(), highest) | cover_layers(type) | layer_bit(type.capacitor.plate);
    if (type.capacitor.bottom != tech().poly) layers &= ~layer_bit(tech().poly);
    Face face(layers);
    face.keep_clear(type.capacitor.clearance);
    outline_.faces.values.fill(face);
  }

  Cell draw(size_t shape) const override {
    const auto [rows, columns] = matrices_[shape];
    const ArrayFrame frame(request_, units_, rows, columns);
    const Matrix matrix =
        is_compact() ? *compact_fill(ratios(), rows, columns) : request_.matrices->place(problem_for(frame));
    Cell cell = draw_array(request_, units_, frame, by_element(matrix, static_cast<size_t>(columns)));
    cell.choice =
        fmt::format("{} row(s) of {} cell(s) of {:g} by {:g} um{}", rows, columns, units_.plate.x.um(),
                    units_.plate.y.um(), is_compact() ? "" : ", in a ring of dummies");
    return cell;
  }

 private:
  bool is_compact() const { return request_.options.word("pattern") == "compact"; }

  /// By capacitor, as they are placed.
  std::vector<double> ratios() const {
    std::vector<double> sums;
    sums.reserve(units_.capacitors.size());
    for (const std::vector<size_t>& parts : units_.capacitors)
      sums.push_back(units_.ratios[parts.front()] + (parts.size() > 1 ? units_.ratios[parts.back()] : 0));
    return sums;
  }

  /// A fraction's plate takes the cell below it if it can, and else the one above.
  Matrix by_element(const Matrix& placed, size_t columns) const {
    Matrix matrix = placed;
    const auto parts_at = [&](size_t cell) {
      return units_.capacitors[static_cast<size_t>(placed[cell].capacitor)];
    };
    for (size_t cell = 0; cell < placed.size(); ++cell) {
      if (placed[cell].capacitor != MatrixCell::dummy)
        matrix[cell].capacitor = static_cast<int>(parts_at(cell).front());
    }
    for (size_t cell = 0; cell < placed.size(); ++cell) {
      if (!placed[cell].is_fraction) continue;
      const bool goes_down =
          cell + columns < placed.size() && placed[cell + columns].capacitor == placed[cell].capacitor;
      matrix[cell].capacitor = matrix[goes_down ? cell + columns : cell - columns].capacitor =
          static_cast<int>(parts_at(cell).back());
    }
    return matrix;
  }

  /// Rounded, so that a sizing loop's small steps find their placement in the cache.
  MatrixProblem problem_for(const ArrayFrame& frame) const {
    const auto rounded = [](double value) { return std::exp2(std::round(4 * std::log2(value)) / 4); };
    const Options& options = request_.options;
    constexpr double pitch_um = 10;
    MatrixProblem problem{ratios(),
                          frame.rows - 2,
                          frame.columns - 2,
                          pitch_um * rounded(frame.pitch.x.um() / frame.pitch.y.um()),
                          pitch_um,
                          options.find<double>("mismatch_weight").value_or(1),
                          options.find<double>("wiring_weight").value_or(0),
                          static_cast<uint64_t>(options.find<int>("seed").value_or(0))};
    for (double& ratio : problem.ratios) {
      if (fraction_of(ratio) > 0)
        ratio = std::floor(ratio) + std::clamp(std::round(20 * fraction_of(ratio)), 1.0, 19.0) / 20;
    }
    return problem;
  }

  void offer_matrices() {
    constexpr int longest = 4;
    const std::optional<int> rows = request_.options.find<int>("rows");
    const std::optional<int> columns = request_.options.find<int>("columns");
    const int cells = static_cast<int>(cells_for(units_.ratios));
    for (int count = rows.value_or(1); count <= rows.value_or(cells); ++count) {
      int across = columns.value_or((cells + count - 1) / count);
      if (is_compact() && !columns && !compact_fill(ratios(), count, across)) ++across;
      if (int64_t{count} * across > static_cast<int64_t>(2 * most_matrix_cells))
        fail(Code::limit_exceeded, request_.where, "the array would have more than {} cells",
             2 * most_matrix_cells);
      // A long matrix is smaller in no way that makes up for its worse matching.
      const bool is_too_long =
          !rows && !columns && std::max(count, across) > longest * std::min(count, across);
      if (is_too_long || !has_room(units_.ratios, count, across) ||
          (is_compact() && !compact_fill(ratios(), count, across)) ||
          (!matrices_.empty() && matrices_.back().second == across))
        continue;
      matrices_.emplace_back(count, across);
      const Box box = ArrayFrame(request_, units_, count, across).box;
      outline_.sizes.push_back({box.width(), box.height()});
      if (columns) break;
    }
    if (matrices_.empty())
      reject_matrix(units_.ratios, rows.value_or(cells), columns.value_or(cells), request_.where);
  }

  Units units_;
  std::vector<std::pair<int, int>> matrices_;  ///< Rows and columns, by shape.
};

}  // namespace

GeneratorKind capacitor_array_kind() {
  return {"capacitor_array",
          DeviceKind::capacitor,
          1,
          most_matrix_capacitors,
          {{"unit", OptionType::capacitance},
           {"pattern", OptionType::word, {"common_centroid", "compact"}},
           {"rows", OptionType::count},
           {"columns", OptionType::count},
           {"shield", OptionType::net},
           {"mismatch_weight", OptionType::weight},
           {"wiring_weight", OptionType::weight},
           {"seed", OptionType::count}},
          make_generator<CapacitorArray>};
}

}  // namespace cairo
