#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

namespace cairo {

/// A user's file, decoded to UTF-8 with plain line feeds.
struct SourceFile {
  std::string name;
  std::string text;
};
using Source = std::shared_ptr<const SourceFile>;

/// A run of bytes in a source file. A location without a file means "nowhere in particular".
struct Location {
  Source file;
  uint32_t offset = 0;
  uint32_t length = 0;

  explicit operator bool() const { return file != nullptr; }
  int line() const;
  int column() const;  ///< In characters, from 1.
  std::string line_text() const;
  std::string file_and_line() const;  ///< "name:12", or empty.
};

/// Accepts UTF-8 and UTF-16 with or without a byte-order mark, Latin-1, and any line ending.
Source make_source(std::string name, const std::string& bytes);

/// `blame` is the place that named the file.
std::string read_bytes(const std::filesystem::path& path, const Location& blame = {});
/// The same file as text, ready for locations to point into.
Source read_source(const std::filesystem::path& path, const Location& blame = {});

/// The start of a line, counted from 1, plus a column.
Location locate(const Source& file, int line, int column = 1);

}  // namespace cairo
