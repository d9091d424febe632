#include "masks/trace/redraw.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "core/geometry/islands.hpp"
#include "masks/trace/gather_vias.hpp"
#include "masks/trace/list_devices.hpp"

namespace cairo {
namespace {

/// The conductors that hold a type's heads or plates, and how far these reach past its core.
std::vector<std::pair<LayerId, Length>> terminal_reaches(const DeviceType& type, const Technology& tech) {
  std::vector<std::pair<LayerId, Length>> reaches;
  if (type.capacitor.plate != no_layer)
    reaches = {{type.capacitor.plate, 0}, {type.capacitor.bottom, type.capacitor.enclosure}};
  if (type.resistor.contact != no_cut) {
    const Cut& cut = tech.cut(type.resistor.contact);
    reaches.emplace_back(cut.lower, type.resistor.contact_offset + cut.length + cut.below.end);
  }
  for (const Band& band : type.banded.bands) {
    if (band.role == Role::head && tech[band.layer].level > 0) reaches.emplace_back(band.layer, band.to.x);
  }
  return reaches;
}

/// Everything is drawn on the nets of the `NetMap`, and numbered anew when the cells are put together.
class Redrawer {
 public:
  Redrawer(const MaskSet& masks, const NetMap& nets)
      : masks_(masks), nets_(nets), tech_(masks.tech), strips_(tech_.layers.size()) {}

  TracedLayout draw(const SortedLayers& layers, const std::vector<FoundDevice>& devices,
                    const NetNames& names) && {
    top_ = {.name = layers.masks.name, .is_module = true, .box = layers.masks.box};
    draw_rows();
    draw_taps();
    for (const LayerId layer : tech_.layers.ids()) cut_into_strips(layer);
    const std::vector<size_t> homes = house(devices);
    for (HousedDevice& housed : list_devices(devices, homes, junctions_))
      parts_[housed.home].devices.push_back(std::move(housed.device));
    for (const Strips& strips : strips_) {
      for (size_t i = 0; i < strips.shapes.size(); ++i) {
        if (!strips.is_taken[i]) top_.add(strips.shapes[i]);
      }
    }
    draw_wells(devices, homes, names);
    for (const Shape& fill : layers.fill) top_.add(fill);
    return assemble(names);
  }

 private:
  struct Strips {
    std::vector<Shape> shapes;
    BoxIndex boxes;
    std::vector<bool> is_taken;
  };

  const BoxIndex& conducting(LayerId layer) const { return nets_.conductors().conductor(layer).boxes; }
  bool is_active(LayerId layer) const { return layer == tech_.diffusion || layer == tech_.tap; }

  /// A row is an island of junctions, channels and bodies, with the gates over it.
  void draw_rows() {
    std::vector<Shape> shapes;
    const BoxIndex& poly = masks_.layer(tech_.poly).boxes;
    for (const LayerId layer : active_layers(tech_)) {
      const BoxIndex& drawn = masks_.layer(layer).boxes;
      for (const Box& box : widest_strips(boxes_outside(conducting(layer).boxes(), nets_.taps(layer))))
        shapes.push_back({layer, box, nets_.net_over(layer, box), Role::junction});
      const std::vector<Box> parted = boxes_outside(drawn.boxes(), conducting(layer));
      const BoxIndex bodies(boxes_outside(parted, poly));
      for (const Box& box : widest_strips(boxes_outside(parted, bodies)))
        shapes.push_back({layer, box, no_net, Role::channel});
      for (const Box& box : widest_strips(bodies.boxes())) shapes.push_back({layer, box, no_net, Role::body});
    }
    rows_ = index_of(shapes);
    row_of_ = island_numbers(rows_);
    std::set<size_t> resistors;
    for (size_t i = 0; i < shapes.size(); ++i) {
      if (shapes[i].role == Role::body) resistors.insert(row_of_[i]);
    }
    for (size_t i = 0; i < shapes.size(); ++i) {
      Shape& shape = shapes[i];
      if (row_of_[i] == parts_.size()) parts_.emplace_back();
      if (shape.role == Role::junction) junctions_.push_back(shape);
      if (shape.role == Role::junction && resistors.contains(row_of_[i])) shape.role = Role::head;
      parts_[row_of_[i]].add(shape);
      if (shape.role == Role::channel)
        parts_[row_of_[i]].add(
            Shape{tech_.poly, shape.box, nets_.net_over(tech_.poly, shape.box), Role::gate});
    }
  }

  void draw_taps() {
    for (const LayerId layer : active_layers(tech_)) {
      for (const std::vector<Box>& island : split_into_islands(nets_.taps(layer))) {
        Cell& tap = parts_.emplace_back();
        for (const Box& box : widest_strips(island))
          tap.add(Shape{layer, box, nets_.net_over(layer, box), Role::tap});
      }
    }
  }

  void cut_into_strips(LayerId layer) {
    const bool conducts = nets_.conductors().conducts(layer);
    const auto is_its_body = [&](const DeviceType& type) { return type.resistor.body == layer; };
    if (is_active(layer) || (!conducts && std::ranges::none_of(tech_.devices, is_its_body))) return;
    const std::vector<Box>& drawn = masks_.layer(layer).boxes.boxes();
    for (const Box& box : widest_strips(conducts ? boxes_outside(drawn, conducting(layer)) : drawn))
      top_.add(Shape{layer, box, no_net, Role::body});
    if (!conducts) return;
    std::vector<Box> wiring = conducting(layer).boxes();
    for (const LayerId active : active_layers(tech_)) {
      if (layer == tech_.poly) wiring = boxes_outside(wiring, masks_.layer(active).boxes);
    }
    Strips& strips = strips_[layer];
    strips.boxes = BoxIndex(widest_strips(wiring));
    strips.is_taken.resize(strips.boxes.size());
    for (const Box& box : strips.boxes.boxes())
      strips.shapes.push_back(
          {layer, box, nets_.net_over(layer, box), tech_[layer].level < 0 ? Role::plate : Role::wiring});
  }

  /// Returns each device's cell.
  std::vector<size_t> house(const std::vector<FoundDevice>& devices) {
    std::vector<size_t> homes;
    for (const FoundDevice& device : devices) {
      size_t home = parts_.size();
      rows_.touching(device.box, [&](size_t i) {
        if (device.is_in_diffusion && rows_[i].overlaps(device.box)) home = row_of_[i];
      });
      if (home == parts_.size()) parts_.push_back({.box = device.box});
      homes.push_back(home);
      for (const auto& [layer, reach] : terminal_reaches(*device.type, tech_))
        take_terminals(device, strips_[layer], reach, parts_[home]);
    }
    return homes;
  }

  /// A strip that runs on stays wiring, and its end gets a terminal on top.
  static void take_terminals(const FoundDevice& device, Strips& strips, Length reach, Cell& home) {
    Box hull = Box::none();
    for (const Box& piece : device.core) hull = hull.hull(piece);
    strips.boxes.touching(hull, [&](size_t i) {
      const Shape& strip = strips.shapes[i];
      Box zone = Box::none();
      for (const Box& piece : device.core)
        zone = piece.joins(strip.box) ? zone.hull(piece.grown(reach)) : zone;
      if (!zone.overlaps(strip.box)) return;
      home.add(Shape{strip.layer, zone.common(strip.box), strip.net, device.type->terminals.front().role});
      if (zone.contains(strip.box)) strips.is_taken[i] = true;
    });
  }

  /// A device that ties both its n-well and the substrate has their junction in its model, and holds the
  /// well.
  void draw_wells(const std::vector<FoundDevice>& devices, const std::vector<size_t>& homes,
                  const NetNames& names) {
    const BoxIndex& n_wells = nets_.wells(NetMap::n_well);
    const std::vector<size_t> island = island_numbers(n_wells);
    std::map<size_t, size_t> holders;
    for (size_t d = 0; d < devices.size(); ++d) {
      const auto ties = [&](Bulk bulk) {
        return std::ranges::count(devices[d].type->terminals, bulk, &TerminalType::bulk) > 0;
      };
      if (ties(Bulk::n_well) && ties(Bulk::substrate))
        n_wells.touching(devices[d].box, [&](size_t i) { holders.emplace(island[i], homes[d]); });
    }
    for (const NetMap::Silicon kind : {NetMap::n_well, NetMap::isolated_well, NetMap::deep_well}) {
      for (size_t i = 0; i < nets_.wells(kind).size(); ++i) {
        const Shape well{nets_.layer_of(kind), nets_.wells(kind)[i], nets_.net_of_well(kind, i)};
        const bool is_held = kind == NetMap::n_well && holders.contains(island[i]);
        (is_held ? parts_[holders.at(island[i])] : top_).add(well);
        if (kind == NetMap::isolated_well && names.renumbered[well.net] != no_net)
          traced_.isolated.emplace(names.renumbered[well.net],
                                   names.renumbered[nets_.well_at(Bulk::n_well, well.box.centre())]);
      }
    }
  }

  /// Every net of such a cell is a port.
  void add_instance(Cell cell, const NetNames& names, const Transform& transform = {}) {
    if (cell.shapes.empty() && cell.vias.empty() && cell.devices.empty()) return;
    Instance instance{.name = fmt::format("part{}", top_.instances.size() + 1), .transform = transform};
    std::map<NetId, NetId> local;
    const auto localise = [&](NetId& net) {
      const NetId outer = net == no_net ? no_net : names.renumbered[net];
      if (outer != no_net && local.try_emplace(outer, NetId(instance.nets.size())).second) {
        instance.nets.push_back(outer);
        cell.nets.push_back(names.names[outer]);
      }
      net = outer == no_net ? no_net : local.at(outer);
    };
    for (Shape& shape : cell.shapes) localise(shape.net);
    for (Via& via : cell.vias) localise(via.net);
    for (DrawnDevice& device : cell.devices) std::ranges::for_each(device.nets, localise);
    cell.name = instance.name;
    cell.port_count = cell.nets.size();
    instance.cell = traced_.layout.cells.add(std::move(cell));
    top_.instances.push_back(std::move(instance));
  }

  TracedLayout assemble(const NetNames& names) {
    for (Cell& part : parts_) add_instance(std::move(part), names);
    // A via's slots stand upright, so those that lie flat are in a cell that is turned.
    for (const Transform turn : {Transform(), Transform{{1}}})
      add_instance({.box = turn.inverse()(top_.box), .vias = gather_vias(masks_, nets_, turn)}, names, turn);
    for (Shape& shape : top_.shapes) shape.net = shape.net == no_net ? no_net : names.renumbered[shape.net];
    top_.nets = names.names;
    top_.port_count = names.port_count;
    top_.connectors = names.pins;
    top_.tied_ports = names.tied_ports;
    top_.has_fixed_outline = true;
    traced_.layout.cells.add(std::move(top_));
    traced_.substrate = names.renumbered[nets_.substrate()];
    return std::move(traced_);
  }

  const MaskSet& masks_;
  const NetMap& nets_;
  const Technology& tech_;
  Cell top_;
  std::vector<Cell> parts_;  ///< The rows come first.
  BoxIndex rows_;
  std::vector<size_t> row_of_;
  std::vector<Shape> junctions_;
  ByLayer<Strips> strips_;
  TracedLayout traced_;
};

}  // namespace

TracedLayout redraw(const SortedLayers& layers, const MaskSet& masks, const NetMap& nets,
                    const std::vector<FoundDevice>& devices, const NetNames& names) {
  return Redrawer(masks, nets).draw(layers, devices, names);
}

}  // namespace cairo
