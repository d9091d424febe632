#include "flows/sweep/sweep.hpp"

#include <fstream>
#include <mutex>
#include <thread>

#include "core/text/diagnostic.hpp"
#include "flows/sweep/rows.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

/// Threads take the next point in turn, and whoever finishes the earliest missing one writes out what is
/// ready.
class Workers {
 public:
  Workers(const Sweep& sweep, const RowMaker& rows, std::ostream& out, const ProgressReport& report,
          SweepProgress start)
      : sweep_(sweep), rows_(rows), out_(out), report_(report), progress_(start), next_(start.done) {
    progress_.total = (sweep.points.size() + sweep.shards - 1 - sweep.shard) / sweep.shards;
  }

  SweepProgress run() {
    {
      std::vector<std::jthread> helpers;
      for (unsigned i = 1; i < sweep_.threads; ++i) helpers.emplace_back([this] { work(); });
      work();
    }
    if (error_) std::rethrow_exception(error_);
    return progress_;
  }

 private:
  void work() {
    std::unique_lock lock(mutex_);
    try {
      while (!error_ && next_ < progress_.total) {
        const size_t turn = next_++;
        lock.unlock();
        std::string row = rows_.row(sweep_.shard + turn * sweep_.shards);
        lock.lock();
        ready_.emplace(turn, std::move(row));
        write_ready();
      }
    } catch (...) {
      if (!lock) lock.lock();
      error_ = std::current_exception();
    }
  }

  void write_ready() {
    for (; !ready_.empty() && ready_.begin()->first == progress_.done; ready_.erase(ready_.begin())) {
      out_ << ready_.begin()->second;
      ++progress_.done;
      if (rows_.is_failure(ready_.begin()->second)) ++progress_.failed;
    }
    if (!out_.flush())
      fail(Code::unwritable_file, {}, "cannot write the sweep's rows: {}",
           std::generic_category().message(errno));
    if (report_) report_(progress_);
  }

  const Sweep& sweep_;
  const RowMaker& rows_;
  std::ostream& out_;
  const ProgressReport& report_;
  std::mutex mutex_;
  SweepProgress progress_;
  size_t next_;
  std::map<size_t, std::string> ready_;
  std::exception_ptr error_;
};

/// Counts the whole rows of an interrupted run of this sweep, and cuts off any torn one after them.
std::optional<SweepProgress> resume(const fs::path& partial, const std::string& first_line,
                                    const RowMaker& rows) {
  std::ifstream stream(partial, std::ios::binary);
  std::string line;
  if (!std::getline(stream, line) || stream.eof() || line != first_line) return std::nullopt;
  SweepProgress progress;
  uintmax_t whole = line.size() + 1;
  while (std::getline(stream, line) && !stream.eof()) {
    whole += line.size() + 1;
    progress.resumed = ++progress.done;
    if (rows.is_failure(line)) ++progress.failed;
  }
  std::error_code error;
  fs::resize_file(partial, whole, error);
  return error ? std::nullopt : std::optional(progress);
}

}  // namespace

SweepProgress run_sweep(const Sweep& sweep, std::ostream& out, const ProgressReport& report) {
  const RowMaker rows(sweep);
  out << rows.header();
  return Workers(sweep, rows, out, report, {}).run();
}

SweepProgress run_sweep(const Sweep& sweep, const fs::path& file, const ProgressReport& report) {
  const RowMaker rows(sweep);
  const fs::path partial = file.string() + ".partial";
  const std::string first_line = "# cairo sweep " + rows.fingerprint();
  const std::optional<SweepProgress> earlier = resume(partial, first_line, rows);
  if (!earlier) write_files(file.parent_path(), {{partial.filename().string(), first_line + "\n"}});

  std::ofstream out(partial, std::ios::binary | std::ios::app);
  const SweepProgress progress = Workers(sweep, rows, out, report, earlier.value_or(SweepProgress{})).run();
  std::ifstream finished(partial, std::ios::binary);
  finished.ignore(static_cast<std::streamsize>(first_line.size() + 1));
  write_files(file.parent_path(),
              {{file.filename().string(),
                rows.header() + std::string(std::istreambuf_iterator<char>(finished), {})}});
  std::error_code ignored;
  fs::remove(partial, ignored);
  return progress;
}

}  // namespace cairo
