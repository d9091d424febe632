#include "generators/logic/cell_libraries.hpp"

#include <algorithm>
#include <sstream>

#include "core/netlist/card_text.hpp"
#include "core/netlist/process_text.hpp"
#include "core/technology/installed_pdk.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

/// By the macro's name in lower case.
std::map<std::string, Box> outlines_in(const Source& lef) {
  std::map<std::string, Box> outlines;
  std::string macro;
  for (const std::string_view line : lines_of(lef->text)) {
    if (!line.starts_with("MACRO") && !line.starts_with("SIZE")) continue;
    std::istringstream words{std::string(line)};
    std::string word;
    double width = 0;
    double height = 0;
    if (line.starts_with("MACRO")) {
      words >> word >> macro;
    } else if (words >> word >> width >> word >> height && std::min(width, height) > 0 &&
               std::max(width, height) < largest_length.um()) {
      outlines.try_emplace(lower_case(macro), Box{{0, Length::from_um(width)}, {0, Length::from_um(height)}});
    }
  }
  return outlines;
}

}  // namespace

struct CellLibraries::Library {
  std::vector<std::string> looked_in;
  std::vector<std::string> files;
  std::string missing_file;
  std::vector<GdsCell> artwork;
  Deck netlists;
  std::map<std::string, Box> outlines;
  std::map<std::string, std::optional<LibraryCell>> cells;
  std::map<std::string, std::shared_ptr<const GdsCell>> devices;

  const GdsCell* drawn(const std::string& name) const {
    const auto found = std::ranges::find(artwork, name, [](const GdsCell& c) { return lower_case(c.name); });
    return found == artwork.end() ? nullptr : &*found;
  }
};

CellLibraries::CellLibraries(const Technology& tech, GdsReader read_artwork)
    : tech_(tech),
      read_artwork_(std::move(read_artwork)),
      pdk_folders_(pdk_folders(tech)),
      has_pdk_root_(has_pdk_root()) {}

CellLibraries::~CellLibraries() = default;

const CellLibraryFacts* CellLibraries::library_of(std::string_view cell) const {
  const auto found = std::ranges::find_if(tech_.libraries, [&](const CellLibraryFacts& library) {
    return equal_ignoring_case(cell.substr(0, library.prefix.size()), library.prefix);
  });
  return found == tech_.libraries.end() ? nullptr : &*found;
}

CellLibraries::Library& CellLibraries::open(const CellLibraryFacts& facts) {
  if (libraries_.contains(&facts)) return *libraries_[&facts];
  auto library = std::make_unique<Library>();
  std::error_code ignored;
  for (const fs::path& process : pdk_folders_) {
    const fs::path folder = process / "libs.ref" / facts.name;
    library->looked_in.push_back(folder.string());
    if (!library->files.empty() || !fs::is_directory(folder, ignored)) continue;
    for (const std::string kind : {"gds", "spice", "lef"}) {
      if (facts.holds_devices() && kind != "gds") continue;
      library->files.push_back((folder / kind / (facts.name + "." + kind)).string());
      if (!fs::is_regular_file(library->files.back(), ignored)) library->missing_file = library->files.back();
    }
  }
  if (const std::vector<std::string>& files = library->files;
      !files.empty() && library->missing_file.empty()) {
    library->artwork = read_artwork_(files[0]);
    if (!facts.holds_devices()) {
      library->netlists = read_deck(read_source(files[1]));
      library->outlines = outlines_in(read_source(files[2]));
    }
  }
  return *(libraries_[&facts] = std::move(library));
}

const LibraryCell* CellLibraries::find(std::string_view cell) {
  const CellLibraryFacts* facts = library_of(cell);
  if (facts == nullptr || facts->holds_devices()) return nullptr;
  const std::lock_guard lock(mutex_);
  Library& library = open(*facts);
  const std::string name = lower_case(cell);
  if (!library.cells.contains(name)) {
    const GdsCell* drawn = library.drawn(name);
    const Subcircuit* subcircuit = library.netlists.find(name);
    std::optional<LibraryCell> prepared;
    if (drawn != nullptr && subcircuit != nullptr && library.outlines.contains(name)) {
      prepared =
          prepare_library_cell(tech_, *facts, flattened(library.artwork, drawn->name), library.outlines[name],
                               *subcircuit, process_text(library.netlists, *subcircuit, tech_));
    }
    library.cells[name] = std::move(prepared);
  }
  const std::optional<LibraryCell>& found = library.cells[name];
  return found ? &*found : nullptr;
}

std::shared_ptr<const GdsCell> CellLibraries::find_device(std::string_view cell) {
  const CellLibraryFacts* facts = library_of(cell);
  if (facts == nullptr || !facts->holds_devices()) return nullptr;
  const std::lock_guard lock(mutex_);
  Library& library = open(*facts);
  const auto [known, is_new] = library.devices.try_emplace(lower_case(cell));
  if (const GdsCell* drawn = is_new ? library.drawn(known->first) : nullptr)
    known->second = std::make_shared<GdsCell>(flattened(library.artwork, drawn->name));
  return known->second;
}

Diagnostic CellLibraries::explain_missing(const std::string& cell, const Location& where) {
  const CellLibraryFacts* facts = library_of(cell);
  if (facts == nullptr) {
    return {Code::missing_library, where,
            fmt::format("'{}' is in none of the libraries of {}", cell, tech_.name),
            "draw an outside cell with black_box; the libraries are " + joined(names_of(tech_.libraries))};
  }
  const std::lock_guard lock(mutex_);
  const Library& library = open(*facts);
  if (library.files.empty()) {
    return {Code::missing_library, where,
            fmt::format("'{}' needs the library {}, {}", cell, facts->name,
                        has_pdk_root_ ? "which is in none of these places"
                                      : "but PDK_ROOT is not set, and it is in none of these places"),
            "", library.looked_in};
  }
  if (!library.missing_file.empty())
    return {Code::missing_library, where,
            fmt::format("'{}' needs the file '{}'", cell, library.missing_file)};
  const std::optional<std::string> meant = nearest_word(cell, names_of(library.artwork));
  return {Code::missing_library, where,
          fmt::format("the library {} has no cell '{}' in all of these files", facts->name, cell),
          meant && *meant != cell ? fmt::format("did you mean '{}'?", *meant) : "", library.files};
}

std::vector<std::string> CellLibraries::files_read() {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> files;
  for (const auto& entry : libraries_)
    files.insert(files.end(), entry.second->files.begin(), entry.second->files.end());
  return files;
}

}  // namespace cairo
