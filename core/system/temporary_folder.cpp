#include "core/system/temporary_folder.hpp"

#include <cstdlib>
#include <fstream>

#include "core/text/diagnostic.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const std::string& path) {
  fail_with_hint(Code::unwritable_file, {},
                 fmt::format("cannot write '{}': {}", path, std::generic_category().message(errno)),
                 "set TMPDIR to a folder with room in it");
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
  std::error_code ignored;
  std::string pattern = fs::absolute(fs::temp_directory_path(ignored) / "cairo-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) cannot_write(pattern);
  path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TemporaryFolder::write(const std::string& name, const std::string& bytes) const {
  fs::create_directories((path_ / name).parent_path());
  std::ofstream stream(path_ / name, std::ios::binary);
  if (!(stream << bytes << std::flush)) cannot_write(*this / name);
  return *this / name;
}

std::string TemporaryFolder::read(const std::string& name) const { return read_bytes(path_ / name); }

}  // namespace cairo
