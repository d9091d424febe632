#include "flows/numeric/matrix.hpp"

#include <Eigen/LU>

namespace cairo {
namespace {

Eigen::Map<const Eigen::MatrixXcd> viewed(const ComplexMatrix& matrix) {
  return {&matrix(0, 0), static_cast<Eigen::Index>(matrix.rows()),
          static_cast<Eigen::Index>(matrix.columns())};
}

}  // namespace

ComplexMatrix product(const ComplexMatrix& a, const ComplexMatrix& b) {
  ComplexMatrix result(a.rows(), b.columns());
  const Eigen::MatrixXcd values = viewed(a) * viewed(b);
  std::copy_n(values.data(), values.size(), &result(0, 0));
  return result;
}

std::optional<ComplexMatrix> solve(const ComplexMatrix& a, const ComplexMatrix& b) {
  ComplexMatrix x(b.rows(), b.columns());
  if (b.rows() * b.columns() == 0) return x;
  const Eigen::MatrixXcd solution = viewed(a).partialPivLu().solve(viewed(b));
  if (!solution.allFinite()) return std::nullopt;
  std::copy_n(solution.data(), solution.size(), &x(0, 0));
  return x;
}

}  // namespace cairo
