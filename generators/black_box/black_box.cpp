#include "generators/black_box/black_box.hpp"

#include <algorithm>
#include <map>

#include "core/netlist/arguments.hpp"
#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "generators/black_box/access.hpp"
#include "generators/black_box/artwork.hpp"
#include "generators/black_box/leads.hpp"
#include "generators/common/contacts.hpp"
#include "generators/logic/cell_libraries.hpp"

namespace cairo {
namespace {

/// The ways to reach a fixed cell's pins, in the order that they are tried, and whether wires may cross it.
struct PinAccess {
  using Way =
      std::function<bool(Cell&, const Technology&, const std::vector<size_t>& island, const Box& body)>;
  std::vector<Way> ways;
  bool may_be_crossed = true;
};

PinAccess by_vias() {
  PinAccess access;
  for (const StrapReach longest : {StrapReach::across, StrapReach::to_an_edge, StrapReach::pad_only})
    access.ways.emplace_back(
        [longest](Cell& cell, const Technology& tech, const std::vector<size_t>& island, const Box& body) {
          return add_access(cell, tech, island, body.x, longest);
        });
  return access;
}

class FixedCell : public Generator {
 public:
  explicit FixedCell(Request request, const PinAccess& access = by_vias())
      : Generator(std::move(request)),
        element_(request_.elements[0]),
        artwork_(tech(), *request_.artwork),
        cell_(request_.empty_cell()) {
    if (artwork_.shapes.empty())
      fail(Code::bad_layout_file, request_.where, "cell '{}' has nothing on the layers of {}",
           request_.artwork->name, tech().name);

    find_pins();
    cell_.choice = request_.artwork->name;
    std::string model = element_.cell;
    for (const auto& [name, value] : element_.arguments) {
      if (!name.starts_with(inherited_mark)) model += fmt::format(" {}={:.9g}", name, value);
    }
    cell_.black_box = {element_.name, model, request_.definition, element_.nets, request_.artwork->polygons};
    cell_.shapes = artwork_.shapes;
    cell_.box = {{round_down(artwork_.box.x.low, tech().grid), round_up(artwork_.box.x.high, tech().grid)},
                 {round_down(artwork_.box.y.low, tech().grid), round_up(artwork_.box.y.high, tech().grid)}};
    const Box body = cell_.box;
    connect_pins(body, access.ways);
    if (!access.may_be_crossed)
      cell_.keep_outs.push_back({body.grown(tech()[tech().metal(tech().top_routing_metal)].space)});
    const Box own = cell_.box;
    for (const Shape& shape : artwork_.shapes) keep_wires_off_plates(shape);
    expose(outline_.faces, cell_, tech());
    if (!request_.options.word("substrate").empty()) add_tap(false, own);
    if (!request_.options.word("well").empty()) add_tap(true, own);
    cell_.keep_outs.push_back({own, KeepOut::Kind::avoid});
    cell_.box = evened(tech(), cell_.box);
    outline_.faces = {};
    expose(outline_.faces, cell_, tech());
    outline_.sizes.push_back({cell_.box.width(), cell_.box.height()});
  }

  Cell draw(size_t /*shape*/) const override { return cell_; }

 private:
  void find_pins() {
    pins_ = request_.options.find<std::vector<std::string>>("pins").value_or(
        element_.definition != nullptr ? element_.definition->ports : pins_);
    if (pins_.size() == element_.nets.size()) return;
    fail_with_hint(Code::bad_arguments, request_.where,
                   fmt::format("{} has {} nets, but {} pin names are known", element_.name,
                               element_.nets.size(), pins_.size()),
                   "list the labels in the netlist's order, as in pins: [A, VGND, VPWR, X]");
  }

  NetId net_of(const std::string& pin_name) const {
    const auto found = std::ranges::find_if(
        pins_, [&](const std::string& name) { return equal_ignoring_case(name, pin_name); });
    if (found == pins_.end())
      fail_with_hint(Code::missing_net, request_.where,
                     fmt::format("{} has no pin '{}'", element_.name, pin_name), suggestion(pin_name, pins_));
    return element_.nets[TerminalId(found - pins_.begin())];
  }

  void connect_pins(const Box& body, const std::vector<PinAccess::Way>& ways) {
    std::map<size_t, std::string> pin_of_island;
    for (const std::string& pin_name : pins_) {
      const std::vector<size_t> islands = artwork_.islands_named(pin_name);
      if (islands.empty() && !equal_ignoring_case(pin_name, request_.options.word("well")) &&
          !equal_ignoring_case(pin_name, request_.options.word("substrate"))) {
        fail_with_hint(
            Code::missing_net, request_.where,
            fmt::format("cell '{}' has no label '{}' on metal", request_.artwork->name, pin_name),
            fmt::format("if it is a bulk pin, add a tap for it with 'well: {0}' or 'substrate: {0}'",
                        pin_name));
      }
      for (const size_t island : islands) {
        const std::string& owner = pin_of_island.try_emplace(island, pin_name).first->second;
        if (net_of(owner) != net_of(pin_name))
          fail(Code::wire_short, request_.where, "pins '{}' and '{}' are joined inside the cell", owner,
               pin_name);
      }
    }
    std::vector<std::pair<Area, std::vector<size_t>>> islands;
    for (const auto& [island, pin_name] : pin_of_island) {
      auto& [area, members] = islands.emplace_back();
      for (size_t i = 0; i < artwork_.shapes.size(); ++i) {
        if (artwork_.island[i] != island) continue;
        cell_.shapes[i].net = net_of(pin_name);
        members.push_back(i);
        area += cell_.shapes[i].box.area();
      }
    }
    std::ranges::sort(islands);  // Small pins have the fewest places for a via.
    const Cell bare = cell_;
    auto blocked = islands.end();
    for (const PinAccess::Way& way : ways) {
      cell_ = bare;
      blocked = std::ranges::find_if_not(
          islands, [&](const auto& entry) { return way(cell_, tech(), entry.second, body); });
      if (blocked == islands.end()) return;
    }
    fail_with_hint(Code::unroutable, request_.where,
                   fmt::format("there is no room for a via on pin '{}'",
                               pin_of_island[artwork_.island[blocked->second[0]]]),
                   "bring the pin out on m2 in the cell itself");
  }

  void keep_wires_off_plates(const Shape& shape) {
    for (const DeviceType& type : tech().devices) {
      if (type.capacitor.plate != shape.layer) continue;
      cell_.keep_outs.push_back({shape.box.grown(type.capacitor.enclosure + type.capacitor.clearance)});
    }
  }

  /// Logic cells leave their taps to the row. The substrate's goes below the cell and the well's above.
  void add_tap(bool in_well, const Box& own) {
    const NetId net = net_of(request_.options.word(in_well ? "well" : "substrate"));
    const DeviceType& style = tech().tap_style(in_well);
    const Face face(cover_layers(style) | wiring_layers(tech(), tech().metal(2)) | layer_bit(tech().tap));
    const Length reach =
        max(tap_reach(tech(), style), width_for_current(tech(), tech().metal(2), request_.net(net).amps) / 2);
    const Length distance = gap_between(tech(), face, outline_.faces[in_well ? Side::north : Side::south],
                                        in_well ? layer_bit(tech().well) : 0) +
                            reach;
    CoverPainter covers(tech(), style, cell_);
    if (in_well) {
      const Box well = top_well();
      add_tap_strip(cell_, tech(), covers, style,
                    well.x.grown(-min(reach, round_down(well.width() / 4, tech().grid))),
                    own.y.high + distance, net, request_.net(net).amps);
      cell_.add(Shape{tech().well, {well.x, {well.y.low, own.y.high + distance}}, net});
    } else {
      add_tap_strip(cell_, tech(), covers, style, own.x, cell_.box.y.low - distance, net,
                    request_.net(net).amps);
      outline_.substrate = net;
    }
    covers.finish(net);
  }

  Box top_well() const {
    std::vector<Box> wells;
    for (const Shape& shape : artwork_.shapes) {
      if (shape.layer == tech().well) wells.push_back(shape.box);
    }
    if (wells.empty())
      fail(Code::bad_value, request_.where, "cell '{}' has no well to tap", request_.artwork->name);
    wells = maximal_boxes(wells);
    return *std::ranges::max_element(wells, {},
                                     [](const Box& box) { return std::pair(box.y.high, box.width()); });
  }

  const Element& element_;
  Artwork artwork_;
  Cell cell_;
  std::vector<std::string> pins_;
};

std::unique_ptr<Generator> make_finger_capacitor(Request request) {
  const Element& element = request.elements[0];
  request.artwork = request.libraries->find_device(element.cell);
  const CellLibraryFacts* library = request.libraries->library_of(element.cell);
  if (library != nullptr && !library->holds_devices())
    fail(Code::wrong_type, request.where, "{} is a logic cell, which logic_row draws", element.name);
  if (!request.artwork) throw Failure({request.libraries->explain_missing(element.cell, element.where)});
  // A shield's terminal comes last, under a name that differs from cell to cell.
  std::vector<std::string> pins = library->device_pins;
  for (const auto& label : Artwork(*request.tech, *request.artwork).labels) {
    if (std::ranges::count(pins, lower_case(label.first), lower_case) == 0) pins.push_back(label.first);
  }
  if (pins.size() != element.nets.size())
    fail(Code::netlist_syntax, element.where, "{} has {} nets, but the PDK's cell has the pins {}",
         element.name, element.nets.size(), joined(pins, " "));
  request.options.set("pins", pins);
  if (!library->substrate_pins.empty()) request.options.set("substrate", library->substrate_pins[0]);
  // A wire over the fingers would change their capacitance, so the pins are led out.
  return std::make_unique<FixedCell>(std::move(request), PinAccess{{add_lead}, false});
}

}  // namespace

GeneratorKind finger_capacitor_kind() {
  return {"finger_capacitor", DeviceKind::cell, 1, 1, {}, make_finger_capacitor};
}

GeneratorKind black_box_kind() {
  return {"black_box",
          DeviceKind::cell,
          1,
          1,
          {{"file", OptionType::text},
           {"cell", OptionType::text},
           {"pins", OptionType::names},
           {"well", OptionType::text},
           {"substrate", OptionType::text}},
          make_generator<FixedCell>};
}

}  // namespace cairo
