#include "interpreter/finish/tab_rooms.hpp"

#include <algorithm>

#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

/// The nets that a tab would disturb, or that would disturb it.
ByNet<bool> touchy_nets(const Assembly& assembly, const FlatLayout& flat) {
  ByNet<bool> is_touchy(flat.nets.size());
  for (const Occurrence& occurrence : flat.occurrences) {
    const Module* module = assembly.modules[CellId(occurrence.cell - assembly.layout.cells.data())];
    if (module == nullptr) continue;
    for (const NetId net : module->intents.ids()) {
      const NetClass net_class = module->intent(net).net_class;
      if (net_class == NetClass::sensitive || net_class == NetClass::noisy || module->is_paired(net))
        is_touchy[occurrence.flat(net)] = true;
    }
  }
  return is_touchy;
}

}  // namespace

TabRooms::TabRooms(const Assembly& assembly, const FlatLayout& flat, const Technology& tech)
    : cells_(assembly.layout.cells), tech_(tech), room_(flat, tech) {
  const ByNet<bool> is_touchy = touchy_nets(assembly, flat);
  for (const Occurrence& occurrence : flat.occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.role == Role::gate || shape.role == Role::body) {
        shunned_.push_back({shape.layer, shape.box});
      } else if (shape.net != no_net && is_touchy[shape.net] && tech.metal_number(shape.layer) > 0) {
        shunned_.push_back(shape);
      }
    });
  }
  shunned_index_ = index_of(shunned_);
}

/// The ends of wires and terminals come first, since a tab there only makes them longer.
std::vector<Tab> TabRooms::starts_on(const Occurrence& owner, NetId net) const {
  std::vector<Patch> metal;
  for (const Wire& wire : owner.cell->wires) {
    if (wire.net == net) metal.push_back({wire.layer, owner.transform(wire.box())});
  }
  for (const Instance& instance : owner.cell->instances) {
    for (const Connector& connector : cells_[instance.cell].connectors) {
      if (instance.nets[connector.net] != net) continue;
      for (const Patch& patch : connector.patches)
        metal.push_back({patch.layer, owner.transform(instance.transform(patch.box))});
    }
  }
  std::vector<Tab> starts;
  for (const bool at_an_end : {true, false}) {
    for (const Patch& patch : metal) {
      const Length width = standard_width(tech_, patch.layer);
      if (patch.box.thickness() < width) continue;
      const Axis along = at_an_end ? patch.box.long_axis() : other(patch.box.long_axis());
      const Interval across = patch.box[other(along)];
      const int64_t places = at_an_end ? 1 : std::clamp<int64_t>(steps_in(across.size(), 4 * width), 1, 8);
      for (int64_t place = 0; place < places; ++place) {
        const Length low = tech_.snap(across.low + (2 * place + 1) * (across.size() - width) / (2 * places));
        for (const Side side : {low_side(along), high_side(along)}) {
          const Length edge = patch.box.edge(side);
          const Interval inside = Interval::between(edge, is_high(side) ? edge - width : edge + width);
          starts.push_back({patch.layer, Box::along(along, inside, {low, low + width}), side});
        }
      }
    }
  }
  return starts;
}

bool TabRooms::fits(const Tab& tab, Length length, const Occurrence& owner, NetId net) const {
  const Box whole = tab.box(length);
  Box added = whole;
  added.edge(opposite(tab.side)) = tab.root.edge(tab.side);
  // A tab at the cell's edge would pass for a pin.
  if (!owner.transform(owner.cell->box).grown(-tech_[tab.layer].clearance()).contains(added)) return false;
  bool is_near = false;
  shunned_index_.touching(added.grown(routing_pitch(tech_)),
                          [&](size_t i) { is_near = is_near || shunned_[i].net != owner.flat(net); });
  if (is_near) return false;
  // It must stay legal when it is drawn shorter, so beyond its root it meets no metal, not even its own.
  const Length clearance = tech_[tab.layer].clearance();
  Box around = added.grown(clearance);
  around.edge(opposite(tab.side)) = added.edge(opposite(tab.side));
  return std::ranges::none_of(room_.near(tab.layer, around),
                              [&](const Shape& met) { return met.box.overlaps(around); }) &&
         room_.metal_added_by({tab.layer, whole, owner.flat(net)}).has_value();
}

std::optional<Tab> TabRooms::take(const Occurrence& owner, NetId net, Length wanted) {
  const std::vector<Tab> starts = starts_on(owner, net);
  const Length shortest = routing_pitch(tech_) / 2;
  // Some to spare, so that the next correction needs no second tab.
  for (Length length = max(shortest, 3 * wanted / 2); length >= shortest; length = 2 * length / 3) {
    for (Tab tab : starts) {
      tab.longest = tech_.snap(length);
      if (!fits(tab, tab.longest, owner, net)) continue;
      room_.take({tab.layer, tab.box(tab.longest), owner.flat(net)});
      return tab;
    }
  }
  return std::nullopt;
}

}  // namespace cairo
