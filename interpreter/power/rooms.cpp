#include "interpreter/power/rooms.hpp"

#include <algorithm>
#include <set>

#include "core/geometry/flaws.hpp"
#include "core/geometry/polygons.hpp"

namespace cairo {
namespace {

/// A pad beside a wire of its net makes one wide shape with it, whose far edge may then be too near another
/// net.
bool makes_wide_metal_near_others(const FreeRoom& room, const Layer& layer, const Shape& piece,
                                  const std::vector<Box>& metal) {
  if (layer.wide.empty()) return false;
  return std::ranges::any_of(maximal_boxes(metal), [&](const Box& box) {
    const Length space = layer.clearance(box.thickness());
    if (space == layer.clearance() || !box.overlaps(piece.box)) return false;
    return std::ranges::any_of(room.near(piece.layer, box.grown(space)), [&](const Shape& other) {
      return other.net != piece.net && other.box.closer_than(space, box);
    });
  });
}

/// Another net's thin pieces may have merged into wide metal, which needs more space than any one of them.
bool is_near_wide_metal(const FreeRoom& room, const Layer& layer, const Shape& piece) {
  if (layer.wide.empty()) return false;
  const Length space = layer.clearance(largest_length);
  std::set<NetId> neighbours;
  for (const Shape& other : room.near(piece.layer, piece.box.grown(space - 1))) neighbours.insert(other.net);
  neighbours.erase(piece.net);
  if (neighbours.empty()) return false;
  const Box window = piece.box.grown(2 * space + layer.wide.back().width);
  std::vector<Box> metal;
  for (const Shape& other : room.near(piece.layer, window)) {
    if (neighbours.contains(other.net)) metal.push_back(other.box.common(window));
  }
  return std::ranges::any_of(maximal_boxes(metal), [&](const Box& box) {
    return box.closer_than(layer.clearance(box.thickness()), piece.box);
  });
}

/// Whether the last `added` boxes of `metal` bring two attachments of wide metal too close together.
bool crowds_attachments(const Layer& layer, const std::vector<Box>& metal, ptrdiff_t added) {
  return std::ranges::any_of(layer.wide, [&](const WideRule& rule) {
    if (!rule.holds_attached) return false;
    const std::vector<Box> gaps = gaps_beside_wide_metal(metal, rule.width, rule.space);
    if (gaps.empty()) return false;
    const std::vector<Box> earlier =
        gaps_beside_wide_metal({metal.begin(), metal.end() - added}, rule.width, rule.space);
    return std::ranges::any_of(gaps, [&](const Box& gap) {
      return std::ranges::none_of(earlier, [&](const Box& known) { return known.touches(gap); });
    });
  });
}

/// The box that mends what two pieces of one net would break, if they do.
std::optional<Box> patch_between(const BoxIndex& metal, const Box& a, const Box& b, const Layer& layer,
                                 Length grid, Length thickness) {
  const bool is_flawed =
      a.touches(b) ? is_a_neck(metal, a, b, layer.width)
                   : a.closer_than(layer.clearance(max(thickness, a.thickness(), b.thickness())), b) &&
                         has_open_gap(metal, a, b);
  if (!is_flawed) return std::nullopt;
  const Box gap = a.gap_to(b);
  const Length width = round_up(layer.width, grid);
  Box patch = gap.grown(width).common(a.hull(b));
  // Between two faces, it need be no longer than they are.
  for (const Axis axis : {Axis::x, Axis::y}) {
    if (a[axis].common(b[axis]).size() >= width) patch[axis] = gap[axis];
  }
  return patch;
}

}  // namespace

std::vector<Box> rooms_between(const Box& window, const std::vector<Box>& obstacles, Length least) {
  std::vector<Box> rooms;
  if (window.thickness() >= least) rooms.push_back(window);
  std::vector<Box> parts;
  for (const Box& obstacle : obstacles) {
    parts.clear();
    std::erase_if(rooms, [&](const Box& room) {
      if (!room.overlaps(obstacle)) return false;
      for (const Side side : all_sides) {
        Box part = room;
        part.edge(opposite(side)) = obstacle.edge(side);
        if (part.thickness() >= least) parts.push_back(part);
      }
      return true;
    });
    std::ranges::stable_sort(parts, std::greater(), &Box::area);
    for (const Box& part : parts) {
      if (std::ranges::none_of(rooms, [&](const Box& room) { return room.contains(part); }))
        rooms.push_back(part);
    }
  }
  return rooms;
}

Length assumed_thickness(const Technology& tech, LayerId layer) {
  return layer == tech.metal(2) ? 0 : widest_pad;
}

std::vector<Box> obstacles_to(const FreeRoom& room, const Technology& tech, LayerId layer, NetId net,
                              const Box& window, Length thickness) {
  std::vector<Box> obstacles = room.keep_outs_in(window);
  for (const Shape& shape : room.near(layer, window.grown(tech[layer].clearance(largest_length)))) {
    if (shape.net != net)
      obstacles.push_back(shape.box.grown(tech[layer].clearance(max(thickness, shape.box.thickness()))));
  }
  return obstacles;
}

std::vector<Box> cuts_in_the_way(const FreeRoom& room, const Technology& tech, const Cut& cut,
                                 const Box& window, std::optional<Length> axis) {
  std::vector<Box> boxes = on_both_sides(window, axis, [&](const Box& where) {
    std::vector<Box> found;
    for (const Shape& shape : room.near(cut.layer, where.grown(tech.field_gap(cut))))
      found.push_back(shape.box.grown(tech.field_gap(cut)));
    return found;
  });
  if (axis) boxes.push_back({Interval::around(*axis, tech.even(tech.field_gap(cut))), window.y});
  return boxes;
}

Interval part_near(const Interval& span, Length size, Length at, const Technology& tech) {
  size = min(size, span.size());
  const Length low = Interval{span.low, span.high - size}.nearest(tech.snap(at - size / 2));
  return {low, low + size};
}

Box field_near(const Box& foot, const Box& space, const Cut& cut, int64_t wanted, const Technology& tech) {
  const Length pitch = cut.size + cut.array_space;
  const auto most = [&](Axis axis) { return steps_in(space[axis].size() + cut.array_space, pitch); };
  const auto enough = [&](int64_t lines) { return (wanted + lines - 1) / lines; };
  const Axis along = space.long_axis();
  const auto square = static_cast<int64_t>(std::sqrt(wanted));
  const int64_t columns = std::min(most(along), enough(std::min(most(other(along)), square)));
  const int64_t rows = std::min(most(other(along)), enough(columns));
  Box field;
  for (const auto& [axis, count] : {std::pair{along, columns}, {other(along), rows}})
    field[axis] = part_near(space[axis], count * pitch - cut.array_space, foot[axis].centre(), tech);
  return field;
}

std::optional<std::vector<Shape>> with_patches(const FreeRoom& room, const Technology& tech,
                                               const Shape& piece, Length thickness,
                                               const std::vector<Shape>& planned) {
  constexpr size_t most_pieces = 8;
  const Layer& layer = tech[piece.layer];
  Length reach = most_pieces * layer.width;
  for (const WideRule& rule : layer.wide) {
    if (rule.holds_attached) reach = max(reach, 2 * rule.width);
  }
  const Box window = piece.box.grown(reach + layer.clearance(largest_length));
  const std::vector<Box> obstacles = obstacles_to(room, tech, piece.layer, piece.net, window, thickness);
  std::vector<Box> metal;
  for (const Shape& shape : room.near(piece.layer, window)) {
    if (shape.net == piece.net) metal.push_back(shape.box);
  }
  for (const Shape& shape : planned) {
    if (shape.layer == piece.layer && shape.box.touches(window)) metal.push_back(shape.box);
  }
  if (BoxIndex(metal).covers(piece.box)) return std::vector<Shape>();
  std::vector<Shape> pieces{piece};
  metal.push_back(piece.box);
  for (size_t i = 0; i < pieces.size(); ++i) {
    const Box own = pieces[i].box;
    if (i == most_pieces || std::ranges::any_of(obstacles, [&](const Box& box) { return box.overlaps(own); }))
      return std::nullopt;
    BoxIndex index(metal);
    for (size_t j = 0, count = metal.size(); j < count; ++j) {
      const std::optional<Box> patch = patch_between(index, own, metal[j], layer, tech.grid, thickness);
      if (!patch) continue;
      pieces.push_back({piece.layer, *patch, piece.net});
      metal.push_back(*patch);
      index = BoxIndex(metal);
    }
  }
  const auto is_too_near = [&](const Shape& some) { return is_near_wide_metal(room, layer, some); };
  if (makes_wide_metal_near_others(room, layer, piece, metal) || std::ranges::any_of(pieces, is_too_near) ||
      crowds_attachments(layer, metal, std::ssize(pieces)))
    return std::nullopt;
  return pieces;
}

}  // namespace cairo
