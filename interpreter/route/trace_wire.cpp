#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "interpreter/route/template_wires.hpp"

namespace cairo {
namespace {

/// Follows a wire's legs from one of its first terminal's straps.
class Tracer {
 public:
  Tracer(const PlacedModule& placed, const WirePlan& plan)
      : placed_(placed), tech_(placed.tech), plan_(plan), net_(plan.start.net) {}

  DrawnWire trace(const Patch& start) {
    at_ = starting_point(start);
    // The terminal stands in for a leg before the first.
    Wire previous = Wire::filling(start.layer, start.box, start.box.long_axis(), net_);
    Axis previous_axis = start.box.long_axis();
    for (const WirePlan::Leg& leg : plan_.legs) {
      const Length width = width_of(leg);
      const std::optional<Patch> landing = advance(leg, width);
      Box box = Box::along(leg.axis, Interval::between(from_[leg.axis], at_[leg.axis]),
                           Interval::around(at_[other(leg.axis)], width));
      const bool is_first = &leg == plan_.legs.data();
      if (previous.layer != leg.layer) {
        const Box field = add_via(previous.layer, leg, from_, min(previous.width, width));
        cover(box, leg, stack_pad(tech_, previous.layer, leg.layer, leg.layer, field, leg.axis));
        add_pad(previous.layer,
                stack_pad(tech_, previous.layer, leg.layer, previous.layer, field, previous_axis),
                previous_axis, is_first ? start.box : last_box_, leg);
      } else if (!is_first && previous_axis != leg.axis) {
        box[leg.axis] = box[leg.axis].hull(Interval::around(from_[leg.axis], previous.width));
      }
      if (landing && landing->layer != leg.layer) {
        const Box field = add_via(landing->layer, leg, at_, min(landing->box.thickness(), width));
        cover(box, leg, stack_pad(tech_, landing->layer, leg.layer, leg.layer, field, leg.axis));
        add_pad(landing->layer,
                stack_pad(tech_, landing->layer, leg.layer, landing->layer, field, landing->box.long_axis()),
                landing->box.long_axis(), landing->box, leg);
      }
      const bool stands_alone = previous.layer != leg.layer && (!landing || landing->layer != leg.layer);
      if (stands_alone) box = made_legal(tech_, leg.layer, box, leg.axis);
      if (box.has_area()) add_metal(leg.layer, box, leg.axis, leg);
      last_box_ = box;
      previous = {.layer = leg.layer, .width = width};
      previous_axis = leg.axis;
    }
    return std::move(result_);
  }

 private:
  Length width_of(const WirePlan::Leg& leg) const {
    const NetIntent& intent = placed_.module().intent(net_);
    return tech_.even(
        leg.width.value_or(max(intent.width, width_for_current(tech_, leg.layer, intent.amps))));
  }

  /// Where a wire's centre may be for a via to lie wholly on the patch.
  Box landing_zone(const Patch& patch, Length width) const {
    const Axis along = patch.box.long_axis();
    const Length inset = min(tech_.even(width + standard_width(tech_, patch.layer) / 2) / 2,
                             round_down(patch.box[along].size() / 2, tech_.grid));
    return Box::along(along, patch.box[along].grown(-inset),
                      Interval::around(tech_.snap(patch.box[other(along)].centre()), 0));
  }

  Point starting_point(const Patch& start) const {
    const WirePlan::Leg& first = plan_.legs[0];
    const Axis across = other(first.axis);
    const Box zone = landing_zone(start, width_of(first));
    Box aim = zone;
    if (const auto* terminal = std::get_if<Terminal>(&first.target)) {
      aim = landing_zone(nearest(placed_.patches_of(*terminal), zone, first.axis), width_of(first));
    } else {
      aim[first.axis] = Interval::around(placed_.resolve(*std::get<Position>(first.target)), 0);
    }
    const Length lane = plan_.at
                            ? placed_.resolve(*plan_.at)
                            : zone[across].nearest(tech_.snap(zone[across].common(aim[across]).centre()));
    if (!start.box[across].contains(lane)) {
      fail_with_hint(Code::wire_misses, plan_.where,
                     fmt::format("the wire starts {:g} um off {}",
                                 abs(lane - start.box[across].nearest(lane)).um(), plan_.start.name),
                     "choose a position on the terminal, or start with a leg along it");
    }
    return Point::along(first.axis, zone[first.axis].nearest(aim[first.axis].centre()), lane);
  }

  /// The patch that a leg along `axis` would hit, or else the nearest.
  static Patch nearest(const Patches& patches, const Box& from, Axis axis) {
    return *std::ranges::min_element(patches, {}, [&](const Patch& patch) {
      return std::pair(from.separation(patch.box)[other(axis)] > 0, from.manhattan_distance(patch.box));
    });
  }

  /// Moves to the leg's end. Returns the terminal's patch if the leg ends on it.
  std::optional<Patch> advance(const WirePlan::Leg& leg, Length width) {
    from_ = at_;
    const auto* terminal = std::get_if<Terminal>(&leg.target);
    if (terminal == nullptr) {
      at_[leg.axis] = placed_.resolve(*std::get<Position>(leg.target));
      return std::nullopt;
    }
    const Patch patch = nearest(placed_.patches_of(*terminal), Box::at(at_), leg.axis);
    at_[leg.axis] = landing_zone(patch, width)[leg.axis].nearest(at_[leg.axis]);
    if (patch.box.contains(at_)) return patch;
    if (&leg != &plan_.legs.back()) return std::nullopt;
    fail(Code::wire_misses, leg.where, "this leg passes {:g} um beside {}",
         Box::at(at_).manhattan_distance(patch.box).um(), terminal->name);
  }

  Box add_via(LayerId other_layer, const WirePlan::Leg& leg, Point at, Length width) {
    const Box point = Box::at(at);
    const Length enclosure =
        max(stack_pad(tech_, other_layer, leg.layer, leg.layer, point, Axis::x).height(),
            stack_pad(tech_, other_layer, leg.layer, other_layer, point, Axis::x).height());
    const Box field = point.grown(
        max(stack_cut_size(tech_, other_layer, leg.layer), round_down(width - enclosure, 2 * tech_.grid)) /
        2);
    Cell stack;
    add_via_stack(stack, tech_, other_layer, leg.layer, field, leg.axis, net_);
    for (const Via& via : stack.vias) result_.vias.emplace_back(via, leg.where);
    for (const Shape& pad : stack.shapes) add_metal(pad.layer, pad.box, leg.axis, leg);
    return field;
  }

  /// Lengthens a leg over its pad, and adds the pad too if it is the wider.
  void cover(Box& box, const WirePlan::Leg& leg, const Box& pad) {
    box[leg.axis] = box[leg.axis].hull(pad[leg.axis]);
    add_pad(leg.layer, pad, leg.axis, box, leg);
  }

  void add_pad(LayerId layer, Box pad, Axis along, const Box& existing, const WirePlan::Leg& leg) {
    if (existing.contains(pad)) return;
    if (existing[other(along)].contains(pad[other(along)])) pad[other(along)] = existing[other(along)];
    for (const Axis axis : {Axis::x, Axis::y}) pad[axis] = pad[axis].at_least(tech_[layer].width, tech_.grid);
    add_metal(layer, pad, along, leg);
  }

  void add_metal(LayerId layer, const Box& box, Axis along, const WirePlan::Leg& leg) {
    result_.wires.push_back(Wire::filling(layer, box, along, net_));
    result_.wires.back().where = leg.where;
  }

  const PlacedModule& placed_;
  const Technology& tech_;
  const WirePlan& plan_;
  NetId net_;
  Point from_;
  Point at_;
  Box last_box_;
  DrawnWire result_;
};

Length total_length(const DrawnWire& drawn) {
  Length total;
  for (const Wire& wire : drawn.wires) total += wire.box()[wire.axis()].size();
  return total;
}

}  // namespace

DrawnWire trace_wire(const PlacedModule& placed, const WirePlan& plan) {
  // A device with several rows offers more than one strap; the one that gives the shortest wire is taken.
  std::optional<DrawnWire> best;
  DiagnosticLog misses;
  for (const Patch& start : placed.patches_of(plan.start)) {
    misses.attempt([&] {
      DrawnWire drawn = Tracer(placed, plan).trace(start);
      if (!best || total_length(drawn) < total_length(*best)) best = std::move(drawn);
    });
  }
  if (!best) throw Failure({misses.entries().front()});
  return std::move(*best);
}

}  // namespace cairo
