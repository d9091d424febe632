#include <algorithm>

#include "core/geometry/components.hpp"
#include "core/geometry/flaws.hpp"
#include "core/text/diagnostic.hpp"
#include "masks/verify/mask_set.hpp"

namespace cairo {
namespace {

bool lies_in_wide_metal(const BoxIndex& boxes, const Box& box, Length width) {
  // Mostly a thin box is one piece of a longer strip, and growing it one way shows that.
  const Axis thin = other(box.long_axis());
  for (const Side side : {low_side(thin), high_side(thin)}) {
    Box wider = box;
    wider.edge(side) = box.edge(opposite(side)) + (is_high(side) ? width : -width);
    if (wider.thickness() >= width && boxes.covers(wider)) return true;
  }
  std::vector<Box> open{box};
  for (const Box& largest : maximal_boxes(boxes.parts_in(box.grown(width)))) {
    if (largest.thickness() >= width) subtract(open, largest);
  }
  return open.empty();
}

Length required_space(const Layer& layer, const Plane& plane, size_t i, size_t j) {
  const Box& a = plane.boxes[i];
  const Box& b = plane.boxes[j];
  const NetId net_a = plane.sources[i].net;
  const NetId net_b = plane.sources[j].net;
  Length space =
      net_a != net_b && net_a != no_net && net_b != no_net ? layer.space_between_nets : layer.space;
  const Length run = max(a.common(b).width(), a.common(b).height());
  for (const WideRule& rule : layer.wide) {
    if (max(a.thickness(), b.thickness()) > rule.width && (rule.run == 0 || run > rule.run))
      space = max(space, rule.space);
  }
  return space;
}

void check_areas(MaskSet& masks, const Layer& layer, const Plane& plane, const Links& links) {
  const std::vector<size_t> component = connected_components(plane.size(), links);
  std::vector<bool> is_large(plane.size());
  for (size_t i = 0; i < plane.size(); ++i) {
    if (plane.boxes[i].area() >= layer.area || plane.sources[i].is_fixed) is_large[component[i]] = true;
  }
  std::map<size_t, std::vector<size_t>> doubtful;
  for (size_t i = 0; i < plane.size(); ++i) {
    if (!is_large[component[i]]) doubtful[component[i]].push_back(i);
  }
  for (const auto& entry : doubtful) {
    std::vector<Box> boxes;
    for (const size_t i : entry.second) boxes.push_back(plane.boxes[i]);
    if (union_area(boxes) >= layer.area) continue;
    masks.report(
        "area", fmt::format("{} is smaller than {:g} um2", layer.name, static_cast<double>(layer.area) / 1e6),
        boxes[0], plane.sources[entry.second[0]].origin);
  }
}

/// The boxes wider than `width` that the plane's box `i` is part of, alone or with those that abut it.
std::vector<Box> wide_boxes_at(const Plane& plane, size_t i, Length width) {
  const Box& box = plane.boxes[i];
  if (4 * box.thickness() <= width) return {};
  const Box window = box.grown(width);
  std::vector<Box> joined;
  plane.boxes.touching(box, [&](size_t j) { joined.push_back(plane.boxes[j].common(window)); });
  std::vector<Box> wide = joined.size() < 2 ? joined : maximal_boxes(joined);
  std::erase_if(wide, [&](const Box& some) { return some.thickness() <= width || !some.overlaps(box); });
  return wide;
}

void check_attachments(MaskSet& masks, const Layer& layer, const Plane& plane, const WideRule& rule,
                       const std::vector<Box>& wide) {
  for (const Box& gap : gaps_between_attachments(plane.boxes, wide, rule.space)) {
    std::optional<uint32_t> origin;
    plane.boxes.touching(gap, [&](size_t i) {
      if (!plane.sources[i].is_fixed) origin = std::max(origin.value_or(0), plane.sources[i].origin);
    });
    if (!origin) continue;
    // `wide` misses metal that only a chain of boxes makes wide, and that is no attachment.
    const std::vector<Box> near = plane.boxes.parts_in(gap.grown(2 * rule.width));
    const auto is_here = [&](const Box& exact) { return exact.touches(gap); };
    if (std::ranges::none_of(gaps_beside_wide_metal(near, rule.width, rule.space), is_here)) continue;
    masks.report(
        "spacing",
        fmt::format("two attachments to wide {} are closer than {:g} um", layer.name, rule.space.um()), gap,
        *origin);
  }
}

/// Boxes that abut make wider metal than any of them is. Narrow rules need no such check, since every gap is
/// drawn for them.
void check_merged_widths(MaskSet& masks, const Layer& layer, const Plane& plane, const WideRule& rule) {
  if (rule.space <= layer.clearance()) return;
  std::vector<Box> all_wide;
  for (size_t i = 0; i < plane.size(); ++i) {
    for (const Box& wide : wide_boxes_at(plane, i, rule.width)) {
      all_wide.push_back(wide);
      if (plane.sources[i].is_fixed || wide == plane.boxes[i]) continue;
      plane.boxes.touching(wide.grown(rule.space), [&](size_t j) {
        const Box& other = plane.boxes[j];
        const Length run = max(wide.common(other).width(), wide.common(other).height());
        if (wide.touches(other) || !has_open_gap(plane.boxes, wide, other) ||
            !wide.closer_than(rule.space, other) || (rule.run > 0 && run <= rule.run))
          return;
        masks.report(
            "spacing",
            fmt::format("wide {} is closer than {:g} um to {}", layer.name, rule.space.um(), layer.name),
            wide.gap_to(other), std::max(plane.sources[i].origin, plane.sources[j].origin));
      });
    }
  }
  if (rule.holds_attached) check_attachments(masks, layer, plane, rule, all_wide);
}

void check_layer(MaskSet& masks, const Layer& layer, const Plane& plane) {
  const auto report_width = [&](const Box& box, uint32_t origin) {
    masks.report("width", fmt::format("{} is narrower than {:g} um", layer.name, layer.width.um()), box,
                 origin);
  };
  for (size_t i = 0; i < plane.size(); ++i) {
    const Box& box = plane.boxes[i];
    if (plane.sources[i].is_fixed) continue;
    if (std::ranges::any_of(all_sides,
                            [&](Side side) { return masks.tech.snap(box.edge(side)) != box.edge(side); })) {
      masks.report("grid", fmt::format("{} is off the grid", layer.name), box, plane.sources[i].origin);
    }
    if (box.thickness() < layer.width && !lies_in_wide_metal(plane.boxes, box, layer.width))
      report_width(box, plane.sources[i].origin);
  }
  Links links;
  plane.boxes.pairs_within(
      max(layer.space_between_nets, layer.clearance(largest_length)), [&](size_t i, size_t j) {
        const Box& a = plane.boxes[i];
        const Box& b = plane.boxes[j];
        if (layer.area > 0 && a.joins(b)) links.emplace_back(i, j);
        if (plane.sources[i].is_fixed && plane.sources[j].is_fixed) return;
        const uint32_t origin = std::max(plane.sources[i].origin, plane.sources[j].origin);
        if (a.touches(b) && !layer.is_cut) {
          if (is_a_neck(plane.boxes, a, b, layer.width)) report_width(a.common(b), origin);
          return;
        }
        const Length space = required_space(layer, plane, i, j);
        if (a != b && a.closer_than(space, b) && (layer.is_cut || has_open_gap(plane.boxes, a, b))) {
          masks.report("spacing",
                       fmt::format("{} is closer than {:g} um to {}", layer.name, space.um(), layer.name),
                       a.gap_to(b), origin);
        }
      });
  for (const WideRule& rule : layer.wide) check_merged_widths(masks, layer, plane, rule);
  if (layer.area > 0) check_areas(masks, layer, plane, links);
}

void check_cuts(MaskSet& masks, LayerId id) {
  const Plane& plane = masks.layer(id);
  for (size_t i = 0; i < plane.size(); ++i) {
    const Box& box = plane.boxes[i];
    if (plane.sources[i].is_fixed) continue;
    const Cut* cut = kind_of_cut(masks, id, box);
    if (cut == nullptr) {
      masks.report("enclosure", fmt::format("{} has the wrong size, or nothing under it", plane.name), box,
                   plane.sources[i].origin);
      continue;
    }
    for (const LayerId conductor : {cut->lower, cut->upper}) {
      const Enclosure& enclosure = cut->enclosure_by(conductor);
      const Plane& around = masks.layer(conductor);
      if (around.boxes.covers(enclosure.around(box, Axis::y)) ||
          around.boxes.covers(enclosure.around(box, Axis::x)))
        continue;
      masks.report("enclosure",
                   fmt::format("{} does not enclose {} by {:g} and {:g} um", around.name, plane.name,
                               enclosure.side.um(), enclosure.end.um()),
                   box, plane.sources[i].origin);
    }
  }
}

void check_spacing(MaskSet& masks, const Rule& rule, size_t i) {
  const Plane& first = masks.region(rule.first);
  const Plane& second = masks.region(rule.second);
  const Box& box = first.boxes[i];
  if (rule.spares_overlaps && second.boxes.overlaps(box)) return;
  second.boxes.touching(box.grown(rule.distance), [&](size_t j) {
    const Box& other = second.boxes[j];
    if ((first.sources[i].is_fixed && second.sources[j].is_fixed) || !box.closer_than(rule.distance, other))
      return;
    if (rule.first == rule.second && (j <= i || box.touches(other) || !has_open_gap(first.boxes, box, other)))
      return;
    masks.report("spacing",
                 fmt::format("{} is closer than {:g} um to {}", first.name, rule.distance.um(), second.name),
                 box.gap_to(other), std::max(first.sources[i].origin, second.sources[j].origin));
  });
}

bool is_within_reach(const Box& box, const BoxIndex& taps, Length distance) {
  // The tap is nearly always close by, so the search starts small.
  for (const Length radius : {distance / 8, distance}) {
    std::vector<Box> open{box};
    taps.touching(box.grown(radius), [&](size_t j) { subtract(open, taps[j].grown(distance)); });
    if (open.empty()) return true;
  }
  return false;
}

}  // namespace

void check_layers(MaskSet& masks) {
  for (const LayerId id : masks.tech.layers.ids()) {
    check_layer(masks, masks.tech[id], masks.layer(id));
    if (masks.tech[id].is_cut) check_cuts(masks, id);
  }
}

void check_rules(MaskSet& masks) {
  for (const Rule& rule : masks.tech.rules) {
    const Plane& first = masks.region(rule.first);
    const Plane& second = masks.region(rule.second);
    for (size_t i = 0; i < first.size(); ++i) {
      const Box& box = first.boxes[i];
      if (rule.kind == Rule::Kind::spacing) {
        check_spacing(masks, rule, i);
      } else if (first.sources[i].is_fixed) {
        continue;
      } else if (rule.kind == Rule::Kind::enclosure && !second.boxes.covers(box.grown(rule.distance))) {
        masks.report(
            "enclosure",
            fmt::format("{} does not enclose {} by {:g} um", second.name, first.name, rule.distance.um()),
            box, first.sources[i].origin);
      } else if (rule.kind == Rule::Kind::reach && !is_within_reach(box, second.boxes, rule.distance)) {
        masks.report(
            "tap_distance",
            fmt::format("{} is further than {:g} um from {}", first.name, rule.distance.um(), second.name),
            box, first.sources[i].origin);
      }
    }
  }
}

}  // namespace cairo
