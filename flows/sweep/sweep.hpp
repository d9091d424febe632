#pragma once

#include <functional>
#include <ostream>

#include "cairo_layout/cairo_layout.hpp"
#include "flows/sweep/points.hpp"

namespace cairo {

/// What `cairo sweep` is asked.
struct Sweep {
  Setup setup;  ///< Its technology is used where the points name none.
  Sizing base;
  std::vector<std::pair<std::string, std::string>> settings;  ///< Applied to every point.
  SweepPoints points;
  std::vector<std::string> nets;  ///< All of the top cell's, if empty.
  bool json_lines = false;
  bool verify = false;  ///< Also make and check each point's masks.
  size_t shard = 0;     ///< This run takes every `shards`-th point, starting here.
  size_t shards = 1;
  unsigned threads = 1;
};

/// Counts of points so far.
struct SweepProgress {
  size_t done = 0;
  size_t total = 0;
  size_t failed = 0;
  size_t resumed = 0;
};
/// Is told as points are finished.
using ProgressReport = std::function<void(const SweepProgress&)>;

/// Rows come out in the order of their points, however many threads there are.
SweepProgress run_sweep(const Sweep& sweep, std::ostream& out, const ProgressReport& report);

/// Works in FILE.partial, carrying on from it if it belongs to the same sweep, and writes FILE at the end.
SweepProgress run_sweep(const Sweep& sweep, const std::filesystem::path& file, const ProgressReport& report);

}  // namespace cairo
