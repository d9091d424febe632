#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>

#include "generators/logic/library_cell.hpp"

namespace cairo {

/// The cells of the installed PDK. Each file is read, and each cell prepared, at most once, from any thread.
class CellLibraries {
 public:
  /// The technology must outlive it. PDK_ROOT is read now.
  explicit CellLibraries(const Technology& tech);
  ~CellLibraries();

  /// The library that a cell's name points to; null if there is none.
  const CellLibraryFacts* library_of(std::string_view cell) const;
  /// Null if the PDK, the library or the cell is missing.
  const LibraryCell* find(std::string_view cell);
  /// Why `find` gives nothing, with where it looked.
  Diagnostic explain_missing(const std::string& cell, const Location& where);
  std::vector<std::string> files_read();

 private:
  struct Library;
  Library& open(const CellLibraryFacts& facts);

  const Technology& tech_;
  std::vector<std::filesystem::path> roots_;
  bool has_pdk_root_ = false;
  std::mutex mutex_;
  std::map<const CellLibraryFacts*, std::unique_ptr<Library>> libraries_;
};

}  // namespace cairo
