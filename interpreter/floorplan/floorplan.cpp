#include "interpreter/floorplan/floorplan.hpp"

#include <algorithm>

#include "core/technology/wire_sizes.hpp"

namespace cairo {

const Floorplan& Floorplan::of(const Module& module, const Technology& tech, Cache& cache) {
  if (!cache.contains(&module)) {
    auto plan = std::make_unique<const Floorplan>(module, tech, cache);
    cache[&module] = std::move(plan);
  }
  return *cache[&module];
}

Floorplan::Floorplan(const Module& module, const Technology& tech, Cache& cache) : module_(&module) {
  ByInstance<Abutment> abutments;
  ByInstance<const std::vector<Point>*> sizes;
  for (const Device& device : module.devices) {
    const Floorplan* inner = device.module ? &of(*device.module, tech, cache) : nullptr;
    sizes.push_back(inner != nullptr ? &inner->curve() : &device.generator->outline().sizes);
    Abutment& abutment = abutments.emplace_back(
        Abutment{inner != nullptr ? inner->faces_ : device.generator->outline().faces});
    for (const Axis axis : {Axis::x, Axis::y}) {
      abutment.least_size[axis] =
          (*std::ranges::min_element(*sizes.back(), {}, [axis](const Point& p) { return p[axis]; }))[axis];
    }
    // A cell is full of its own wires, so its pins need a track outside it.
    const Length track = inner != nullptr ? tech.even(routing_pitch(tech) / 2) : 0;
    room_.push_back({track, track});
  }
  spacing_ = find_spacing(module, abutments, tech);
  faces_ = spacing_[module.root].faces;
  place_rails(tech);
  // Wires may come right up to the edge. The template's may be on any conductor.
  for (Face& face : faces_.values) {
    for (int metal = 2; metal <= tech.top_routing_metal; ++metal) face.expose(tech.metal(metal), 0);
    for (const NetIntent& net : module.intents)
      face.keep_clear(
          tech[tech.metal(3)].clearance(max(net.width, width_for_current(tech, tech.metal(2), net.amps))));
    for (const WirePlan& wire : module.wires) {
      for (const WirePlan::Leg& leg : wire.legs) face.expose(leg.layer, 0);
    }
  }
  tree_.emplace(slicing_nodes(sizes, tech), module.root);
}

void Floorplan::place_rails(const Technology& tech) {
  constexpr int default_width_in_wires = 2;
  for (const RailPlan& rail : module_->rails) {
    const LayerId layer =
        rail.layer != no_layer ? rail.layer : tech.metal(axis_of(rail.side) == Axis::y ? 2 : 3);
    const Length wanted = rail.width > 0 ? rail.width : default_width_in_wires * standard_width(tech, layer);
    const Length width =
        tech.even(max(wanted, width_for_current(tech, layer, module_->intent(rail.net).amps)));
    Face own(layer_bit(layer));
    own.keep_clear(tech[layer].clearance(width));
    rails_.push_back({layer, gap_between(tech, faces_[rail.side], own), width});
    for (Face& face : faces_.values) face.merge(own);
  }
}

std::vector<SlicingNode> Floorplan::slicing_nodes(const ByInstance<const std::vector<Point>*>& sizes,
                                                  const Technology& tech) const {
  std::vector<SlicingNode> nodes;
  for (NodeId id = 0; id < module_->nodes.size(); ++id) {
    const Node& node = module_->nodes[id];
    SlicingNode& slicing =
        nodes.emplace_back(SlicingNode{.axis = node.axis, .children = spacing_[id].children});
    for (const Length gap : spacing_[id].gaps) slicing.extra[node.axis] += gap;
    for (const Side side : all_sides) {
      slicing.extra[axis_of(side)] +=
          node.surround[side] + spacing_[id].wall() + (node.device ? room_[*node.device][axis_of(side)] : 0);
    }
    if (!node.device) continue;
    slicing.sizes = *sizes[*node.device];
    if (!module_->devices[*node.device].orientation.swaps_axes()) continue;
    for (Point& size : slicing.sizes) std::swap(size.x, size.y);
  }
  // A rail may lie partly over the devices' taps, so only about half of it is sure to add to the size.
  for (size_t i = 0; i < rails_.size(); ++i)
    nodes[module_->root].extra[axis_of(module_->rails[i].side)] +=
        round_down(rails_[i].width / 2, 2 * tech.grid);
  return nodes;
}

}  // namespace cairo
