// Jumper insertion, the usual cure for antennas. A long stretch is bridged at both ends, with no search for
// the fewest jumpers.
#include "interpreter/route/bridges.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "core/technology/wire_sizes.hpp"
#include "interpreter/route/antenna_risks.hpp"

namespace cairo {
namespace {

class BridgeBuilder {
 public:
  BridgeBuilder(const Technology& tech, const RoutingProblem& problem, const Routing& routing,
                const Box& extent)
      : tech_(tech), problem_(problem), extent_(extent), metal_(problem.metal) {
    for (const NetRoute& route : routing.routes) {
      for (const Wire& wire : route.wires) metal_.push_back({wire.layer, wire.box()});
    }
    index_ = index_of(metal_);
  }

  /// Bridges both ends of every stretch of one wire that is longer than `safe`.
  void protect(NetRoute& route, size_t index, Length safe) {
    const Wire wire = route.wires[index];
    const Axis along = wire.axis();
    std::vector<Length> places;
    for (const Interval& stretch : bare_stretches(wire, route.vias)) {
      if (stretch.size() <= safe) continue;
      const Interval room = stretch.grown(-tech_.least_length(wire.layer, wire.width) - half_span(wire));
      const Length middle = tech_.snap(room.centre());
      const Length apart = half_span(wire) + tech_[upper(wire)].clearance(wire.width) + wire.width;
      for (const auto& [from, to] : {std::pair{room.low, middle - apart}, {room.high, middle + apart}}) {
        if (!room.contains(to)) continue;
        if (const std::optional<Length> at = first_free(wire, from, to)) {
          add_bridge(route, wire, *at);
          places.push_back(*at);
        }
      }
    }
    std::ranges::sort(places);
    for (const Length at : places) {
      Wire before = route.wires[index];
      before.to[along] = at - half_gap(wire);
      route.wires[index].from[along] = at + half_gap(wire);
      route.wires.push_back(before);
    }
  }

 private:
  const Cut& cut(const Wire& wire) const { return tech_.cut(tech_.cut_above(wire.layer)); }
  LayerId upper(const Wire& wire) const { return cut(wire).upper; }
  Length half_gap(const Wire& wire) const {
    return tech_.even(max(tech_[wire.layer].clearance(wire.width), cut(wire).space)) / 2;
  }
  Length cut_offset(const Wire& wire) const { return half_gap(wire) + cut(wire).below.end; }
  /// A wire may run right beside a keep-out, so its bridge is no wider if that can be helped.
  Length field_width(const Wire& wire) const {
    return max(cut(wire).size, wire.width - 2 * max(cut(wire).below.side, cut(wire).above.side));
  }
  Length upper_width(const Wire& wire) const {
    return max(standard_width(tech_, upper(wire)), field_width(wire) + 2 * cut(wire).above.side);
  }
  Length half_span(const Wire& wire) const {
    return max(cut_offset(wire) + cut(wire).size + max(cut(wire).above.end, cut(wire).below.end),
               tech_.even(tech_.least_length(upper(wire), upper_width(wire))) / 2);
  }
  static Box on(const Wire& wire, const Interval& run, Length width) {
    return Box::along(wire.axis(), run, Interval::around(wire.from[other(wire.axis())], width));
  }
  Box span_at(const Wire& wire, Length at) const {
    return on(wire, Interval::around(at, 2 * half_span(wire)), upper_width(wire));
  }

  /// The parts of a wire that nothing is joined to.
  std::vector<Interval> bare_stretches(const Wire& wire, const std::vector<Via>& vias) const {
    const Axis along = wire.axis();
    const Box box = wire.box();
    std::vector<Box> bare{Box::along(along, run_within(wire, extent_), box[other(along)])};
    const auto take_out = [&](const Box& joint) {
      subtract(bare, Box::along(along, joint[along], box[other(along)]));
    };
    index_.touching(box.grown(tech_[wire.layer].clearance(wire.width) - 1), [&](size_t i) {
      if (metal_[i].layer == wire.layer && metal_[i].box != box) take_out(metal_[i].box);
    });
    for (const Via& via : vias) {
      if (via.field.touches(box)) take_out(via.field.grown(wire.width));
    }
    std::vector<Interval> stretches;
    for (const Box& part : bare) {
      if (part.has_area()) stretches.push_back(part[along]);
    }
    return stretches;
  }

  bool is_free(const Wire& wire, Length at) const {
    const Box span = span_at(wire, at);
    const Box halo = span.grown(tech_[upper(wire)].clearance(largest_length) - 1);
    bool is_clear = true;
    index_.touching(halo, [&](size_t i) { is_clear = is_clear && metal_[i].layer != upper(wire); });
    return is_clear && std::ranges::none_of(spans_, [&](const Box& other) { return other.touches(halo); }) &&
           std::ranges::none_of(problem_.keep_outs, [&](const KeepOut& keep_out) {
             return keep_out.kind != KeepOut::Kind::avoid && keep_out.box.overlaps(span);
           });
  }

  std::optional<Length> first_free(const Wire& wire, Length from, Length to) const {
    const Length step = from < to ? wire.width : -wire.width;
    for (Length at = tech_.snap(from); Interval::between(from, to).grown(tech_.grid).contains(at);
         at += step) {
      if (is_free(wire, at)) return at;
    }
    return std::nullopt;
  }

  void add_bridge(NetRoute& route, const Wire& wire, Length at) {
    spans_.push_back(span_at(wire, at));
    route.wires.push_back(Wire::filling(upper(wire), spans_.back(), wire.axis(), wire.net));
    const Length size = cut(wire).size;
    for (const Length low : {at - cut_offset(wire) - size, at + cut_offset(wire)})
      route.vias.push_back(
          {tech_.cut_above(wire.layer), on(wire, {low, low + size}, field_width(wire)), wire.net});
  }

  const Technology& tech_;
  const RoutingProblem& problem_;
  Box extent_;
  std::vector<Shape> metal_;
  BoxIndex index_;
  std::vector<Box> spans_;
};

}  // namespace

std::vector<RoutingFailure> add_antenna_bridges(const Module& module, const Technology& tech,
                                                const FlatLayout& flat, const RoutingProblem& problem,
                                                Routing& routing) {
  // Wires may turn outside the devices' box, and all up to the last via stays in the cell.
  Box extent = problem.content;
  for (const NetRoute& route : routing.routes) {
    for (const Via& via : route.vias) extent = extent.hull(via.field);
  }
  const auto route_of = [&](const AntennaRisk& risk) -> NetRoute& { return routing.routes[risk.net]; };
  // A bridge may part two gates that shared their metal, and then each is allowed less.
  constexpr int most_rounds = 4;
  std::vector<AntennaRisk> risks;
  for (int round = 0;; ++round) {
    risks = find_antenna_risks(flat, routing, extent, tech);
    // A bridge has one row of cuts at each end, which a known current might overload.
    std::erase_if(risks, [&](const AntennaRisk& risk) {
      return module.intent(risk.net).amps > 0 ||
             tech.metal_number(route_of(risk).wires[risk.wire].layer) >= tech.top_routing_metal;
    });
    if (risks.empty() || round == most_rounds) break;
    BridgeBuilder builder(tech, problem, routing, extent);
    // Several stretches and the straps share the allowance.
    for (const AntennaRisk& risk : risks)
      builder.protect(route_of(risk), risk.wire, risk.allowed / (8 * (round + 1)));
  }
  std::vector<RoutingFailure> failures;
  for (const AntennaRisk& risk : risks) {
    if (risk.is_over_limit)
      failures.push_back({risk.net, route_of(risk).wires[risk.wire].box().common(extent)});
  }
  return failures;
}

}  // namespace cairo
