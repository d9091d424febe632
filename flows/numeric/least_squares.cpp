// Eigen's Levenberg-Marquardt, which follows MINPACK (Moré 1978). It has no bounds, so each value is the
// hyperbolic tangent of a free variable.
#include "flows/numeric/least_squares.hpp"

#include <unsupported/Eigen/NonLinearOptimization>

#include "core/system/parallel.hpp"

namespace cairo {
namespace {

constexpr int most_steps = 60;
/// The step of a forward difference.
constexpr double nudge = 1e-6;
/// The first step's length, as a share of the bound. A short one keeps the result near the start.
constexpr double first_step = 0.01;
/// The search ends once a step lowers the sum of squares by less than this share.
constexpr double least_progress = 1e-4;

/// The problem in the form that Eigen asks for.
struct BoundedProblem {
  const Residuals& residuals;
  double furthest;
  Eigen::Index rows;

  std::vector<double> bounded(const Eigen::VectorXd& free) const {
    std::vector<double> result;
    result.reserve(static_cast<size_t>(free.size()));
    for (const double value : free) result.push_back(furthest * std::tanh(value));
    return result;
  }

  Eigen::Index values() const { return rows; }

  int operator()(const Eigen::VectorXd& free, Eigen::VectorXd& misses) const {
    misses.setZero(rows);
    std::ranges::copy(residuals(bounded(free)), misses.data());
    return 0;
  }

  int df(const Eigen::VectorXd& free, Eigen::MatrixXd& slopes) const {
    Eigen::VectorXd here;
    (*this)(free, here);
    in_parallel(static_cast<size_t>(free.size()), [&](size_t i) {
      const auto column = static_cast<Eigen::Index>(i);
      Eigen::VectorXd nudged = free;
      nudged[column] += nudge;
      Eigen::VectorXd there;
      (*this)(nudged, there);
      slopes.col(column) = (there - here) / nudge;
    });
    return 0;
  }
};

}  // namespace

std::vector<double> least_squares(size_t count, const Residuals& residuals, double furthest,
                                  double good_enough) {
  if (count == 0) return {};
  // Eigen needs a residual for each value at least, so any that are missing are zeros.
  const size_t rows = std::max(count, residuals(std::vector<double>(count)).size());
  BoundedProblem problem{residuals, furthest, static_cast<Eigen::Index>(rows)};
  Eigen::VectorXd free = Eigen::VectorXd::Zero(static_cast<Eigen::Index>(count));

  Eigen::LevenbergMarquardt<BoundedProblem> solver(problem);
  solver.parameters.factor = first_step;
  solver.parameters.ftol = least_progress;
  solver.useExternalScaling = true;
  solver.diag = Eigen::VectorXd::Ones(free.size());
  solver.minimizeInit(free);
  for (int step = 0; step < most_steps && solver.fnorm * solver.fnorm > good_enough; ++step) {
    if (solver.minimizeOneStep(free) != Eigen::LevenbergMarquardtSpace::Running) break;
  }
  return problem.bounded(free);
}

}  // namespace cairo
