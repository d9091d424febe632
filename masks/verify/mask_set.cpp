#include "masks/verify/mask_set.hpp"

#include <utility>

#include "masks/masks.hpp"

namespace cairo {
namespace {

const Cut* best_kind_of_cut(const MaskSet& masks, LayerId layer, const Box& box, bool must_fit) {
  const auto fits = [&](const Cut& cut) {
    return box.thickness() == cut.size && box[box.long_axis()].size() == cut.length;
  };
  // The highest thing under a cut is what it lands on, and a plate lies over its bottom conductor.
  const auto rank = [&](const Cut& cut) {
    return std::pair(masks.tech[cut.lower].level < 0 ? 1000 : masks.tech[cut.lower].level, fits(cut));
  };
  const Cut* best = nullptr;
  for (const Cut& cut : masks.tech.cuts) {
    if (cut.layer != layer || (must_fit && !fits(cut))) continue;
    if ((best == nullptr || rank(cut) > rank(*best)) && masks.layer(cut.lower).boxes.overlaps(box))
      best = &cut;
  }
  return best;
}

}  // namespace

MaskSet::MaskSet(const FlatLayout& layout, const Technology& technology)
    : flat(layout), tech(technology), planes_(tech.layers.size()) {
  for (const Occurrence& occurrence : flat.occurrences) origins_.push_back(&occurrence.where);
  std::map<const Cell*, std::vector<Mask>> by_cell;
  std::vector<std::vector<Box>> boxes(tech.layers.size());
  for (uint32_t index = 0; index < flat.occurrences.size(); ++index) {
    const Occurrence& occurrence = flat.occurrences[OccurrenceId(index)];
    const auto [masks, is_new] = by_cell.try_emplace(occurrence.cell);
    if (is_new) masks->second = masks_of(*occurrence.cell, tech);
    for (const auto& [shape, where] : masks->second) {
      if (where != nullptr) origins_.push_back(where);
      const auto id = shape.layer.index();
      boxes[id].push_back(occurrence.transform(shape.box));
      planes_[id].sources.push_back(
          {occurrence.flat(shape.net), where != nullptr ? static_cast<uint32_t>(origins_.size() - 1) : index,
           shape.role == Role::fixed, shape.role == Role::junction || shape.role == Role::head});
    }
  }
  for (size_t id = 0; id < tech.layers.size(); ++id) {
    planes_[id].name = tech.layers[LayerId(id)].name;
    planes_[id].boxes = BoxIndex(std::move(boxes[id]));
  }
  for (size_t id = tech.layers.size(); id < tech.regions.size(); ++id)
    planes_.push_back(derive(tech.regions[id]));
}

Plane MaskSet::derive(const Region& region) const {
  Plane plane{region.name};
  for (const LayerId id : region.all) {
    if (layer(id).size() == 0) return plane;
  }
  const Plane& base = layer(region.all[0]);
  std::vector<Box> boxes;
  std::vector<Box> pieces;
  std::vector<Box> kept;
  for (size_t i = 0; i < base.size(); ++i) {
    pieces = {base.boxes[i]};
    for (size_t k = 1; k < region.all.size(); ++k) {
      const BoxIndex& other = layer(region.all[k]).boxes;
      kept.clear();
      for (const Box& piece : pieces) {
        if (!other.overlaps(piece)) continue;
        if (other.covers(piece)) {
          kept.push_back(piece);
          continue;
        }
        for (const Box& part : other.parts_in(piece)) kept.push_back(part);
      }
      pieces.swap(kept);
    }
    for (size_t k = 0; k < region.none.size() && !pieces.empty(); ++k) {
      const BoxIndex& other = layer(region.none[k]).boxes;
      other.touching(base.boxes[i], [&](size_t j) { subtract(pieces, other[j]); });
    }
    boxes.insert(boxes.end(), pieces.begin(), pieces.end());
    plane.sources.resize(boxes.size(), base.sources[i]);
  }
  plane.boxes = BoxIndex(std::move(boxes));
  return plane;
}

void MaskSet::report(const char* kind, std::string message, const Box& box, uint32_t origin) {
  constexpr size_t most_violations = 10'000;
  if (violations.size() < most_violations)
    violations.push_back({kind, std::move(message), box, *origins_[origin]});
}

const std::string& MaskSet::net_name(NetId net) const {
  static const std::string nameless = "a shape with no net";
  return net == no_net ? nameless : flat.nets[net];
}

const Cut* kind_of_cut(const MaskSet& masks, LayerId layer, const Box& box) {
  return best_kind_of_cut(masks, layer, box, true);
}

const Cut* nearest_kind_of_cut(const MaskSet& masks, LayerId layer, const Box& box) {
  return best_kind_of_cut(masks, layer, box, false);
}

}  // namespace cairo
