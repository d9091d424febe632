#include "flows/simulate/ngspice.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/system/run_program.hpp"
#include "core/system/temporary_folder.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

/// Model bins go by finger width only in this mode. Runs are spread over the cores, so each takes one.
constexpr const char* our_settings =
    "\nset ngbehavior=hsa\nset num_threads=1\nset filetype=binary\nset appendwrite\n";

std::string start_up_at_home() {
  const char* home = std::getenv("HOME");
  std::error_code ignored;
  const fs::path file = fs::path(home != nullptr ? home : "/") / ".spiceinit";
  return fs::is_regular_file(file, ignored) ? read_bytes(file) : "";
}

/// From the first complaint onwards, or else the end of the log.
std::vector<std::string> relevant_part(const std::string& log) {
  constexpr size_t most_lines = 8;
  constexpr size_t longest_line = 160;
  std::vector<std::string> lines;
  std::optional<size_t> first;
  for (const std::string& line : split(log, '\n')) {
    if (trimmed(line).empty()) continue;
    for (const char* word : {"error", "fatal", "failed", "too small", "singular", "can't find",
                             "could not find", "undefined", "err:"}) {
      if (!first && lower_case(line).find(word) != std::string::npos) first = lines.size();
    }
    lines.emplace_back(trimmed(line).substr(0, longest_line));
  }
  const size_t start = first.value_or(lines.size() - std::min(lines.size(), most_lines));
  lines.erase(lines.begin(), lines.begin() + static_cast<ptrdiff_t>(start));
  lines.resize(std::min(lines.size(), most_lines));
  return lines;
}

void keep(const TemporaryFolder& folder, const SimulationJob& job, const std::string& log,
          const fs::path& where) {
  const fs::path target = where / fmt::format("{:016x}", std::hash<std::string>()(job.text));
  folder.write("log", log);
  std::error_code error;
  fs::remove_all(target, error);
  fs::create_directories(target, error);
  fs::copy(folder.path(), target, fs::copy_options::recursive | fs::copy_options::copy_symlinks, error);
  if (error) fail(Code::unwritable_file, {}, "cannot write '{}': {}", target.string(), error.message());
}

}  // namespace

std::string SimulationJob::include(const ModelFile& file) {
  // Linking the folder keeps the file's own relative includes working.
  const fs::path path = fs::absolute(file.path);
  const std::string name = path.filename().string();
  const bool is_plain = name == plain_name(name);
  const std::string link = fmt::format("outside{}", links_.size());
  links_[link] = is_plain ? path.parent_path() : path;
  const std::string target = is_plain ? link + "/" + name : link;
  return file.section.empty() ? ".include " + target + "\n"
                              : fmt::format(".lib {} {}\n", target, plain_name(file.section));
}

Simulation::Simulation(const SimulationJob& job, const SimulatorOptions& options) : purpose_(job.purpose_) {
  if (!find_program("ngspice"))
    fail_with_hint(Code::simulator_failed, {}, "there is no ngspice on the PATH for " + purpose_,
                   "install it; on Debian: apt-get install ngspice");
  const TemporaryFolder folder;
  folder.write("deck.spice", job.text);
  folder.write(".spiceinit", (job.start_up.empty() ? start_up_at_home() : job.start_up) + our_settings);
  for (const auto& [link, target] : job.links_) fs::create_symlink(target, folder / link);

  Finished run = run_program({"ngspice", "-b", "deck.spice"}, {folder.path(), options.timeout_seconds});
  log_ = std::move(run.output);
  if (!options.keep_decks.empty()) keep(folder, job, log_, options.keep_decks);
  if (run.timed_out)
    give_up(fmt::format("was stopped after {:g} s (--timeout allows more)", options.timeout_seconds));
  // A control block that does not quit leaves batch mode with nothing to run, which it counts as a failure.
  const bool only_lacks_quit = run.status == 1 && log_.find("no simulations run") != std::string::npos &&
                               log_.find("No. of Data Rows") != std::string::npos;
  if (run.status != 0 && !only_lacks_quit) give_up(run.status < 0 ? "crashed" : "failed");
  if (fs::exists(folder / "plots.raw")) plots_ = read_raw_file(folder.read("plots.raw"));
}

void Simulation::give_up(const std::string& problem, const Location& blame) const {
  throw Failure({{Code::simulator_failed, blame, fmt::format("while {}, ngspice {}", purpose_, problem), "",
                  relevant_part(log_)}});
}

const std::vector<Plot>& Simulation::plots(size_t expected) const {
  if (plots_.size() != expected || log_.find("simulation(s) aborted") != std::string::npos)
    give_up("did not finish every analysis");
  return plots_;
}

double Simulation::measure(const std::string& name, const Location& blame) const {
  std::optional<double> result;
  for (const std::string& line : split(log_, '\n')) {
    const size_t equals = line.find('=');
    if (equals == std::string::npos || !equal_ignoring_case(trimmed(line.substr(0, equals)), name)) continue;
    const char* start = line.c_str() + equals + 1;
    char* end = nullptr;
    const double value = std::strtod(start, &end);
    if (end != start && std::isfinite(value)) result = value;
  }
  if (!result) give_up(fmt::format("gave no value for '{}'", name), blame);
  return *result;
}

}  // namespace cairo
