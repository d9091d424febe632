#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>

#include "generators/logic/library_cell.hpp"

namespace cairo {

/// The cells of the installed PDK. Each file is read, and each cell prepared, at most once, from any thread.
class CellLibraries {
 public:
  using GdsReader = std::function<std::vector<GdsCell>(const std::string& path)>;

  /// The technology must outlive it. PDK_ROOT is read now.
  CellLibraries(const Technology& tech, GdsReader read_artwork);
  ~CellLibraries();

  /// The library that a cell's name points to; null if there is none.
  const CellLibraryFacts* library_of(std::string_view cell) const;
  /// Null if the PDK, the library or the cell is missing.
  const LibraryCell* find(std::string_view cell);
  /// The artwork of a fixed device, such as a metal-finger capacitor; null if it is none, or is missing.
  std::shared_ptr<const GdsCell> find_device(std::string_view cell);
  bool has(std::string_view cell) { return find(cell) != nullptr || find_device(cell) != nullptr; }
  /// Why `has` is false, with where it looked.
  Diagnostic explain_missing(const std::string& cell, const Location& where);
  std::vector<std::string> files_read();

 private:
  struct Library;
  Library& open(const CellLibraryFacts& facts);

  const Technology& tech_;
  GdsReader read_artwork_;
  std::vector<std::filesystem::path> pdk_folders_;
  bool has_pdk_root_ = false;
  std::mutex mutex_;
  std::map<const CellLibraryFacts*, std::unique_ptr<Library>> libraries_;
};

}  // namespace cairo
