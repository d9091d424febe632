// The commands that work on the user's own files.
#include <boost/locale/encoding_utf.hpp>
#include <iostream>
#include <iterator>

#include "app/common.hpp"
#include "cairo_layout/data_files.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

/// With the line endings that the file came with.
std::string formatted(const std::string& name, const std::string& bytes) {
  // Reading takes other bytes for Latin-1, and writing that back would garble comments in any other code
  // page.
  const bool is_utf16 = bytes.find('\0') != std::string::npos;
  if (!is_utf16 && boost::locale::conv::utf_to_utf<char>(bytes) != bytes)
    fail_with_hint(Code::unreadable_file, {}, fmt::format("'{}' is not in UTF-8", name),
                   "save it as UTF-8, so that its comments can be kept");
  std::string text;
  const bool has_returns = bytes.find('\r') != std::string::npos;
  for (const char c : format_template({name, bytes})) {
    if (c == '\n' && has_returns) text += '\r';
    text += c;
  }
  return text;
}

/// Through any link, and with the permissions that the file had.
void rewrite(const fs::path& name, const std::string& text) {
  const fs::path path = fs::canonical(name);
  const fs::perms permissions = fs::status(path).permissions();
  if ((permissions & fs::perms::owner_write) == fs::perms::none)
    fail(Code::unwritable_file, {}, "cannot write '{}': it is read-only", name.string());
  write_file(path, text);
  fs::permissions(path, permissions);
}

}  // namespace

int fmt_command(const Arguments& arguments, Console console) {
  int status = 0;
  for (const std::string& name : arguments.files) {
    try {
      const bool is_piped = name == "-";
      const std::string bytes =
          is_piped ? std::string(std::istreambuf_iterator<char>(std::cin), {}) : read_bytes(name);
      const std::string text = formatted(is_piped ? "(standard input)" : name, bytes);
      if (!arguments.check && (arguments.print || is_piped)) {
        console.out << text;
      } else if (text != bytes) {
        if (!arguments.check) rewrite(name, text);
        console.out << name << (arguments.check ? ": not in the standard style\n" : ": rewritten\n");
        status = std::max(status, arguments.check ? 1 : 0);
      }
    } catch (...) {
      status = std::max(status, report_error(console.errors));
    }
  }
  return status;
}

int examples_command(const Arguments& arguments, Console console) {
  const fs::path data = data_folder();
  int kept = 0;
  for (const char* folder : {"templates", "examples"}) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(data / folder)) {
      if (!entry.is_regular_file()) continue;
      const fs::path copy = arguments.output / entry.path().lexically_relative(data);
      if (fs::exists(fs::symlink_status(copy))) {
        ++kept;
      } else {
        write_file(copy, read_bytes(entry.path()));
      }
    }
  }
  console.out << fmt::format(
      "templates and examples are in {}{}\n", arguments.output,
      kept > 0 ? fmt::format("; {} files that were there already are as they were", kept) : "");
  return 0;
}

}  // namespace cairo
