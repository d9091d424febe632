#include "interpreter/route/template_wires.hpp"

#include <algorithm>

#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

class WireChecker {
 public:
  WireChecker(const PlacedModule& placed, const FlatLayout& flat, const std::vector<KeepOut>& keep_outs)
      : placed_(placed), tech_(placed.tech), flat_(flat), keep_outs_(keep_outs) {}

  void check(const DrawnWire& drawn) {
    for (const Wire& wire : drawn.wires) {
      const Box box = wire.box();
      const Neighbour* too_close = nullptr;
      for (const Neighbour& other : metal_on(wire.layer)) {
        if (other.shape.net == wire.net) continue;
        if (other.shape.box.touches(box))
          fail(Code::wire_short, wire.where, "this leg shorts '{}' to {} on {}", name_of(wire.net),
               describe(other), tech_[wire.layer].name);
        if (other.shape.box.closer_than(needed_space(wire, other), box)) too_close = &other;
      }
      if (too_close != nullptr) {
        const Point apart = box.separation(too_close->shape.box);
        fail(Code::wire_rule, wire.where, "this leg comes within {:.3g} um of {} on {}, which needs {:g} um",
             std::hypot(apart.x.um(), apart.y.um()), describe(*too_close), tech_[wire.layer].name,
             needed_space(wire, *too_close).um());
      }
      check_crossings(wire);
    }
    for (const auto& [via, where] : drawn.vias) {
      for (const Via& earlier : placed_.cell.vias) {
        if (earlier.cut != via.cut || earlier.field == via.field ||
            !earlier.field.closer_than(tech_.cut(via.cut).space, via.field))
          continue;
        fail(Code::wire_rule, where, "this leg's via is too close to an earlier wire's");
      }
    }
  }

  void accept(const Wire& wire) {
    metal_on(wire.layer).push_back({{wire.layer, wire.box(), wire.net}, &wire_marker_});
  }

 private:
  struct Neighbour {
    Shape shape;
    const Location* where;
  };

  Length needed_space(const Wire& wire, const Neighbour& other) const {
    return tech_[wire.layer].clearance(max(wire.width, other.shape.box.thickness()));
  }
  const std::string& name_of(NetId net) const { return flat_.nets[net]; }

  std::string describe(const Neighbour& other) const {
    const std::string net = other.shape.net == no_net ? "a shape" : "'" + name_of(other.shape.net) + "'";
    return *other.where ? fmt::format("{} of the device at line {}", net, other.where->line())
                        : net + " of an earlier wire";
  }

  std::vector<Neighbour>& metal_on(LayerId layer) {
    const auto [entry, is_new] = metal_.try_emplace(layer);
    if (!is_new) return entry->second;
    for (const OccurrenceId i : IdRange<OccurrenceId>{1, flat_.occurrences.size()}) {
      const Occurrence& occurrence = flat_.occurrences[i];
      occurrence.each_shape([&, &list = entry->second](const Shape& shape, const Location&) {
        if (shape.layer == layer) list.push_back({shape, &occurrence.where});
      });
    }
    return entry->second;
  }

  void check_crossings(const Wire& wire) {
    const Box box = wire.box();
    if (wire.layer == tech_.poly && std::ranges::any_of(metal_on(tech_.diffusion), [&](const Neighbour& n) {
          return n.shape.box.touches(box);
        })) {
      fail(Code::wire_rule, wire.where, "this leg crosses diffusion, which would make a transistor");
    }
    const auto continues_a_strap = [&](const Neighbour& n) {
      return n.shape.net == wire.net && *n.where && n.shape.box.overlaps(box);
    };
    for (const KeepOut& keep_out : keep_outs_) {
      if (!keep_out.is_strict() || !keep_out.box.overlaps(box) ||
          std::ranges::any_of(metal_on(wire.layer), continues_a_strap))
        continue;
      fail(Code::wire_rule, wire.where, "this leg crosses a keep-out or a capacitor");
    }
  }

  const PlacedModule& placed_;
  const Technology& tech_;
  const FlatLayout& flat_;
  const std::vector<KeepOut>& keep_outs_;
  std::map<LayerId, std::vector<Neighbour>> metal_;
  Location wire_marker_;
};

/// A wider strip one layer below each leg on m4 or above, which stops short of the vias at the leg's ends.
/// Whatever crosses the leg must then pass under the strip.
void add_underlays(const Technology& tech, NetId net, DrawnWire& drawn) {
  constexpr int lowest_metal = 4;
  const Length pitch = routing_pitch(tech);
  for (const Wire& wire : std::vector(drawn.wires)) {
    const int metal = tech.metal_number(wire.layer);
    const Axis along = wire.axis();
    const Interval run = wire.box()[along].grown(-tech.even(wire.width + 2 * pitch));
    if (metal < lowest_metal || run.size() < 2 * pitch) continue;
    const Box strip = Box::along(along, run, wire.box()[other(along)].grown(tech.snap(pitch)));
    drawn.wires.push_back(Wire::filling(tech.metal(metal - 1), strip, along, net));
    drawn.wires.back().where = wire.where;
  }
}

}  // namespace

void draw_template_wires(PlacedModule& placed, const FlatLayout& flat, const std::vector<KeepOut>& keep_outs,
                         DiagnosticLog& log) {
  WireChecker checker(placed, flat, keep_outs);
  for (const WirePlan& plan : placed.module().wires) {
    log.attempt([&] {
      DrawnWire drawn = trace_wire(placed, plan);
      const NetId underlay = placed.module().intent(plan.start.net).underlay;
      if (underlay != no_net) add_underlays(placed.tech, underlay, drawn);
      checker.check(drawn);
      const double amps = placed.module().intent(plan.start.net).amps;
      for (const Wire& wire : drawn.wires) {
        checker.accept(wire);
        placed.cell.add(wire);
        if (amps > current_limit(placed.tech[wire.layer], wire.width)) {
          log.add({Code::over_current, wire.where,
                   fmt::format("this leg is too narrow for {:g} mA", amps * 1e3)});
        }
      }
      for (const auto& entry : drawn.vias) {
        const Via& via = entry.first;
        if (std::ranges::none_of(placed.cell.vias,
                                 [&](const Via& v) { return v.cut == via.cut && v.field == via.field; }))
          placed.cell.vias.push_back(via);
      }
    });
  }
  log.throw_if_errors();
}

}  // namespace cairo
