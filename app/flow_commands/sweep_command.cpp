#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <thread>

#include "app/common.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "flows/sweep/sweep.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

void read_shard(const std::string& text, Sweep& sweep) {
  const auto number = [](const std::string& part) {
    size_t value = 0;
    return std::from_chars(part.data(), part.data() + part.size(), value).ptr == part.data() + part.size()
               ? value
               : 0;
  };
  const std::vector<std::string> parts = split(text, '/');
  constexpr size_t most_shards = 1'000'000;
  if (parts.size() != 2 || number(parts[0]) < 1 || number(parts[0]) > number(parts[1]) ||
      number(parts[1]) > most_shards) {
    fail(Code::bad_usage, {}, "--shard takes I/N with I from 1 to N, not '{}'", text);
  }
  sweep.shard = number(parts[0]) - 1;
  sweep.shards = number(parts[1]);
}

/// One line that rewrites itself on a terminal, and an occasional line in a log.
ProgressReport progress_line(std::ostream& errors) {
  using Clock = std::chrono::steady_clock;
  const bool on_terminal = isatty(STDERR_FILENO) != 0;
  return [&errors, on_terminal, start = Clock::now(),
          last = Clock::now()](const SweepProgress& progress) mutable {
    const Clock::time_point now = Clock::now();
    if (progress.done <= progress.resumed || now - last < std::chrono::milliseconds(on_terminal ? 100 : 5000))
      return;
    last = now;
    const double each = std::chrono::duration<double>(now - start).count() /
                        static_cast<double>(progress.done - progress.resumed);
    errors << fmt::format("{} of {} points, {} failed, {:.0f} s left{}", progress.done, progress.total,
                          progress.failed, each * static_cast<double>(progress.total - progress.done),
                          on_terminal ? "   \r" : "\n")
           << std::flush;
  };
}

}  // namespace

int sweep_command(const Arguments& arguments, Console console) {
  Sweep sweep{.setup = setup_of(arguments),
              .base = arguments.sizing,
              .settings = assignments(arguments.settings, "--set"),
              .nets = arguments.nets,
              .json_lines = arguments.json || arguments.output.ends_with(".jsonl"),
              .verify = arguments.verify,
              .threads = arguments.threads > 0 ? arguments.threads
                                               : std::max(1U, std::thread::hardware_concurrency())};
  if (arguments.points.empty() && arguments.ranges.empty())
    fail(Code::bad_usage, {}, "a sweep needs --vary or --points");
  if (!arguments.points.empty()) sweep.points.add_table(read_source(arguments.points));
  for (const std::string& range : arguments.ranges) sweep.points.add_range(range);
  read_shard(arguments.shard, sweep);

  const ProgressReport report = arguments.quiet ? ProgressReport() : progress_line(console.errors);
  const SweepProgress end = arguments.output.empty() ? run_sweep(sweep, console.out, report)
                                                     : run_sweep(sweep, fs::path(arguments.output), report);
  if (!arguments.quiet || end.failed > 0) {
    console.errors << fmt::format(
        "{} of {} points done, {} failed{:<12}\n", end.done, end.total, end.failed,
        end.resumed > 0 ? fmt::format(", {} from an earlier run", end.resumed) : "");
  }
  return end.failed > 0 ? 1 : 0;
}

}  // namespace cairo
