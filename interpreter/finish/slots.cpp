#include "interpreter/finish/slots.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "core/layout/flatten.hpp"
#include "core/layout/pins.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {
namespace {

/// Nearly every layout has none, and so is spared the search.
bool has_broad_wiring(const Layout& layout, LayerId layer, const SlotPattern& pattern) {
  const Length broad = pattern.widest / 4;
  return std::ranges::any_of(layout.cells, [&](const Cell& cell) {
    return std::ranges::any_of(cell.wires,
                               [&](const Wire& wire) { return wire.layer == layer && wire.width > broad; }) ||
           std::ranges::any_of(cell.shapes, [&](const Shape& shape) {
             return shape.layer == layer && shape.role == Role::wiring && shape.box.thickness() > broad;
           });
  });
}

class LayerSlotter {
 public:
  LayerSlotter(Layout& layout, const Technology& tech, LayerId layer, const SlotPattern& pattern)
      : layout_(layout), flat_(flatten(layout)), tech_(tech), layer_(layer), pattern_(pattern) {}

  void run() {
    gather();
    std::vector<Box> wide = too_wide(metal_);
    std::ranges::stable_sort(wide, std::greater(), &Box::area);
    for (const Box& box : wide) slot(box);
    for (const Box& box : wide) check(box);
    for (const Box& box : slots_) layout_.cells.back().slots.push_back({layer_, box});
    each_via([&](const Occurrence& occurrence, const Via& via, const Cut& cut) {
      Cell& cell = layout_.cells[CellId(occurrence.cell - layout_.cells.data())];
      for (const Box& box : slots_) {
        const Box hole = occurrence.transform.inverse()(box.grown(distance_to(cut)));
        if (hole.overlaps(via.field)) cell.slots.push_back({cut.layer, hole});
      }
    });
  }

 private:
  Length distance_to(const Cut& cut) const { return max(pattern_.to_cuts, cut.enclosure_by(layer_).end); }

  template <class Visit>
  void each_via(Visit&& visit) const {
    for (const Occurrence& occurrence : flat_.occurrences) {
      for (const Via& via : occurrence.cell->vias) {
        const Cut& cut = tech_.cut(via.cut);
        if (cut.lower == layer_ || cut.upper == layer_) visit(occurrence, via, cut);
      }
    }
  }

  void gather() {
    for (const Occurrence& occurrence : flat_.occurrences) {
      occurrence.each_shape([&](const Shape& shape, const Location&) {
        if (shape.layer == layer_ && shape.role == Role::wiring) metal_.push_back(shape.box);
        if (shape.role == Role::plate) exempt_.push_back(shape.box.grown(pattern_.to_plates));
      });
    }
    std::vector<Box> blocked = exempt_;
    // A pin's label must stay on metal.
    for (const Occurrence& occurrence : flat_.occurrences) {
      for (const Connector& connector : occurrence.cell->connectors) {
        for (const Patch& patch : connector.patches) {
          if (patch.layer != layer_ || !occurrence.cell->is_module) continue;
          const Point at = occurrence.transform(pin_box(*occurrence.cell, patch)).centre();
          blocked.push_back(Box::at({tech_.snap(at.x), tech_.snap(at.y)}).grown(pattern_.to_cuts));
        }
      }
    }
    for (const Axis along : {Axis::x, Axis::y}) {
      std::vector<Box> obstacles = blocked;
      // Only a field that spans much more than a lane can spare the cuts under a slot.
      each_via([&](const Occurrence& occurrence, const Via& via, const Cut& cut) {
        const Box field = occurrence.transform(via.field);
        if (field[other(along)].size() < pattern_.space) obstacles.push_back(field.grown(distance_to(cut)));
      });
      (along == Axis::x ? blocked_along_x_ : blocked_along_y_) = BoxIndex(std::move(obstacles));
    }
  }

  std::vector<Box> too_wide(const std::vector<Box>& boxes) const {
    std::vector<Box> wide = maximal_boxes(boxes);
    std::erase_if(wide, [&](const Box& box) { return box.thickness() <= pattern_.widest; });
    return wide;
  }

  /// In lanes along the box, which are centred across it.
  void slot(const Box& box) {
    const Axis along = box.long_axis();
    const Box room = box.grown(-pattern_.margin);
    const Length pitch = pattern_.width + pattern_.space;
    const int64_t lanes = steps_in(room.thickness() + pattern_.space, pitch);
    const Length first = tech_.snap(room[other(along)].centre() - (lanes * pitch - pattern_.space) / 2);
    const Interval lows{room[other(along)].low, room[other(along)].high - pattern_.width};
    const BoxIndex earlier(slots_);
    for (int64_t lane = 0; lane < lanes; ++lane) {
      // A lane steps aside from a row of cuts that runs along it.
      const Length aside = round_down(pattern_.space / 4, tech_.grid);
      std::vector<Box> best;
      for (const Length shift : {Length(0), aside, -aside}) {
        const Length low = lows.nearest(first + lane * pitch + shift);
        const Box whole = Box::along(along, room[along], {low, low + pattern_.width});
        std::vector<Box> stretches = free_stretches(whole, along, earlier);
        if (union_area(stretches) > union_area(best)) best = std::move(stretches);
      }
      for (const Box& stretch : best) divide(stretch, along, lane % 2 == 1);
    }
  }

  std::vector<Box> free_stretches(const Box& lane, Axis along, const BoxIndex& earlier) const {
    std::vector<Box> stretches{lane};
    const auto avoid = [&](const BoxIndex& obstacles, Length distance) {
      obstacles.touching(lane.grown(distance - 1), [&](size_t i) {
        subtract(stretches, Box::along(along, obstacles[i][along].grown(distance), lane[other(along)]));
      });
    };
    avoid(along == Axis::x ? blocked_along_x_ : blocked_along_y_, 0);
    avoid(earlier, pattern_.gap);
    std::erase_if(stretches, [&](const Box& stretch) { return stretch[along].size() < pattern_.shortest; });
    return stretches;
  }

  /// Every other lane has one slot more if that fits, so that the ends are staggered.
  void divide(const Box& stretch, Axis along, bool is_staggered) {
    const Length span = stretch[along].size() + pattern_.gap;
    const int64_t most = steps_in(span, pattern_.shortest + pattern_.gap);
    const int64_t fewest = -steps_in(-span, pattern_.longest + pattern_.gap);
    const int64_t count = std::min(most, fewest + (is_staggered ? 1 : 0));
    for (int64_t i = 0; i < count; ++i) {
      const Length pitch = round_down(span / count, tech_.grid);
      const Length low = stretch[along].low + i * pitch;
      slots_.push_back(
          Box::along(along, {low, low + min(pitch - pattern_.gap, pattern_.longest)}, stretch[other(along)]));
    }
  }

  void check(const Box& box) const {
    std::vector<Box> left{box};
    for (const std::vector<Box>* holes : {&slots_, &exempt_}) {
      for (const Box& hole : *holes) {
        if (hole.overlaps(box)) subtract(left, hole);
      }
    }
    for (const Box& solid : too_wide(left))
      fail(Code::too_wide, flat_.top().where,
           "{} is {:g} um wide at ({:g}, {:g}) um, with no room for the slots that it needs above {:g} um",
           tech_[layer_].name, solid.thickness().um(), solid.x.centre().um(), solid.y.centre().um(),
           pattern_.widest.um());
  }

  Layout& layout_;
  FlatLayout flat_;
  const Technology& tech_;
  LayerId layer_;
  const SlotPattern& pattern_;
  std::vector<Box> metal_;
  std::vector<Box> exempt_;   ///< Round capacitors, where slots are neither needed nor allowed.
  BoxIndex blocked_along_x_;  ///< Those, and what else a slot must miss.
  BoxIndex blocked_along_y_;
  std::vector<Box> slots_;
};

}  // namespace

void add_slots(Layout& layout, const Technology& tech) {
  for (const LayerId layer : tech.metals) {
    const std::optional<SlotPattern>& pattern = tech[layer].slots;
    if (pattern && has_broad_wiring(layout, layer, *pattern))
      LayerSlotter(layout, tech, layer, *pattern).run();
  }
}

}  // namespace cairo
