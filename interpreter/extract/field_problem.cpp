#include "interpreter/extract/field_problem.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "core/geometry/box_index.hpp"
#include "core/text/strings.hpp"
#include "physics/field/dielectric_stack.hpp"

namespace cairo {
namespace {

/// The field from this much poly to the junctions is in the model's overlap capacitance.
constexpr Length gate_margin = 50;
/// Enough for a walk to tell a well from the substrate.
constexpr double well_height_um = 0.002;

double top_um(const Layer& layer) { return layer.height_um + layer.thickness_um; }

class SolidMaker {
 public:
  SolidMaker(const std::vector<Shape>& shapes, const Technology& tech, NetId substrate)
      : tech_(tech), substrate_(substrate), stack_(tech.dielectrics), shapes_(tech.layers.size()) {
    for (const Shape& shape : shapes) {
      if (shape.box.has_area()) shapes_[shape.layer].push_back(shape);
    }
    for (const std::vector<Shape>& of_layer : shapes_) indexes_.push_back(index_of(of_layer));
    for (const DeviceType& type : tech.devices) {
      if (type.capacitor.plate != no_layer) capacitors_.try_emplace(type.capacitor.plate, &type.capacitor);
    }
  }

  std::vector<Solid> make() && {
    // Cuts come first, since they give a black box's plates their nets.
    for (const LayerId layer : shapes_.ids()) {
      if (!tech_[layer].is_cut) continue;
      for (const Shape& cut : shapes_[layer]) add_cut(cut);
    }
    for (const LayerId layer : shapes_.ids()) {
      if (tech_[layer].level < 0 && !is_well(layer) && !capacitors_.contains(layer)) continue;
      for (const Shape& shape : shapes_[layer]) {
        if (shape.role == Role::body && shape.net == no_net) {
          add_body(shape);
        } else {
          add_shape(shape);
        }
      }
    }
    return std::move(solids_);
  }

 private:
  bool is_well(LayerId layer) const { return layer == tech_.well || layer == tech_.isolation.p_well; }

  /// A shape of `layer` that overlaps `box`, and one with a net if there is any.
  Shape* shape_at(LayerId layer, const Box& box) {
    Shape* found = nullptr;
    indexes_[layer].touching(box, [&](size_t i) {
      Shape& shape = shapes_[layer][i];
      if (shape.box.overlaps(box) && (found == nullptr || found->net == no_net)) found = &shape;
    });
    return found;
  }

  void add_cut(const Shape& shape) {
    // Of the kinds that share a mask, it is the one that meets its lower conductor first.
    const Cut* kind = nullptr;
    Shape* lower = nullptr;
    for (const Cut& cut : tech_.cuts) {
      if (cut.layer != shape.layer) continue;
      Shape* under = shape_at(cut.lower, shape.box);
      if (kind == nullptr ||
          (under != nullptr && (lower == nullptr || top_um(tech_[cut.lower]) > top_um(tech_[kind->lower])))) {
        kind = &cut;
        lower = under;
      }
    }
    NetId net = shape.net;
    if (const Shape* upper = net == no_net ? shape_at(kind->upper, shape.box) : nullptr) net = upper->net;
    if (lower != nullptr && lower->net == no_net && net != no_net) {
      // A black box's poly and diffusion stay ground, so the contacts from its pins would be shorts.
      if (!capacitors_.contains(kind->lower) && lower->role != Role::body) return;
      if (capacitors_.contains(kind->lower)) spread_net(*lower, net);
    }
    solids_.push_back({Cuboid::over(shape.box, top_um(tech_[kind->lower]), tech_[kind->upper].height_um),
                       net.number(), shape.role == Role::body ? plane_device : no_device});
  }

  void spread_net(Shape& plate, NetId net) {
    plate.net = net;
    indexes_[plate.layer].touching(plate.box, [&](size_t i) {
      if (shapes_[plate.layer][i].net == no_net) spread_net(shapes_[plate.layer][i], net);
    });
  }

  /// What couples to a resistor then couples to its nearer end, as in a pi network.
  void add_body(Shape body) {
    std::vector<const Shape*> ends;
    indexes_[body.layer].touching(body.box, [&](size_t i) {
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

  /// A thin coat acts as a layer of the dielectric round it that has the same capacitance. The difference
  /// in thickness goes to the conductor.
  double growth_um(double coat_um, const Layer& layer, double z) const {
    return coat_um * (1 - stack_.permittivity_at(z) / layer.coat.permittivity);
  }

  Cuboid coated(const Shape& shape, Box& plan) const {
    const Layer& layer = tech_[shape.layer];
    const Length growth =
        Length::from_um(growth_um(layer.coat.side_um, layer, layer.height_um + layer.thickness_um / 2));
    plan = shape.box.grown(max(growth, 0));
    for (size_t i = 0; growth < 0 && i < all_sides.size(); ++i) {
      // A side that abuts more metal stays, or a slit would open there.
      const Side side = all_sides[i];
      const int outwards = is_high(side) ? 1 : -1;
      Box beside = shape.box;
      beside[axis_of(side)] = Interval::between(shape.box.edge(side), shape.box.edge(side) + outwards);
      if (shape.box[axis_of(side)].size() > -4 * growth && !indexes_[shape.layer].covers(beside))
        plan.edge(side) += outwards * growth;
    }
    const double top = top_um(layer) + growth_um(layer.coat.top_um, layer, top_um(layer) + layer.coat.top_um);
    return Cuboid::over(plan, layer.height_um, top);
  }

  int device_of_plate(const Shape& plate) {
    const Shape* bottom = shape_at(capacitors_.at(plate.layer)->bottom, plate.box);
    const std::tuple key{plate.layer, plate.net, bottom == nullptr ? no_net : bottom->net};
    return plate_devices_.try_emplace(key, plane_device + 1 + static_cast<int>(plate_devices_.size()))
        .first->second;
  }

  void add_shape(const Shape& shape) {
    const int conductor = shape.net.number();
    if (is_well(shape.layer)) {
      if (shape.net != no_net && shape.net != substrate_)
        solids_.push_back({Cuboid::over(shape.box, 0, well_height_um), conductor, plane_device});
      return;
    }
    Box plan;
    const Cuboid whole = coated(shape, plan);
    const auto add = [&](const Box& box, int device) {
      solids_.push_back({Cuboid::over(box, whole.low[z_axis], whole.high[z_axis]), conductor, device});
    };
    if (tech_[shape.layer].level == 0 || shape.role == Role::gate || shape.role == Role::body)
      return add(plan, plane_device);
    if (capacitors_.contains(shape.layer)) return add(plan, device_of_plate(shape));

    std::vector<Box> wiring{plan};
    const auto part_with = [&](LayerId layer, Length margin, auto device_of) {
      indexes_[layer].touching(plan.grown(margin), [&](size_t i) {
        const Box zone = indexes_[layer][i].grown(margin);
        for (const Box& piece : wiring) {
          if (piece.overlaps(zone)) add(piece.common(zone), device_of(shapes_[layer][i]));
        }
        subtract(wiring, zone);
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
    for (const Box& piece : wiring) add(piece, no_device);
  }

  const Technology& tech_;
  NetId substrate_;
  DielectricStack stack_;
  ByLayer<std::vector<Shape>> shapes_;
  ByLayer<BoxIndex> indexes_;
  std::map<LayerId, const DeviceType::Capacitor*> capacitors_;  ///< By their plates' layer.
  std::map<std::tuple<LayerId, NetId, NetId>, int> plate_devices_;
  std::vector<Solid> solids_;
};

/// The model of a library's device, such as a finger capacitor, holds the field between its own metals.
bool is_a_fixed_device(const Cell& cell, const Technology& tech) {
  return cell.black_box && std::ranges::any_of(tech.libraries, [&](const CellLibraryFacts& library) {
           return library.holds_devices() &&
                  equal_ignoring_case(cell.black_box->model.substr(0, library.prefix.size()), library.prefix);
         });
}

}  // namespace

FieldProblem field_problem(const std::vector<Shape>& shapes, const Technology& tech, NetId substrate) {
  static_assert(no_net.number() == ground_conductor);
  FieldProblem problem{SolidMaker(shapes, tech, substrate).make(), tech.dielectrics};
  if (substrate != no_net) problem.tied_to_ground = substrate.number();
  return problem;
}

std::vector<Shape> shapes_for_field(const FlatLayout& flat, const Technology& tech) {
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
      for (int64_t i = 0; i < array.count(); ++i) {
        shapes.push_back({cut.layer, occurrence.transform(array.at(i % array.columns, i / array.columns)),
                          occurrence.flat(via.net)});
      }
    }
  }
  return shapes;
}

}  // namespace cairo
