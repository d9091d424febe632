#include "interpreter/route/fixed_gates.hpp"

#include <map>
#include <set>

#include "core/geometry/box_index.hpp"

namespace cairo {
namespace {

/// Follows the contacts under a cell's pins into its artwork, where only the metal has nets.
class PinTracer {
 public:
  PinTracer(const Cell& cell, const Technology& tech)
      : shapes_(cell.shapes), tech_(tech), index_(index_of(shapes_)) {}

  std::vector<FixedPinLoad> trace() && {
    const Cut& contact = tech_.cut(tech_.cut_above(tech_.poly));
    for (const Shape& cut : shapes_) {
      if (cut.layer != contact.layer) continue;
      for (const size_t i : touching(cut.box, contact.upper)) {
        if (shapes_[i].net == no_net || !shapes_[i].box.contains(cut.box.centre())) continue;
        add_contact(cut.box, shapes_[i]);
        break;
      }
    }
    std::vector<FixedPinLoad> loads;
    loads.reserve(pins_.size());
    for (const auto& entry : pins_) loads.push_back(entry.second);
    return loads;
  }

 private:
  std::vector<size_t> touching(const Box& box, LayerId layer) const {
    std::vector<size_t> found;
    index_.touching(box, [&](size_t i) {
      if (shapes_[i].layer == layer && shapes_[i].box.joins(box)) found.push_back(i);
    });
    return found;
  }

  void add_contact(const Box& cut, const Shape& metal) {
    // The diffusion that a contact needs round it is at least so many times its own area.
    constexpr double diffusion_per_contact = 3;
    FixedPinLoad& pin =
        pins_.try_emplace(metal.net, FixedPinLoad{metal.net, {metal.layer, metal.box}}).first->second;
    std::vector<size_t> open = touching(cut, tech_.poly);
    if (open.empty()) pin.diode_um2 += diffusion_per_contact * static_cast<double>(cut.area()) / 1e6;
    while (!open.empty()) {
      const size_t next = open.back();
      open.pop_back();
      if (!seen_.insert(next).second) continue;
      const Box& poly = shapes_[next].box;
      for (const size_t i : touching(poly, tech_.diffusion))
        pin.gate_um2 += static_cast<double>(poly.common(shapes_[i].box).area()) / 1e6;
      for (const size_t i : touching(poly, tech_.poly)) open.push_back(i);
    }
  }

  const std::vector<Shape>& shapes_;
  const Technology& tech_;
  BoxIndex index_;
  std::map<NetId, FixedPinLoad> pins_;
  std::set<size_t> seen_;  ///< The shapes of poly that are counted.
};

}  // namespace

std::vector<FixedPinLoad> fixed_pin_loads(const FlatLayout& flat, const Technology& tech) {
  std::map<const Cell*, std::vector<FixedPinLoad>> by_cell;
  std::vector<FixedPinLoad> loads;
  for (const Occurrence& occurrence : flat.occurrences) {
    if (!occurrence.cell->black_box) continue;
    const auto [known, is_new] = by_cell.try_emplace(occurrence.cell);
    if (is_new) known->second = PinTracer(*occurrence.cell, tech).trace();
    for (FixedPinLoad load : known->second) {
      load.net = occurrence.flat(load.net);
      load.metal.box = occurrence.transform(load.metal.box);
      loads.push_back(load);
    }
  }
  return loads;
}

}  // namespace cairo
