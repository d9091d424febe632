#include "core/system/run_program.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>

#include "core/text/strings.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

/// Between fork and exec, only calls that are safe in a signal handler may be made.
[[noreturn]] void become(const char* program, char* const* arguments, char* const* environment,
                         const char* folder, int output) {
  constexpr int cannot_start = 127;
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  if (*folder == '\0' || chdir(folder) == 0) execve(program, arguments, environment);
  _exit(cannot_start);
}

/// Leaves the child unreaped, so that its number still names its group.
bool has_ended(pid_t child) {
  siginfo_t state{};
  return waitid(P_PID, static_cast<id_t>(child), &state, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         state.si_pid != 0;
}

/// Waits briefly for output. Returns whether there was any.
bool take_output(int pipe_end, std::string& output) {
  constexpr size_t longest_output = 32U << 20U;
  constexpr int patience_ms = 20;
  pollfd waiting{pipe_end, POLLIN, 0};
  if (poll(&waiting, 1, patience_ms) <= 0) return false;
  std::array<char, 16384> block{};
  const ssize_t count = read(pipe_end, block.data(), block.size());
  if (count <= 0) {
    poll(nullptr, 0, 1);  // The pipe closes a moment before the program ends.
    return false;
  }
  output.append(block.data(), static_cast<size_t>(count));
  if (output.size() > longest_output) output.erase(0, longest_output / 2);
  return true;
}

std::vector<std::string> environment_with(const std::map<std::string, std::string>& changes) {
  std::vector<std::string> entries;
  for (char* const* entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (!changes.contains(text.substr(0, text.find('=')))) entries.push_back(text);
  }
  for (const auto& [name, value] : changes) entries.push_back(std::string(name).append("=").append(value));
  return entries;
}

/// With the null pointer that exec wants at the end.
std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

}  // namespace

std::optional<fs::path> find_program(const std::string& name) {
  const char* path = std::getenv("PATH");
  const bool is_a_path = name.find('/') != std::string::npos;
  for (const std::string& folder : split(is_a_path || path == nullptr ? "." : path, ':')) {
    std::error_code ignored;
    const fs::path candidate = fs::absolute(fs::path(folder) / name, ignored);
    if (fs::is_regular_file(candidate, ignored) && access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  return std::nullopt;
}

Finished run_program(const std::vector<std::string>& words, const RunOptions& options) {
  const std::optional<fs::path> program = find_program(words[0]);
  if (!program) throw std::runtime_error("cannot find " + words[0]);
  std::vector<std::string> copies = words;
  std::vector<std::string> entries = environment_with(options.environment);
  const std::vector<char*> arguments = pointers_to(copies);
  const std::vector<char*> environment = pointers_to(entries);

  std::array<int, 2> ends{-1, -1};
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child == 0)
    become(program->c_str(), arguments.data(), environment.data(), options.folder.c_str(), ends[1]);
  const int error = errno;
  close(ends[1]);
  if (child < 0) {
    close(ends[0]);
    throw std::system_error(error, std::generic_category(), "cannot start " + words[0]);
  }
  setpgid(child, child);  // Either side may get here first.

  Finished result;
  const auto start = std::chrono::steady_clock::now();
  while (!result.timed_out && !has_ended(child)) {
    take_output(ends[0], result.output);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    result.timed_out = options.timeout_seconds && elapsed.count() > *options.timeout_seconds;
  }
  kill(-child, SIGKILL);
  while (!result.timed_out && take_output(ends[0], result.output)) {
  }
  close(ends[0]);
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  result.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  result.peak_megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
  return result;
}

}  // namespace cairo
