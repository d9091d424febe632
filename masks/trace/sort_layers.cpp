#include "masks/trace/sort_layers.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "core/geometry/islands.hpp"
#include "core/geometry/steps.hpp"
#include "core/text/strings.hpp"
#include "masks/trace/trace.hpp"

namespace cairo {
namespace {

/// Labels come in any encoding, and may hold anything.
std::string as_a_line(const std::string& bytes) {
  return std::string(trimmed(on_one_line(make_source({}, bytes)->text)));
}

class LayerSorter {
 public:
  explicit LayerSorter(const Technology& tech)
      : tech_(tech), drawn_(tech.layers.size()), fill_(tech.layers.size()), pins_(tech.layers.size()) {
    if (tech.boundary) uses_[*tech.boundary] = {};
    for (const LayerId id : tech.layers.ids()) {
      const Layer& layer = tech[id];
      if (layer.slots) uses_[layer.slots->gds] = {};
      if (layer.fill) uses_[layer.fill->gds] = {id, &fill_[id]};
      if (layer.label) uses_[*layer.label] = {id};
      if (layer.pin) uses_[*layer.pin] = {id, &pins_[id]};
    }
    for (const LayerId id : tech.layers.ids())
      uses_[tech[id].gds] = tech[id].text.empty() ? Use{id, &drawn_[id]} : Use{};
  }

  SortedLayers sort(const FlatGds& gds, Diagnostics& warnings) && {
    for (const auto& [layer, polygon] : gds.cell.polygons) add_polygon(layer, polygon);
    add_text_markers(gds);
    sorted_.masks.name = as_a_line(gds.cell.name);
    for (const LayerId id : tech_.layers.ids()) {
      for (const Box& box : sliced_boxes(drawn_[id], Axis::x)) sorted_.masks.add(Shape{id, box});
      for (const Box& box : sliced_boxes(fill_[id], Axis::x))
        sorted_.fill.push_back({id, box, no_net, Role::fill});
    }
    add_labels(gds.cell.labels);
    list_unknown_layers(warnings);
    if (sorted_.masks.shapes.empty()) {
      warnings.push_back(
          {Code::bad_layout_file,
           {},
           fmt::format("cell '{}' has no shapes on the layers of {}", gds.cell.name, tech_.name),
           "check --cell and --tech"});
      throw Failure(warnings);
    }
    return std::move(sorted_);
  }

 private:
  /// What a GDS layer is to the technology. Outlines and slots are known, but nothing is kept of them.
  struct Use {
    LayerId layer = no_layer;
    std::vector<Box>* boxes = nullptr;
  };
  struct Unknown {
    size_t shapes = 0;
    size_t labels = 0;
    Point first;
  };

  void add_polygon(const GdsLayer& layer, const Polygon& polygon) {
    const auto use = uses_.find(layer);
    if (use == uses_.end()) ++unknown_.try_emplace(layer, Unknown{.first = polygon[0]}).first->second.shapes;
    if (use == uses_.end() || use->second.boxes == nullptr) return;
    const Length step = stair_step(tech_, use->second.layer);
    steps_ += count_steps(polygon, step);
    if (steps_ > static_cast<int64_t>(most_polygons))
      fail(Code::limit_exceeded, {}, "the slanted edges take more than {} steps", most_polygons);
    for (const Box& box : stepped_boxes(polygon, step)) use->second.boxes->push_back(box);
  }

  /// A marker that is a text has no outline, so it takes that of the well that it lies on.
  void add_text_markers(const FlatGds& gds) {
    std::optional<BoxIndex> wells;
    std::vector<size_t> island;
    const auto mark = [&](LayerId marker, Point at) {
      if (!wells) island = island_numbers(wells.emplace(drawn_[tech_.well]));
      std::optional<size_t> under;
      wells->touching(Box::at(at), [&](size_t i) { under = island[i]; });
      Box outline = Box::at(at).grown(tech_.grid);
      if (under) outline = Box::none();
      for (size_t i = 0; i < island.size(); ++i)
        outline = island[i] == under ? outline.hull((*wells)[i]) : outline;
      drawn_[marker].push_back(outline);
    };
    for (const LayerId id : tech_.layers.ids()) {
      if (tech_[id].text.empty()) continue;
      for (const std::vector<GdsLabel>* labels : {&gds.cell.labels, &gds.inner_labels}) {
        for (const GdsLabel& label : *labels) {
          if (label.layer == tech_[id].gds && label.text == tech_[id].text) mark(id, label.at);
        }
      }
    }
  }

  void add_labels(const std::vector<GdsLabel>& labels) {
    ByLayer<BoxIndex> pins;
    for (const std::vector<Box>& boxes : pins_) pins.emplace_back(boxes);
    for (const GdsLabel& label : labels) {
      const auto use = uses_.find(label.layer);
      if (use == uses_.end())
        ++unknown_.try_emplace(label.layer, Unknown{.first = label.at}).first->second.labels;
      if (use == uses_.end() || use->second.layer == no_layer) continue;
      const LayerId layer = use->second.layer;
      std::string text = as_a_line(label.text);
      if (!text.empty())
        sorted_.labels.push_back(
            {std::move(text), layer, label.at, !pins[layer].boxes_touching(Box::at(label.at)).empty()});
    }
  }

  void list_unknown_layers(Diagnostics& warnings) const {
    if (unknown_.empty()) return;
    Diagnostic& warning = warnings.emplace_back(Diagnostic{
        Code::unknown_layer, {}, fmt::format("{} lacks these layers, so they are left out", tech_.name)});
    for (const auto& [layer, found] : unknown_) {
      std::vector<std::string> counts;
      if (found.shapes > 0) counts.push_back(fmt::format("{} shape(s)", found.shapes));
      if (found.labels > 0) counts.push_back(fmt::format("{} label(s)", found.labels));
      warning.details.push_back(fmt::format("{}/{}: {}, the first at {}", layer.number, layer.datatype,
                                            joined(counts, " and "), place_text(found.first)));
    }
  }

  const Technology& tech_;
  ByLayer<std::vector<Box>> drawn_;
  ByLayer<std::vector<Box>> fill_;
  ByLayer<std::vector<Box>> pins_;
  std::map<GdsLayer, Use> uses_;
  std::map<GdsLayer, Unknown> unknown_;
  int64_t steps_ = 0;
  SortedLayers sorted_;
};

}  // namespace

SortedLayers sort_layers(const FlatGds& gds, const Technology& tech, Diagnostics& warnings) {
  return LayerSorter(tech).sort(gds, warnings);
}

Length stair_step(const Technology& tech, LayerId layer) {
  // Diffusion, poly and markers give devices their sizes. Elsewhere the stairs need only stay well within
  // the least width and space.
  constexpr Length finest = 10;
  if (layer == tech.diffusion || layer == tech.tap || layer == tech.poly) return finest;
  return max(finest, round_down(min(tech[layer].width, tech[layer].space) / 4, tech.grid));
}

}  // namespace cairo
