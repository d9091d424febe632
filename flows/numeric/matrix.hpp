// Small dense systems. Eigen does the work, and its headers stay behind this one.
#pragma once

#include <complex>
#include <optional>
#include <vector>

namespace cairo {

using Complex = std::complex<double>;

/// Its size is fixed, and it starts as zeros.
class ComplexMatrix {
 public:
  ComplexMatrix(size_t rows, size_t columns) : rows_(rows), columns_(columns), values_(rows * columns) {}

  size_t rows() const { return rows_; }
  size_t columns() const { return columns_; }
  Complex& operator()(size_t row, size_t column) { return values_[column * rows_ + row]; }
  const Complex& operator()(size_t row, size_t column) const { return values_[column * rows_ + row]; }

 private:
  size_t rows_;
  size_t columns_;
  std::vector<Complex> values_;  ///< Column by column.
};

/// a·b, where `a` has as many columns as `b` has rows.
ComplexMatrix product(const ComplexMatrix& a, const ComplexMatrix& b);
/// The x of a·x = b. Nothing if `a` is singular.
std::optional<ComplexMatrix> solve(const ComplexMatrix& a, const ComplexMatrix& b);

}  // namespace cairo
