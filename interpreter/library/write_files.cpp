#include <unistd.h>

#include <fstream>

#include "interpreter/library/state.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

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
    paths_.emplace_back(
        target.parent_path() / fmt::format(".{}.{}.tmp", target.filename().string(), getpid()), target);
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
    std::error_code error;
    if (!folder.empty()) fs::create_directories(folder, error);
    if (error)
      fail(Code::unwritable_file, {}, "cannot make the folder '{}': {}", folder.string(), error.message());
    Drafts drafts;
    for (const auto& [name, bytes] : files) drafts.write(folder / name, bytes);
    drafts.publish();
  });
}

}  // namespace cairo
