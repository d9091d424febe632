// Redundant vias after routing (Lee and Wang 2006). They choose among all candidates by a maximum independent
// set; here each via in turn takes the legal one that adds the least metal, since few candidates meet.
#include "interpreter/route/second_cuts.hpp"

#include <algorithm>
#include <map>

#include "interpreter/route/free_room.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {
namespace {

/// A via's new field, and the metal that it needs beyond what is there.
struct Doubled {
  Box field;
  std::vector<Shape> pads;
  Area added = 0;
};

/// Changes one cell, and so must find room round every use of it.
class ViaDoubler {
 public:
  ViaDoubler(Cell& cell, std::vector<const Occurrence*> uses, FreeRoom& room, const Technology& tech)
      : cell_(cell), uses_(std::move(uses)), room_(room), tech_(tech) {}

  void double_all() {
    for (Via& via : cell_.vias) {
      if (CutArray(tech_.cut(via.cut), via.field, tech_.grid).count() != 1) continue;
      double_via(via, image_of(via));
    }
  }

 private:
  Via* image_of(const Via& via) {
    if (!cell_.axis) return nullptr;
    const Box field = reflected(via.field, *cell_.axis);
    const auto image = std::ranges::find_if(cell_.vias, [&](const Via& candidate) {
      return candidate.cut == via.cut && candidate.field == field;
    });
    return image == cell_.vias.end() ? nullptr : &*image;
  }

  void double_via(Via& via, Via* image) {
    const Cut& cut = tech_.cut(via.cut);
    std::optional<std::array<Doubled, 2>> best;
    for (const Axis axis : {Axis::x, Axis::y}) {
      const Length growth = tech_.even(2 * cut.size + cut.space - via.field[axis].size());
      for (const Length before : {growth / 2, Length(0), growth}) {
        Box field = via.field;
        field[axis] = {field[axis].low - before, field[axis].high + growth - before};
        const std::optional<Doubled> own = fitted(via, field);
        if (!own || (best && (*best)[0].added <= own->added)) continue;
        if (const std::optional<Doubled> twin =
                image == nullptr ? Doubled{} : fitted_image(via, *image, *own))
          best = {*own, *twin};
      }
    }
    if (!best) return;
    apply(via, (*best)[0]);
    if (image != nullptr && image != &via) apply(*image, (*best)[1]);
  }

  /// The same change on the other side of the axis, if it fits there and keeps clear of the first.
  std::optional<Doubled> fitted_image(const Via& via, const Via& image, const Doubled& own) const {
    const Box field = reflected(own.field, cell_.axis.value_or(0));
    if (&image == &via) return field == own.field ? std::optional(own) : std::nullopt;
    std::optional<Doubled> twin = fitted(image, field);
    if (!twin || field.closer_than(tech_.field_gap(tech_.cut(via.cut)), own.field)) return std::nullopt;
    if (image.net != via.net && (makes_a_shortcut(via, own) || makes_a_shortcut(image, *twin)))
      return std::nullopt;
    for (const Shape& a : own.pads) {
      for (const Shape& b : twin->pads) {
        if (a.layer == b.layer && a.box.closer_than(tech_[a.layer].clearance(), b.box)) return std::nullopt;
      }
    }
    return twin;
  }

  /// Inside a pair, what a pad meets beside its port is a strap on one side and only a stub on the other.
  bool makes_a_shortcut(const Via& via, const Doubled& doubled) const {
    const Occurrence& use = *uses_.front();
    return std::ranges::any_of(doubled.pads, [&](const Shape& pad) {
      return std::ranges::any_of(room_.near(pad.layer, use.transform(pad.box)), [&](const Shape& met) {
        return !met.box.touches(use.transform(via.field));
      });
    });
  }

  std::optional<Doubled> fitted(const Via& via, const Box& field) const {
    const Cut& cut = tech_.cut(via.cut);
    const auto has_room = [&](const Occurrence* use) {
      return room_.fits_cuts(cut, use->transform(field), use->transform(via.field));
    };
    if (!std::ranges::all_of(uses_, has_room)) return std::nullopt;
    Doubled doubled{field};
    for (const LayerId layer : {cut.lower, cut.upper}) {
      std::optional<std::pair<Area, Shape>> least;
      for (const Axis ends : {tech_.direction(layer), other(tech_.direction(layer))}) {
        Shape pad{layer, cut.enclosure_by(layer).around(field, ends), via.net};
        for (const Axis axis : {Axis::x, Axis::y})
          pad.box[axis] = pad.box[axis].at_least(tech_[layer].width, tech_.grid);
        const std::optional<Area> added = most_added_by(pad);
        if (added && (!least || *added < least->first)) least = {*added, pad};
      }
      if (!least) return std::nullopt;
      doubled.added += least->first;
      if (least->first > 0) doubled.pads.push_back(least->second);
    }
    return doubled;
  }

  static Shape placed(const Shape& shape, const Occurrence& use) {
    return {shape.layer, use.transform(shape.box), use.flat(shape.net)};
  }

  std::optional<Area> most_added_by(const Shape& pad) const {
    if (!cell_.box.contains(pad.box)) return std::nullopt;
    Area most = 0;
    for (const Occurrence* use : uses_) {
      const std::optional<Area> added = room_.metal_added_by(placed(pad, *use));
      if (!added) return std::nullopt;
      most = std::max(most, *added);
    }
    return most;
  }

  void apply(Via& via, const Doubled& doubled) {
    via.field = doubled.field;
    for (const Shape& pad : doubled.pads) cell_.add(pad);
    for (const Occurrence* use : uses_) {
      room_.take(placed({tech_.cut(via.cut).layer, via.field, via.net}, *use));
      for (const Shape& pad : doubled.pads) room_.take(placed(pad, *use));
    }
  }

  Cell& cell_;
  std::vector<const Occurrence*> uses_;
  FreeRoom& room_;
  const Technology& tech_;
};

}  // namespace

void add_second_cuts(Layout& layout, const Technology& tech) {
  const FlatLayout flat = flatten(layout);
  FreeRoom room(flat, tech);
  std::map<const Cell*, std::vector<const Occurrence*>> uses;
  for (const Occurrence& occurrence : flat.occurrences) uses[occurrence.cell].push_back(&occurrence);
  for (Cell& cell : layout.cells) {
    if (cell.is_module && uses.contains(&cell)) ViaDoubler(cell, uses[&cell], room, tech).double_all();
  }
}

}  // namespace cairo
