#include "support/solids.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"

namespace cairo::testing {
namespace {

constexpr double gate_oxide_um = 0.005;
/// Far thicker than the real one, so that a surface fits between the plates. Their own field is not counted.
constexpr double capacitor_dielectric_um = 0.1;
/// Poly this near to a channel counts as gate: its field to the junctions is the model's overlap capacitance.
constexpr Length gate_margin = 50;

/// The bottom and top of a conductor or a plate.
std::optional<std::pair<double, double>> span_of(const Technology& tech, LayerId id) {
  if (id == tech.diffusion || id == tech.tap)
    return std::pair(0.0, tech[tech.poly].height_um - gate_oxide_um);
  if (tech[id].level > 0) return std::pair(tech[id].height_um, tech[id].height_um + tech[id].thickness_um);
  for (const DeviceType& type : tech.devices) {
    if (type.capacitor.plate != id) continue;
    const Layer& bottom = tech[type.capacitor.bottom];
    const double z = bottom.height_um + bottom.thickness_um + capacitor_dielectric_um;
    return std::pair(z, z + capacitor_dielectric_um);
  }
  return std::nullopt;
}

Block block_of(const Box& box, const std::pair<double, double>& span) {
  return {{box.x.low.um(), box.y.low.um(), span.first}, {box.x.high.um(), box.y.high.um(), span.second}};
}

void add_shape(const Shape& shape, const Technology& tech, const std::vector<Box>& gates,
               std::vector<Solid>& solids) {
  const auto span = span_of(tech, shape.layer);
  if (!span || shape.role == Role::channel) return;
  const bool is_wiring = tech[shape.layer].level > 0 && shape.role != Role::gate && shape.net != no_net;
  std::vector<Box> pieces{shape.box};
  for (size_t i = 0; is_wiring && shape.layer == tech.poly && i < gates.size(); ++i) {
    const Box near_gate = gates[i].grown(gate_margin).common(shape.box);
    if (near_gate.has_area() && subtract(pieces, near_gate) > 0)
      solids.push_back({block_of(near_gate, *span), shape.net, shape.layer});
  }
  for (const Box& piece : pieces)
    solids.push_back({block_of(piece, *span), shape.net, shape.layer, is_wiring, shape.role == Role::plate});
}

void add_cuts(const Via& via, const Occurrence& occurrence, const Technology& tech,
              std::vector<Solid>& solids) {
  const Cut& cut = tech.cut(via.cut);
  const CutArray array(cut, via.field, tech.grid);
  const std::pair span{span_of(tech, cut.lower)->second, span_of(tech, cut.upper)->first};
  for (int64_t i = 0; i < array.count(); ++i) {
    const Box box = occurrence.transform(array.at(i % array.columns, i / array.columns));
    solids.push_back(
        {block_of(box, span), occurrence.flat(via.net), cut.layer, true, tech[cut.lower].level < 0});
  }
}

}  // namespace

double Block::distance_to(const Vector& point) const {
  double squared = 0;
  for (size_t axis = 0; axis < 3; ++axis) {
    const double apart = std::max(std::max(low[axis] - point[axis], point[axis] - high[axis]), 0.0);
    squared += apart * apart;
  }
  return std::sqrt(squared);
}

Block Block::grown(double by) const {
  return {{low[0] - by, low[1] - by, low[2] - by}, {high[0] + by, high[1] + by, high[2] + by}};
}

std::vector<Solid> solids_of(const FlatLayout& flat, const Technology& tech) {
  std::vector<Solid> solids;
  for (const Occurrence& occurrence : flat.occurrences) {
    std::vector<Box> gates;
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.role == Role::gate) gates.push_back(shape.box);
    });
    occurrence.each_shape(
        [&](const Shape& shape, const Location&) { add_shape(shape, tech, gates, solids); });
    for (const Via& via : occurrence.cell->vias) add_cuts(via, occurrence, tech, solids);
  }
  return solids;
}

NearestSolid::NearestSolid(const std::vector<Solid>& solids) : bounds_(solids.at(0).block), nodes_(1) {
  double side = 0;
  for (const Solid& solid : solids) {
    nodes_[0].candidates.push_back(&solid);
    for (size_t axis = 0; axis < 3; ++axis) {
      bounds_.low[axis] = std::min(bounds_.low[axis], solid.block.low[axis]);
      bounds_.high[axis] = std::max(bounds_.high[axis], solid.block.high[axis]);
      side = std::max(side, bounds_.high[axis] - bounds_.low[axis]);
    }
  }
  const Vector& low = bounds_.low;
  nodes_[0].block = Block{low, {low[0] + side, low[1] + side, low[2] + side}}.grown(2);
}

size_t NearestSolid::add_child(size_t parent, size_t octant) {
  Node child{nodes_[parent].block};
  Vector centre{};
  for (size_t axis = 0; axis < 3; ++axis) {
    const double middle = (child.block.low[axis] + child.block.high[axis]) / 2;
    ((octant >> axis & 1U) != 0 ? child.block.low : child.block.high)[axis] = middle;
    centre[axis] = (child.block.low[axis] + child.block.high[axis]) / 2;
  }
  const double diagonal = std::sqrt(3.0) * (child.block.high[0] - child.block.low[0]);
  double nearest = std::abs(centre[2]);
  for (const Solid* solid : nodes_[parent].candidates)
    nearest = std::min(nearest, solid->block.distance_to(centre));
  for (const Solid* solid : nodes_[parent].candidates) {
    if (solid->block.distance_to(centre) <= nearest + diagonal) child.candidates.push_back(solid);
  }
  nodes_.push_back(std::move(child));
  return nodes_[parent].children[octant] = nodes_.size() - 1;
}

NearestSolid::Found NearestSolid::find(const Vector& point) {
  constexpr size_t few_candidates = 12;
  constexpr double smallest_cell_um = 0.2;
  Found found{std::max(point[2], 0.0)};
  if (const double outside = bounds_.distance_to(point); outside > 1.5)
    return {std::min(found.distance, outside)};
  size_t at = 0;
  while (nodes_[at].candidates.size() > few_candidates &&
         nodes_[at].block.high[0] - nodes_[at].block.low[0] > smallest_cell_um) {
    size_t octant = 0;
    for (size_t axis = 0; axis < 3; ++axis)
      octant |= (2 * point[axis] > nodes_[at].block.low[axis] + nodes_[at].block.high[axis] ? 1U : 0U)
                << axis;
    at = nodes_[at].children[octant] != 0 ? nodes_[at].children[octant] : add_child(at, octant);
  }
  for (const Solid* solid : nodes_[at].candidates) {
    if (const double distance = solid->block.distance_to(point); distance < found.distance)
      found = {distance, solid};
  }
  return found;
}

}  // namespace cairo::testing
