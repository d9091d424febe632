#include <unistd.h>

#include <charconv>
#include <csignal>
#include <fstream>

#include "library/state.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

std::string draft_name(const std::string& target, pid_t writer) {
  return fmt::format(".{}.{}.tmp", target, writer);
}

/// A run that was killed leaves its drafts behind.
void remove_orphans(const fs::path& folder, const Files& files) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    const fs::path name = entry.path().filename();
    if (name.extension() != ".tmp") continue;
    const std::string target = name.stem().stem().string().substr(1);
    const std::string number = name.stem().extension().string();
    pid_t writer = 0;
    if (!number.empty()) std::from_chars(number.data() + 1, number.data() + number.size(), writer);
    if (writer > 0 && files.contains(target) && name == draft_name(target, writer) && kill(writer, 0) != 0 &&
        errno == ESRCH)
      fs::remove(entry.path(), ignored);
  }
}

/// Puts off an interrupt, so that it cannot leave some files new and some old.
class HeldSignals {
 public:
  HeldSignals() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &earlier_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &earlier_, nullptr); }

 private:
  sigset_t earlier_{};
};

/// The thread's own number, so that threads which write one file do not share a draft.
pid_t this_writer() { return gettid(); }

/// Files under temporary names, which go away unless they are renamed first.
class Drafts {
 public:
  Drafts() = default;
  Drafts(const Drafts&) = delete;
  Drafts& operator=(const Drafts&) = delete;
  ~Drafts() {
    std::error_code ignored;
    for (const auto& entry : paths_) fs::remove(entry.first, ignored);
  }

  void write(const fs::path& target, const std::string& bytes) {
    std::error_code ignored;
    if (fs::is_directory(target, ignored))
      fail(Code::unwritable_file, {}, "cannot write '{}': it is a folder", target.string());
    paths_.emplace_back(target.parent_path() / draft_name(target.filename().string(), this_writer()), target);
    std::ofstream stream(paths_.back().first, std::ios::binary);
    stream << bytes;
    stream.close();
    if (!stream)
      fail(Code::unwritable_file, {}, "cannot write '{}': {}", target.string(),
           std::generic_category().message(errno));
  }

  void publish() const {
    for (const auto& [draft, target] : paths_) {
      std::error_code error;
      fs::rename(draft, target, error);
      if (error)
        fail_with_hint(Code::unwritable_file, {},
                       fmt::format("cannot replace '{}': {}", target.string(), error.message()),
                       "check the folder's permissions");
    }
  }

 private:
  std::vector<std::pair<fs::path, fs::path>> paths_;
};

}  // namespace

void write_files(const fs::path& folder, const Files& files) {
  guarded([&] {
    spare_project_info(folder, files);
    std::error_code error;
    if (!folder.empty()) fs::create_directories(folder, error);
    if (error)
      fail(Code::unwritable_file, {}, "cannot make the folder '{}': {}", folder.string(), error.message());
    remove_orphans(folder, files);
    const HeldSignals held;
    Drafts drafts;
    for (const auto& [name, bytes] : files) drafts.write(folder / name, bytes);
    drafts.publish();
  });
}

}  // namespace cairo
