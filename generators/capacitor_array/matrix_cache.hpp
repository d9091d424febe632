#pragma once

#include <map>
#include <mutex>

#include "generators/capacitor_array/placement.hpp"

namespace cairo {

/// Annealing takes a hundred times as long as the rest of a layout, so a design keeps what it has placed.
class MatrixCache {
 public:
  Matrix place(const MatrixProblem& problem) {
    const std::lock_guard lock(mutex_);
    const auto known = placed_.find(problem);
    return known != placed_.end() ? known->second : placed_[problem] = place_matrix(problem);
  }

 private:
  std::mutex mutex_;
  std::map<MatrixProblem, Matrix> placed_;
};

}  // namespace cairo
