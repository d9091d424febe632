#include "support/field_solver.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>

namespace cairo::testing {
namespace {

constexpr double far_um = 60;
constexpr double vacuum_af_per_um = 8.854;

/// Lines through every edge, closest together at the edges.
std::vector<double> mesh(std::vector<double> edges) {
  constexpr double finest = 0.004;
  constexpr double growth = 1.3;
  std::ranges::sort(edges);
  std::vector<double> lines{edges[0]};
  for (const double end : edges) {
    const double start = lines.back();
    if (end - start < 1e-6) continue;
    std::vector<double> offsets{finest};
    while (offsets.back() < (end - start) / 2) offsets.push_back(finest + offsets.back() * growth);
    const double scale = (end - start) / 2 / offsets.back();
    for (const double offset : offsets) lines.push_back(start + offset * scale);
    for (size_t i = offsets.size() - 1; i-- > 0;) lines.push_back(end - offsets[i] * scale);
    lines.push_back(end);
  }
  return lines;
}

class Section {
 public:
  explicit Section(const WirePair& pair) : pair_(pair), left_(pair.space / 2), right_(left_ + pair.width) {
    xs_ = mesh({0, left_ - pair.sidewall.top, left_, right_, right_ + pair.sidewall.top,
                pair.repeats ? right_ + left_ : far_um});
    std::vector<double> levels{0, pair.height, pair.height + pair.thickness, far_um};
    for (const WirePair::Dielectric& layer : pair.stack) levels.push_back(layer.top);
    ys_ = mesh(levels);
    for (size_t i = 0; i + 1 < xs_.size(); ++i) {
      for (size_t j = 0; j + 1 < ys_.size(); ++j) add_cell(i, j);
    }
  }

  /// The charge on the wire at one volt. In the odd mode the plane between the wires is at ground.
  double capacitance(bool odd) const {
    constexpr double stiffness = 1e12;  // Holds a conductor's nodes at their potential.
    const int size = node(xs_.size(), 0);
    std::vector<Eigen::Triplet<double>> held = links_;
    Eigen::VectorXd sources = Eigen::VectorXd::Zero(size);
    for (size_t i = 0; i < xs_.size(); ++i) {
      for (size_t j = 0; j < ys_.size(); ++j) {
        const bool in_wire = is_within(xs_[i], ys_[j], 1e-6);
        if (in_wire || j == 0 || (odd && (i == 0 || (pair_.repeats && i + 1 == xs_.size()))))
          held.emplace_back(node(i, j), node(i, j), stiffness);
        if (in_wire) sources[node(i, j)] = stiffness;
      }
    }
    Eigen::SparseMatrix<double> matrix(size, size);
    matrix.setFromTriplets(held.begin(), held.end());
    const Eigen::VectorXd volts = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(matrix).solve(sources);
    double energy = 0;
    for (const auto& link : links_) energy += link.value() * volts[link.row()] * volts[link.col()];
    return vacuum_af_per_um * energy;
  }

 private:
  int node(size_t i, size_t j) const { return static_cast<int>(i * ys_.size() + j); }

  bool is_within(double x, double y, double margin) const {
    return x > left_ - margin && x < right_ + margin && y > pair_.height - 1e-6 &&
           y < pair_.height + pair_.thickness + 1e-6;
  }

  double permittivity(double x, double y) const {
    if (is_within(x, y, pair_.sidewall.top)) return pair_.sidewall.permittivity;
    const auto layer =
        std::ranges::find_if(pair_.stack, [y](const WirePair::Dielectric& d) { return y < d.top; });
    return layer == pair_.stack.end() ? 1 : layer->permittivity;
  }

  void add_cell(size_t i, size_t j) {
    const double dx = xs_[i + 1] - xs_[i];
    const double dy = ys_[j + 1] - ys_[j];
    const double half = permittivity(xs_[i] + dx / 2, ys_[j] + dy / 2) / 2;
    for (size_t k = 0; k < 2; ++k) {
      link(node(i, j + k), node(i + 1, j + k), half * dy / dx);
      link(node(i + k, j), node(i + k, j + 1), half * dx / dy);
    }
  }

  void link(int a, int b, double weight) {
    links_.insert(links_.end(), {{a, a, weight}, {b, b, weight}, {a, b, -weight}, {b, a, -weight}});
  }

  const WirePair& pair_;
  double left_;
  double right_;
  std::vector<double> xs_;
  std::vector<double> ys_;
  std::vector<Eigen::Triplet<double>> links_;
};

}  // namespace

PairCapacitance solve_field(const WirePair& pair) {
  const Section section(pair);
  const double even = section.capacitance(false);
  return {even, (section.capacitance(true) - even) / 2};
}

}  // namespace cairo::testing
