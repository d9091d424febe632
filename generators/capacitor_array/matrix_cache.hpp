#pragma once

#include <map>
#include <mutex>

#include "generators/capacitor_array/placement.hpp"

namespace cairo {

/// Annealing takes a hundred times as long as the rest of a layout, so a design keeps what it has placed.
class MatrixCache {
 public:
  Matrix place(const MatrixProblem& problem) {
    Entry& entry = entry_for(problem);
    const std::lock_guard lock(entry.mutex);
    if (entry.matrix.empty()) entry.matrix = place_matrix(problem);
    return entry.matrix;
  }

 private:
  /// With a lock of its own, so that a sweep's threads place different arrays at once.
  struct Entry {
    std::mutex mutex;
    Matrix matrix;
  };

  Entry& entry_for(const MatrixProblem& problem) {
    const std::lock_guard lock(mutex_);
    return entries_[problem];
  }

  std::mutex mutex_;
  std::map<MatrixProblem, Entry> entries_;
};

}  // namespace cairo
