// Redundant vias after routing (Lee and Wang 2006). They choose among all candidates by a maximum independent
// set; here each via in turn takes the legal one that adds the least metal, since few candidates meet.
#include "interpreter/route/second_cuts.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"

namespace cairo {
namespace {

/// Shapes that stay as they are, behind an index, and the few that are added.
class Neighbourhood {
 public:
  explicit Neighbourhood(std::vector<Shape> shapes) : shapes_(std::move(shapes)), index_(index_of(shapes_)) {}

  void add(const Shape& shape) { shapes_.push_back(shape); }

  std::vector<Shape> near(LayerId layer, const Box& window) const {
    std::vector<Shape> found;
    const auto take = [&](size_t i) {
      if (shapes_[i].layer == layer && shapes_[i].box.touches(window)) found.push_back(shapes_[i]);
    };
    index_.touching(window, take);
    for (size_t i = index_.size(); i < shapes_.size(); ++i) take(i);
    return found;
  }

 private:
  std::vector<Shape> shapes_;
  BoxIndex index_;
};

/// A via's new field, and the metal that it needs beyond what is there.
struct Doubled {
  Box field;
  std::vector<Shape> pads;
  Area added = 0;
};

/// Two boxes that meet only at their corners leave a neck between them.
bool make_a_neck(const Box& a, const Box& b, Length least_width) {
  const auto nests = [&](Axis axis) { return a[axis].contains(b[axis]) || b[axis].contains(a[axis]); };
  const Box shared = a.common(b);
  return !nests(Axis::x) && !nests(Axis::y) &&
         std::hypot(shared.width().um(), shared.height().um()) < least_width.um();
}

class ViaDoubler {
 public:
  ViaDoubler(Cell& cell, const FlatLayout& fixed, const RoutingProblem& problem, const Technology& tech)
      : cell_(cell), problem_(problem), tech_(tech), shapes_(obstacles(fixed)) {}

  void double_all() {
    std::vector<Via>& vias = cell_.vias;
    for (size_t i = 0; i < vias.size(); ++i) {
      if (CutArray(tech_.cut(vias[i].cut), vias[i].field, tech_.grid).count() != 1) continue;
      const NetId mirror = problem_.net(vias[i].net).mirror;
      const auto image = std::ranges::find_if(vias, [&](const Via& via) {
        return problem_.axis && via.cut == vias[i].cut &&
               via.field == reflected(vias[i].field, *problem_.axis) &&
               (mirror == no_net || via.net == mirror);
      });
      double_via(vias[i], image == vias.end() ? nullptr : &*image);
    }
  }

 private:
  /// Metal, and as shapes on their layers the fields of cuts and the room that a capacitor's plate needs.
  std::vector<Shape> obstacles(const FlatLayout& fixed) const {
    std::vector<Shape> shapes = problem_.metal;
    for (const Wire& wire : cell_.wires) shapes.push_back({wire.layer, wire.box(), wire.net});
    shapes.insert(shapes.end(), cell_.shapes.begin(), cell_.shapes.end());
    for (const std::vector<Via>* vias : {&problem_.vias, &std::as_const(cell_).vias}) {
      for (const Via& via : *vias) shapes.push_back({tech_.cut(via.cut).layer, via.field, via.net});
    }
    for (const Occurrence& occurrence : fixed.occurrences) {
      const std::vector<DrawnDevice>& devices = occurrence.cell->devices;
      if (devices.empty() || devices[0].type->kind != DeviceKind::capacitor) continue;
      for (const Shape& shape : occurrence.cell->shapes) {
        if (shape.layer != devices[0].type->capacitor.plate) continue;
        for (int metal = 2; metal < tech_.top_routing_metal; ++metal) {
          shapes.push_back({tech_.cut(tech_.cut_above(tech_.metal(metal))).layer,
                            occurrence.transform(shape.box).grown(devices[0].type->capacitor.via_space)});
        }
      }
    }
    return shapes;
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
    Doubled twin{reflected(own.field, *problem_.axis)};
    if (&image == &via) return twin.field == own.field ? std::optional(twin) : std::nullopt;
    if (!cuts_fit(image, twin.field) || twin.field.closer_than(tech_.cut(via.cut).array_space, own.field))
      return std::nullopt;
    const std::optional<Doubled> needed = fitted(image, twin.field);
    if (!needed) return std::nullopt;
    for (const Shape& a : own.pads) {
      for (const Shape& b : needed->pads) {
        if (a.layer == b.layer && a.box.closer_than(tech_[a.layer].clearance(), b.box)) return std::nullopt;
      }
    }
    return needed;
  }

  std::optional<Doubled> fitted(const Via& via, const Box& field) const {
    if (!cuts_fit(via, field)) return std::nullopt;
    const Cut& cut = tech_.cut(via.cut);
    Doubled doubled{field};
    for (const LayerId layer : {cut.lower, cut.upper}) {
      std::optional<std::pair<Area, Shape>> least;
      for (const Axis ends : {tech_.direction(layer), other(tech_.direction(layer))}) {
        Shape pad{layer, cut.enclosure_by(layer).around(field, ends), via.net};
        for (const Axis axis : {Axis::x, Axis::y})
          pad.box[axis] = pad.box[axis].at_least(tech_[layer].width, tech_.grid);
        const std::optional<Area> added = metal_added_by(pad);
        if (added && (!least || *added < least->first)) least = {*added, pad};
      }
      if (!least) return std::nullopt;
      doubled.added += least->first;
      if (least->first > 0) doubled.pads.push_back(least->second);
    }
    return doubled;
  }

  bool cuts_fit(const Via& via, const Box& field) const {
    const Cut& cut = tech_.cut(via.cut);
    const std::vector<Shape> cuts = shapes_.near(cut.layer, field.grown(cut.array_space));
    return std::ranges::none_of(cuts, [&](const Shape& shape) {
      return shape.box != via.field && shape.box.closer_than(cut.array_space, field);
    });
  }

  /// Nothing if the pad breaks a rule.
  std::optional<Area> metal_added_by(const Shape& pad) const {
    const Layer& layer = tech_[pad.layer];
    const std::vector<Shape> near = shapes_.near(pad.layer, pad.box.grown(layer.clearance(largest_length)));
    const auto left_open = [&](const Box& box) {
      std::vector<Box> open{box};
      for (const Shape& shape : near) {
        if (shape.net == pad.net) subtract(open, shape.box);
      }
      return open;
    };
    Area added = 0;
    for (const Box& piece : left_open(pad.box)) {
      const auto forbids = [&](const KeepOut& keep_out) {
        return keep_out.kind != KeepOut::Kind::avoid && keep_out.box.overlaps(piece);
      };
      if (!cell_.box.contains(piece) || std::ranges::any_of(problem_.keep_outs, forbids)) return std::nullopt;
      added += piece.area();
    }
    if (added == 0) return added;

    Length thickness;
    for (const Shape& shape : near) {
      if (shape.box.touches(pad.box)) thickness = max(thickness, shape.box.thickness());
    }
    for (const Shape& shape : near) {
      if (!shape.box.closer_than(layer.clearance(max(thickness, shape.box.thickness())), pad.box)) continue;
      if (shape.net != pad.net) return std::nullopt;
      const bool leaves_a_flaw =
          shape.box.touches(pad.box)
              ? make_a_neck(shape.box, pad.box, layer.width)
              : !pad.box.gap_to(shape.box).has_area() || !left_open(pad.box.gap_to(shape.box)).empty();
      if (leaves_a_flaw) return std::nullopt;
    }
    return added;
  }

  void apply(Via& via, const Doubled& doubled) {
    via.field = doubled.field;
    shapes_.add({tech_.cut(via.cut).layer, via.field, via.net});
    for (const Shape& pad : doubled.pads) {
      shapes_.add(pad);
      cell_.add(pad);
    }
  }

  Cell& cell_;
  const RoutingProblem& problem_;
  const Technology& tech_;
  Neighbourhood shapes_;
};

}  // namespace

void add_second_cuts(Cell& cell, const FlatLayout& fixed, const RoutingProblem& problem,
                     const Technology& tech) {
  ViaDoubler(cell, fixed, problem, tech).double_all();
}

}  // namespace cairo
