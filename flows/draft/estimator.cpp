// Area is from shape functions (Stockmeyer 1983), thinned so that a move is cheap. Wire is a half-perimeter
// estimate that counts the gaps between blocks above the spread of their centres.
#include <algorithm>
#include <bit>
#include <utility>

#include "core/numeric/random.hpp"
#include "core/technology/wire_sizes.hpp"
#include "flows/draft/arrangement.hpp"
#include "generators/guard_ring/guard_ring.hpp"
#include "generators/isolated_well/isolated_well.hpp"

namespace cairo {
namespace {

/// A net that only drives gates carries no current, so its length counts this much against another's.
constexpr double weight_without_current = 0.4;
/// The way to a rail counts this much, over the root of the number of blocks that share the trunks.
constexpr double rail_weight = 1.2;
/// A net's length is so much of the gaps that it must bridge, and so much of the spread of its blocks'
/// centres.
constexpr double share_of_gaps = 0.6;
constexpr double share_of_spread = 0.4;
/// A size is dropped if a side is longer than this many times that of the least square, or within one part in
/// so many of the size before it.
constexpr double longest_side = 3;
constexpr int size_resolution = 25;

double area_of(const Point& size) { return size.x.um() * size.y.um(); }

/// The shortest size along `axis` that fits across it, or else the one that sticks out least.
Point fitting(const ShapeFunction& curve, Axis axis, Length across) {
  if (axis == Axis::x) {
    const auto found = std::ranges::partition_point(curve, [&](const Point& p) { return p.y > across; });
    return found == curve.end() ? curve.back() : *found;
  }
  const auto found = std::ranges::partition_point(curve, [&](const Point& p) { return p.x <= across; });
  return found == curve.begin() ? curve.front() : *(found - 1);
}

Point squarest(const ShapeFunction& curve) { return best_size(curve, {ShapeGoal::Kind::aspect, 1}); }

}  // namespace

Estimator::Estimator(const NetGraph& graph, const std::vector<Block>& blocks, const Technology& tech)
    : blocks_(blocks),
      wells_(graph.wells),
      nets_(graph.circuit().nets.size()),
      subtrees_(2 * blocks.size()),
      boxes_(blocks.size()),
      image_boxes_(blocks.size()) {
  for (size_t index = 0; index < blocks.size(); ++index) {
    const Block& block = blocks[index];
    least_area_um2_ += area_of(best_size(block.variants[0].curve, {})) *
                       (block.variants[0].role == SymmetryRole::paired ? 2 : 1);
    for (const bool is_image : {false, true}) {
      for (const size_t element : is_image ? block.images : block.elements) {
        for (const NetId net : graph.element(element).nets) {
          if (net == no_net) continue;
          auto& users = nets_[net].blocks;
          if (users.empty() || users.back() != std::pair(index, is_image))
            users.emplace_back(index, is_image);
        }
      }
    }
  }
  for (const NetId net : nets_.ids()) {
    const auto is_a_channel = [&](const NetGraph::Contact& c) {
      return !graph.is_mos(c.element) || c.terminal != pin::gate;
    };
    if (std::ranges::count_if(graph.contacts(net), is_a_channel) < 2)
      nets_[net].weight = weight_without_current;
  }
  if (graph.ground() != no_net) nets_[graph.ground()].rail = Side::south;
  if (graph.power() != no_net) nets_[graph.power()].rail = Side::north;
  std::erase_if(nets_, [](const Net& net) { return net.blocks.size() < (net.rail ? 1U : 2U); });
  const auto isolated = std::ranges::find_if(blocks, [&](const Block& block) {
    return wells_.needs_a_tub(block.variants[0].need) && wells_.can_isolate(block.variants[0].need);
  });
  Face outside;
  if (isolated != blocks.end()) {
    const Variant& variant = isolated->variants[0];
    const IsolatedWell well(tech, true, wells_.tub_for(variant.need).is_thick, variant.faces[Side::west]);
    const GuardRing ring(tech, false, 0, well.face(), false);
    tub_wall_ = well.margin() + (wells_.rings_deep_wells ? ring.margin() : 0);
    outside = wells_.rings_deep_wells ? ring.face() : well.face();
  }
  tub_.variants.emplace_back().faces.values.fill(outside);
  classify_blocks(tech);
}

void Estimator::add_tub(Subtree& subtree) const {
  if (!wells_.needs_a_tub(subtree.need)) return;
  if (wells_.can_isolate(subtree.need)) {
    for (Point& size : subtree.curve) size = {size.x + 2 * tub_wall_, size.y + 2 * tub_wall_};
    subtree.kinds.values.fill(uint64_t{1} << tub_kind_);
  }
  subtree.need = wells_.settled(subtree.need);
}

/// Blocks that show their neighbours the same layers and well need about the same gaps.
void Estimator::classify_blocks(const Technology& tech) {
  constexpr size_t most_kinds = 63;  // The last bit is for tubs.
  const auto key = [&](const Block& block) {
    LayerSet layers = 0;
    for (const LayerId layer : tech.layers.ids()) {
      if (block.variants[0].faces[Side::west].depth(layer) < largest_length) layers |= layer_bit(layer);
    }
    return std::pair(layers, block.variants[0].well);
  };
  std::vector<const Block*> examples;
  for (const Block& block : blocks_) {
    const auto known =
        std::ranges::find(examples, key(block), [&](const Block* example) { return key(*example); });
    kind_of_.push_back(std::min(most_kinds - 1, static_cast<size_t>(known - examples.begin())));
    if (known == examples.end() && examples.size() < most_kinds) examples.push_back(&block);
  }
  tub_kind_ = examples.size();
  examples.push_back(&tub_);
  const auto face = [](const Block& block, Side side) -> const Face& {
    return block.variants[0].faces[block.is_flipped && axis_of(side) == Axis::y ? opposite(side) : side];
  };
  for (const Block* a : examples) {
    std::vector<Point>& row = gaps_.emplace_back();
    for (const Block* b : examples) {
      const Variant& variant = a->variants[0];
      const bool shares_well = variant.well != no_net && variant.well == b->variants[0].well &&
                               variant.well_layers == b->variants[0].well_layers;
      Point& gap = row.emplace_back();
      for (const Axis axis : {Axis::x, Axis::y})
        gap[axis] = cairo::gap_between(tech, face(*a, high_side(axis)), face(*b, low_side(axis)),
                                       shares_well ? variant.well_layers : 0);
      // Neighbours in a row mostly end up with a vertical wire between them.
      gap.x += routing_pitch(tech) / 2;
    }
  }
}

Length Estimator::gap_between(uint64_t before, uint64_t after, Axis axis) const {
  Length gap;
  for (uint64_t a = before; a != 0; a &= a - 1) {
    for (uint64_t b = after; b != 0; b &= b - 1)
      gap = max(
          gap,
          gaps_[static_cast<size_t>(std::countr_zero(a))][static_cast<size_t>(std::countr_zero(b))][axis]);
  }
  return gap;
}

/// Drops sizes that are far too long for any wanted shape, or that differ little from the one before.
void Estimator::thin(ShapeFunction& curve) const {
  const Length longest = Length::from_um(longest_side * std::sqrt(least_area_um2_));
  const Point best = squarest(curve);
  size_t kept = 0;
  for (const Point& size : curve) {
    if (max(size.x, size.y) > longest && size != best) continue;
    const bool is_close = kept > 0 && size_resolution * size.x < (size_resolution + 1) * curve[kept - 1].x &&
                          size_resolution * curve[kept - 1].y < (size_resolution + 1) * size.y;
    if (!is_close) curve[kept++] = size;
  }
  curve.resize(kept);
}

Estimator::Subtree Estimator::with_image(Subtree half) const {
  const Length gap = gap_between(half.kinds[Side::east], half.kinds[Side::east], Axis::x);
  for (Point& size : half.curve) size.x = 2 * size.x + gap;
  half.kinds[Side::east] = half.kinds[Side::west];
  half.symmetric = Symmetric::self_symmetric;
  return half;
}

void Estimator::combine(Subtree& own, Subtree a, Subtree b, Axis axis) const {
  const auto count = [&](Symmetric kind) {
    return (a.symmetric == kind ? 1 : 0) + (b.symmetric == kind ? 1 : 0);
  };
  const bool flanks = axis == Axis::x && count(Symmetric::half) == 1;
  const bool is_one_sided = count(Symmetric::no) == 1;
  own.symmetric = std::max(a.symmetric, b.symmetric);
  if (count(Symmetric::half) == 1) own.symmetric = std::max(own.symmetric, Symmetric::self_symmetric);
  if (axis == Axis::x && count(Symmetric::self_symmetric) > 0 && !flanks)
    own.symmetric = std::max(own.symmetric, Symmetric::off_centre);
  if (own.symmetric >= Symmetric::off_centre && !is_one_sided) own.symmetric = Symmetric::impossible;
  if (own.symmetric == Symmetric::impossible) return;

  if (const std::optional<BulkNeed> both = wells_.merged(a.need, b.need)) {
    own.need = *both;
  } else {
    add_tub(a);
    add_tub(b);
    own.need = *wells_.merged(a.need, b.need);
  }
  if (flanks && b.symmetric == Symmetric::half) std::swap(a, b);
  if (axis == Axis::y && count(Symmetric::half) == 1) {
    Subtree& half = a.symmetric == Symmetric::half ? a : b;
    half = with_image(std::move(half));
  }
  own.gap = gap_between(a.kinds[high_side(axis)], b.kinds[low_side(axis)], axis);
  for (Point& size : a.curve) size[axis] = (flanks ? 2 : 1) * (size[axis] + own.gap);
  own.curve = side_by_side(a.curve, b.curve, axis);
  thin(own.curve);
  for (const Side side : all_sides)
    own.kinds[side] =
        axis_of(side) != axis ? a.kinds[side] | b.kinds[side] : (is_high(side) ? b : a).kinds[side];
  if (flanks) own.kinds[Side::east] = own.kinds[Side::west];
}

const Estimator::Subtree& Estimator::measure(const Arrangement& arrangement, size_t id) {
  const Arrangement::Node& node = arrangement.nodes[id];
  Subtree& own = subtrees_[id];
  if (node.is_leaf()) {
    const uint64_t identity = SeededRandom(id << 8U | node.variant).next();
    if (own.identity == identity) return own;
    const Variant& variant = blocks_[id].variants[node.variant];
    own = {identity,
           variant.role == SymmetryRole::free     ? Symmetric::no
           : variant.role == SymmetryRole::paired ? Symmetric::half
                                                  : Symmetric::self_symmetric,
           variant.curve};
    own.kinds.values.fill(uint64_t{1} << kind_of_[id]);
    own.need = variant.need;
    thin(own.curve);
    return own;
  }
  const Subtree& a = measure(arrangement, node.children[0]);
  const Subtree& b = measure(arrangement, node.children[1]);
  const uint64_t identity = SeededRandom(3 * a.identity + b.identity + (node.axis == Axis::x ? 1 : 0)).next();
  if (std::exchange(own.identity, identity) != identity) combine(own, a, b, node.axis);
  return own;
}

/// `axis` is set within a half.
void Estimator::place(const Arrangement& arrangement, size_t id, const Box& room,
                      std::optional<Length> axis) {
  if (subtrees_[id].symmetric == Symmetric::half && !axis)
    return place(arrangement, id, {{room.x.low, room.x.centre()}, room.y}, room.x.centre());
  const Arrangement::Node& node = arrangement.nodes[id];
  if (node.is_leaf()) {
    boxes_[id] = image_boxes_[id] = room;
    if (axis) image_boxes_[id].x = {2 * *axis - room.x.high, 2 * *axis - room.x.low};
    return;
  }
  const auto is_half = [&](size_t child) { return !axis && subtrees_[child].symmetric == Symmetric::half; };
  auto [first, second] = node.children;
  const Axis along = node.axis;
  const bool flanks = along == Axis::x && (is_half(first) || is_half(second));
  if (flanks && is_half(second)) std::swap(first, second);
  const Interval across = room[other(along)];
  const auto size_of = [&](size_t child) {
    const int copies = is_half(child) && !flanks ? 2 : 1;
    Point size = fitting(subtrees_[child].curve, along, across.size() / copies);
    size.x = copies * size.x;
    return size;
  };
  const Point a = size_of(first);
  const Point b = size_of(second);
  const auto box_at = [&](Length low, const Point& size) {
    return Box::along(along, {low, low + size[along]}, Interval::around(across.centre(), size[other(along)]));
  };
  const Length second_at =
      flanks ? room.x.centre() - b.x / 2 : room[along].low + a[along] + subtrees_[id].gap;
  place(arrangement, first, box_at(second_at - subtrees_[id].gap - a[along], a),
        flanks ? std::optional(room.x.centre()) : axis);
  place(arrangement, second, box_at(second_at, b), axis);
}

/// Straps run the width of a device, so what a net must bridge counts more than how far its centres spread.
double Estimator::wire_um(const Box& cell) const {
  double total = 0;
  for (const Net& net : nets_) {
    Box centres = Box::none();
    Box shared = cell;
    Length to_rail;
    for (const auto& [block, is_image] : net.blocks) {
      const Box& box = is_image ? image_boxes_[block] : boxes_[block];
      centres = centres.hull(Box::at(box.centre()));
      shared = shared.common(box);
      if (net.rail) to_rail += abs(box.edge(*net.rail) - cell.edge(*net.rail));
    }
    const Length bridged = max(0, -shared.width()) + max(0, -shared.height());
    total += net.rail ? rail_weight * to_rail.um() / std::sqrt(net.blocks.size())
                      : net.weight * (share_of_gaps * bridged.um() +
                                      share_of_spread * (centres.width() + centres.height()).um());
  }
  return total;
}

double Estimator::cost_um2(double area_um2, double wire_um) const {
  // If the mean net is as long as the side of the least square, wire costs this share of the least area.
  constexpr double wire_weight = 0.9;
  return area_um2 + wire_weight * wire_um * std::sqrt(least_area_um2_) /
                        static_cast<double>(std::max<size_t>(1, nets_.size()));
}

double Estimator::cost_um2(const Arrangement& arrangement) {
  // A draft must suit whatever shape is asked for later.
  constexpr std::array aspects{0.43, 0.57, 0.75, 1.0, 1.33, 1.75, 2.3};

  Subtree top = measure(arrangement, arrangement.root);
  if (top.symmetric == Symmetric::impossible) return std::numeric_limits<double>::infinity();
  if (top.symmetric == Symmetric::half) top = with_image(std::move(top));
  add_tub(top);
  double area = share_of_least_area * area_of(best_size(top.curve, {}));
  for (const double aspect : aspects)
    area += (1 - share_of_least_area) / aspects.size() *
            aspect_cost_um2(best_size(top.curve, {ShapeGoal::Kind::aspect, aspect}), aspect);
  const Point size = squarest(top.curve);
  const Box cell{{0, size.x}, {0, size.y}};
  place(arrangement, arrangement.root, cell, std::nullopt);
  return cost_um2(area, last_wire_um_ = wire_um(cell));
}

}  // namespace cairo
