#include "cairo_layout/data_files.hpp"
#include "core/text/strings.hpp"
#include "formats/gds/gds.hpp"
#include "formats/symbolic/symbolic.hpp"
#include "generators/device_classes.hpp"
#include "library/state.hpp"
#include "masks/masks.hpp"

namespace cairo {

std::shared_ptr<const GdsCell> ArtworkCache::load(const std::filesystem::path& path, const std::string& cell,
                                                  const Technology& tech, const Location& blame) {
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const GdsCell>& known = cells_[{path, cell}];
  if (known) return known;
  if (lower_case(path.extension().string()) != ".json") {
    return known = std::make_shared<const GdsCell>(
               flattened(read_gds(read_bytes(path, blame), path.string(), blame), cell, blame));
  }
  const Source file = read_source(path, blame);
  const std::string made_for = symbolic_technology(file);
  if (std::filesystem::path(made_for).stem() != tech.name &&
      read_technology(technology_source({made_for})).name != tech.name) {
    fail(Code::bad_layout_file, blame, "'{}' was laid out for {}, not {}", path.string(), made_for,
         tech.name);
  }
  Layout layout = read_symbolic(file, tech);
  layout.label_all_nets = false;
  return known = std::make_shared<const GdsCell>(flattened(realize(layout, tech), cell, blame));
}

std::vector<std::string> ArtworkCache::files() {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> names;
  names.reserve(cells_.size());
  for (const auto& entry : cells_) names.push_back(entry.first.first.string());
  return names;
}

Files realize_symbolic(const Input& symbolic, const std::optional<Input>& technology) {
  return guarded([&] {
    const Source file = load_source(symbolic);
    const Technology tech =
        read_technology(technology_source(technology ? *technology : Input{symbolic_technology(file)}));
    const Layout layout = read_symbolic(file, tech);
    return Files{{plain_name(layout.top().name) + ".gds", checked_gds(layout, flatten(layout), tech)}};
  });
}

}  // namespace cairo
