#include "interpreter/extract/conductor_slabs.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "core/geometry/box_index.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// The field from this much poly to the junctions is in the model's overlap capacitance.
constexpr Length gate_margin = 50;

class SlabMaker {
 public:
  SlabMaker(const std::vector<Shape>& shapes, const Technology& tech, const ProcessSheets& sheets,
            NetId substrate)
      : tech_(tech),
        sheets_(sheets),
        substrate_(substrate),
        shapes_(tech.layers.size()),
        indexes_(tech.layers.size()),
        slabs_(sheets.stack.sheets.size()) {
    for (const Shape& shape : shapes) {
      if (shape.box.has_area() && (sheets.of_layer[shape.layer] >= 0 || tech[shape.layer].is_cut))
        shapes_[shape.layer].push_back(shape);
    }
    for (const DeviceType& type : tech.devices) {
      if (type.capacitor.plate != no_layer) capacitors_.try_emplace(type.capacitor.plate, &type.capacitor);
    }
  }

  Slabs make() && {
    // Cuts come first, since they give a black box's plates their nets.
    for (const LayerId layer : shapes_.ids()) {
      if (tech_[layer].is_cut) add_cuts(layer);
    }
    for (const LayerId layer : shapes_.ids()) {
      if (tech_[layer].is_cut) continue;
      for (const Shape& shape : shapes_[layer]) {
        if (shape.role == Role::body && shape.net == no_net) {
          add_body(shape);
        } else {
          add_shape(shape);
        }
      }
    }
    return std::move(slabs_);
  }

 private:
  /// Most layers are never searched.
  const BoxIndex& index(LayerId layer) {
    std::optional<BoxIndex>& known = indexes_[layer];
    return known ? *known : known.emplace(index_of(shapes_[layer]));
  }

  /// A shape of `layer` that overlaps `box`, and one with a net if there is any.
  Shape* shape_at(LayerId layer, const Box& box) {
    Shape* found = nullptr;
    index(layer).touching(box, [&](size_t i) {
      Shape& shape = shapes_[layer][i];
      if (shape.box.overlaps(box) && (found == nullptr || found->net == no_net)) found = &shape;
    });
    return found;
  }

  void add_cuts(LayerId layer) {
    std::vector<CutId> kinds;
    for (const CutId id : tech_.cuts.ids()) {
      if (tech_.cut(id).layer == layer) kinds.push_back(id);
    }
    std::ranges::stable_sort(kinds, std::greater(),
                             [&](CutId id) { return sheets_.stack.sheets[sheets_.of_cut[id]].bottom_um; });
    for (size_t i = 0; !kinds.empty() && i < shapes_[layer].size(); ++i) add_cut(shapes_[layer][i], kinds);
  }

  /// Of the kinds that share its mask, which come from the highest, it is the first to meet its lower
  /// conductor.
  void add_cut(const Shape& shape, const std::vector<CutId>& kinds) {
    const bool is_plain = shape.role == Role::wiring && shape.net != no_net;
    Shape* lower = nullptr;
    CutId kind = kinds.back();
    for (size_t i = 0; lower == nullptr && i + (is_plain ? 1 : 0) < kinds.size(); ++i) {
      kind = kinds[i];
      lower = shape_at(tech_.cut(kind).lower, shape.box);
    }
    if (lower == nullptr) kind = kinds.back();
    const Cut& cut = tech_.cut(kind);
    NetId net = shape.net;
    if (const Shape* upper = net == no_net ? shape_at(cut.upper, shape.box) : nullptr) net = upper->net;
    if (lower != nullptr && lower->net == no_net && net != no_net) {
      // A black box's poly and diffusion stay ground, so the contacts from its pins would be shorts.
      if (!capacitors_.contains(cut.lower) && lower->role != Role::body) return;
      if (capacitors_.contains(cut.lower)) spread_net(*lower, net);
    }
    slabs_[sheets_.of_cut[kind]].push_back(
        {shape.box, net.number(), shape.role == Role::body ? plane_device : no_device});
  }

  void spread_net(Shape& plate, NetId net) {
    plate.net = net;
    index(plate.layer).touching(plate.box, [&](size_t i) {
      if (shapes_[plate.layer][i].net == no_net) spread_net(shapes_[plate.layer][i], net);
    });
  }

  /// What couples to a resistor then couples to its nearer end, as in a pi network.
  void add_body(Shape body) {
    std::vector<const Shape*> ends;
    index(body.layer).touching(body.box, [&](size_t i) {
      const Shape& end = shapes_[body.layer][i];
      if (end.net != no_net && (ends.empty() || end.net != ends[0]->net)) ends.push_back(&end);
    });
    if (!ends.empty()) body.net = ends[0]->net;
    if (ends.size() > 1) {
      const Point apart = ends[0]->box.separation(ends[1]->box);
      const Axis along = apart.x > apart.y ? Axis::x : Axis::y;
      const Side second_side =
          ends[1]->box[along].low > ends[0]->box[along].low ? high_side(along) : low_side(along);
      Shape second{body.layer, body.box, ends[1]->net, Role::body};
      body.box.edge(second_side) = second.box.edge(opposite(second_side)) = body.box[along].centre();
      add_shape(second);
    }
    add_shape(body);
  }

  int device_of_plate(const Shape& plate) {
    const Shape* bottom = shape_at(capacitors_.at(plate.layer)->bottom, plate.box);
    const std::tuple key{plate.layer, plate.net, bottom == nullptr ? no_net : bottom->net};
    return plate_devices_.try_emplace(key, plane_device + 1 + static_cast<int>(plate_devices_.size()))
        .first->second;
  }

  void add_shape(const Shape& shape) {
    const auto sheet = static_cast<size_t>(sheets_.of_layer[shape.layer]);
    const auto add = [&](const Box& box, int device) {
      slabs_[sheet].push_back({box, shape.net.number(), device});
    };
    const Sheet::Kind kind = sheets_.stack.sheets[sheet].kind;
    if (kind == Sheet::Kind::well && (shape.net == no_net || shape.net == substrate_)) return;
    if (kind == Sheet::Kind::well || kind == Sheet::Kind::diffusion || shape.role == Role::gate ||
        shape.role == Role::body)
      return add(shape.box, plane_device);
    if (kind == Sheet::Kind::plate) return add(shape.box, device_of_plate(shape));

    wiring_ = {shape.box};
    const auto part_with = [&](LayerId layer, Length margin, auto device_of) {
      index(layer).touching(shape.box.grown(margin), [&](size_t i) {
        const Box zone = shapes_[layer][i].box.grown(margin);
        for (const Box& piece : wiring_) {
          if (piece.overlaps(zone)) add(piece.common(zone), device_of(shapes_[layer][i]));
        }
        subtract(wiring_, zone);
      });
    };
    for (const auto& [plate, rules] : capacitors_) {
      if (rules->bottom == shape.layer)
        part_with(plate, rules->enclosure, [this](const Shape& top) { return device_of_plate(top); });
    }
    for (const LayerId active : {tech_.diffusion, tech_.tap}) {
      if (shape.layer == tech_.poly)
        part_with(active, gate_margin, [](const Shape&) { return plane_device; });
    }
    for (const Box& piece : wiring_) add(piece, no_device);
  }

  const Technology& tech_;
  const ProcessSheets& sheets_;
  NetId substrate_;
  ByLayer<std::vector<Shape>> shapes_;
  ByLayer<std::optional<BoxIndex>> indexes_;
  std::map<LayerId, const DeviceType::Capacitor*> capacitors_;  ///< By their plates' layer.
  std::map<std::tuple<LayerId, NetId, NetId>, int> plate_devices_;
  std::vector<Box> wiring_;
  Slabs slabs_;
};

/// The model of a library's device, such as a finger capacitor, holds the field between its own metals.
bool is_a_fixed_device(const Cell& cell, const Technology& tech) {
  return cell.black_box && std::ranges::any_of(tech.libraries, [&](const CellLibraryFacts& library) {
           return library.holds_devices() &&
                  equal_ignoring_case(cell.black_box->model.substr(0, library.prefix.size()), library.prefix);
         });
}

}  // namespace

Slabs slabs_of(const std::vector<Shape>& shapes, const Technology& tech, const ProcessSheets& sheets,
               NetId substrate) {
  static_assert(no_net.number() == ground_conductor);
  return SlabMaker(shapes, tech, sheets, substrate).make();
}

std::vector<Shape> conducting_shapes(const FlatLayout& flat, const Technology& tech, Cuts cuts) {
  std::vector<Shape> shapes;
  for (const Occurrence& occurrence : flat.occurrences) {
    const bool is_a_device = is_a_fixed_device(*occurrence.cell, tech);
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      shapes.push_back(shape);
      if (is_a_device && shape.role == Role::fixed) shapes.back().role = Role::body;
    });
    for (const Via& via : occurrence.cell->vias) {
      const Cut& cut = tech.cut(via.cut);
      const CutArray array(cut, via.field, tech.grid);
      const auto add = [&](const Box& box) {
        shapes.push_back({cut.layer, occurrence.transform(box), occurrence.flat(via.net)});
      };
      if (cuts == Cuts::as_bars && array.count() > 0)
        add(array.first.hull(array.at(array.columns - 1, array.rows - 1)));
      for (int64_t i = 0; cuts == Cuts::single && i < array.count(); ++i)
        add(array.at(i % array.columns, i / array.columns));
    }
  }
  return shapes;
}

}  // namespace cairo
