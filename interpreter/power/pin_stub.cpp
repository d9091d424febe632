#include "interpreter/power/pin_stub.hpp"

#include <algorithm>

#include "interpreter/route/problem.hpp"

namespace cairo {
namespace {

class StubRemover {
 public:
  StubRemover(const FlatLayout& flat, const Technology& tech, NetId net, Cell& top)
      : tech_(tech), net_(net), top_(top) {
    for (const Occurrence& occurrence : flat.occurrences) {
      if (occurrence.cell == &top) continue;
      occurrence.each_shape([&](const Shape& shape, const Location&) {
        if (shape.net == net) below_.push_back({shape.layer, shape.box});
      });
    }
  }

  void remove(const Patch& pin) {
    std::erase_if(top_.shapes,
                  [&](const Shape& shape) { return shape.layer == pin.layer && shape.box == pin.box; });
    for (std::optional<Patch> end = pin; end;) {
      const auto wire = std::ranges::find_if(top_.wires, [&](const Wire& w) { return joins(w, *end); });
      end = wire == top_.wires.end() || wire->where ? std::nullopt : cut_back(wire);
    }
    std::erase_if(top_.shapes, [&](const Shape& shape) { return is_left_over(shape); });
  }

 private:
  bool joins(const Wire& wire, const Patch& patch) const {
    return wire.net == net_ && wire.layer == patch.layer && wire.box().joins(patch.box);
  }
  bool stands_on(const Via& via, const Patch& patch) const {
    const Cut& cut = tech_.cut(via.cut);
    return via.net == net_ && (cut.lower == patch.layer || cut.upper == patch.layer) &&
           via.field.overlaps(patch.box);
  }

  /// The wires and the lower cells' metal that join a patch.
  std::vector<Box> metal_on(const Patch& patch, const Wire* except = nullptr) const {
    std::vector<Box> boxes;
    for (const Wire& wire : top_.wires) {
      if (&wire != except && joins(wire, patch)) boxes.push_back(wire.box());
    }
    for (const Patch& metal : below_) {
      if (metal.layer == patch.layer && metal.box.joins(patch.box)) boxes.push_back(metal.box);
    }
    return boxes;
  }

  /// Removes a wire that is a dead end, and returns where it started. Any other is shortened to its
  /// junctions.
  std::optional<Patch> cut_back(std::vector<Wire>::iterator wire) {
    const Patch own{wire->layer, wire->box()};
    const auto is_on_it = [&](const Via& via) { return stands_on(via, own); };
    std::vector<Box> junctions = metal_on(own, &*wire);
    removed_.push_back(own);
    if (std::ssize(junctions) + std::ranges::count_if(top_.vias, is_on_it) <= 1) {
      top_.wires.erase(wire);
      const auto via = std::ranges::find_if(top_.vias, is_on_it);
      if (via == top_.vias.end()) return own;
      const Cut& cut = tech_.cut(via->cut);
      removed_.push_back({cut.lower == own.layer ? cut.upper : cut.lower, via->field});
      top_.vias.erase(via);
      return removed_.back();
    }
    const Axis along = wire->axis();
    for (const Via& via : top_.vias) {
      if (is_on_it(via)) junctions.push_back(via.field.grown(tech_.cut(via.cut).enclosure_by(own.layer).end));
    }
    const Interval& whole = own.box[along];
    Interval kept = Box::none().x;
    for (const Box& box : junctions) kept = kept.hull(box[along].common(whole));
    const Length missing = max(wire->width, tech_.least_length(own.layer, wire->width)) - kept.size();
    kept = kept.grown(round_up(max(0, missing), tech_.grid)).common(whole);
    *wire = Wire::filling(own.layer, Box::along(along, kept, own.box[other(along)]), along, net_);
    return std::nullopt;
  }

  /// The pad of a via that has gone, or what filled a notch beside a wire that has.
  bool is_left_over(const Shape& shape) const {
    const Patch patch{shape.layer, shape.box};
    const auto touches_it = [&](const Patch& gone) {
      return gone.layer == shape.layer && gone.box.touches(shape.box);
    };
    return shape.net == net_ && shape.role == Role::wiring && std::ranges::any_of(removed_, touches_it) &&
           metal_on(patch).size() < 2 &&
           std::ranges::none_of(top_.vias, [&](const Via& via) { return stands_on(via, patch); });
  }

  const Technology& tech_;
  NetId net_;
  Cell& top_;
  Patches below_;
  Patches removed_;
};

}  // namespace

void remove_pin_stub(const FlatLayout& flat, const Technology& tech, NetId port, Cell& top) {
  StubRemover remover(flat, tech, port, top);
  for (const Connector& connector : top.connectors) {
    if (connector.net != port) continue;
    for (const Patch& pin : connector.patches) remover.remove(pin);
  }
}

}  // namespace cairo
