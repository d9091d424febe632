#include "generators/logic/library_cell.hpp"

#include <algorithm>
#include <set>

#include "core/geometry/components.hpp"
#include "core/netlist/elements.hpp"
#include "core/text/strings.hpp"
#include "generators/black_box/artwork.hpp"
#include "generators/logic/pin_access.hpp"

namespace cairo {
namespace {

NetId first_pin_of(const LibraryCell& cell, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (cell.find_pin(name) != no_net) return cell.find_pin(name);
  }
  return no_net;
}

/// A level shifter has a second well, which only its transistors tell of.
void find_bulk_pins(LibraryCell& cell, const Technology& tech, const Subcircuit& subcircuit) {
  cell.substrate_pin = first_pin_of(cell, cell.library->substrate_pins);
  const auto add_well = [&](NetId pin) {
    if (pin != no_net && std::ranges::count(cell.well_pins, pin) == 0) cell.well_pins.push_back(pin);
  };
  add_well(first_pin_of(cell, cell.library->well_pins));
  for (const Card& card : subcircuit.cards) {
    const DeviceType* type = find_model(tech, card.words.back().text);
    if (type != nullptr && type->mos.p_channel && card.words.size() == type->terminal_count() + 2)
      add_well(cell.find_pin(card.words[1 + pin::bulk.index()].text));
  }
}

void find_extents(LibraryCell& cell, const Technology& tech) {
  for (const Shape& shape : cell.cell.shapes) {
    auto known = std::ranges::find(cell.extents, shape.layer, &Patch::layer);
    if (known == cell.extents.end()) known = cell.extents.insert(known, {shape.layer, shape.box});
    known->box = known->box.hull(shape.box);
  }
  const auto has = [&](LayerId layer) { return std::ranges::count(cell.extents, layer, &Patch::layer) > 0; };
  cell.is_thick = has(tech.isolation.thick_oxide);
}

void find_taps(LibraryCell& cell, const Technology& tech) {
  cell.has_taps = cell.library->tap.empty();
  if (cell.has_taps) return;
  std::vector<Box> wells;
  for (const Shape& shape : cell.cell.shapes) {
    if (shape.layer == tech.well) wells.push_back(shape.box);
  }
  Links links;
  for (size_t i = 0; i < wells.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (wells[i].joins(wells[j])) links.emplace_back(i, j);
    }
  }
  const std::vector<size_t> piece = connected_components(wells.size(), links);
  const std::set<size_t> pieces(piece.begin(), piece.end());
  std::set<size_t> tapped;
  for (const Shape& shape : cell.cell.shapes) {
    for (size_t i = 0; tech.tap != tech.diffusion && shape.layer == tech.tap && i < wells.size(); ++i) {
      if (wells[i].overlaps(shape.box)) tapped.insert(piece[i]);
    }
  }
  cell.has_taps = !tapped.empty() && tapped == pieces;
  cell.splits_the_well = pieces.size() > 1 && !cell.has_taps;
}

/// Returns whether the island holds any.
bool add_rails(LibraryCell& cell, const Technology& tech, const std::vector<Shape>& island) {
  std::vector<Box> metal;
  for (const Shape& shape : island) {
    if (shape.layer == tech.metal(1)) metal.push_back(shape.box);
  }
  const size_t before = cell.rails.size();
  for (const Box& box : maximal_boxes(metal)) {
    if (box.x.contains(cell.outline.x)) cell.rails.push_back({island[0].net, box.y});
  }
  return cell.rails.size() > before;
}

}  // namespace

NetId LibraryCell::find_pin(std::string_view name) const {
  return cell.nets.find(lower_case(name), lower_case);
}

ByNet<NetId> LibraryCell::nets_of(const Element& instance) const {
  const std::vector<std::string>& names =
      instance.definition != nullptr ? instance.definition->ports : cell.nets;
  ByNet<NetId> nets(cell.nets.size(), no_net);
  for (size_t i = 0; i < std::min(names.size(), instance.nets.size()); ++i) {
    if (find_pin(names[i]) != no_net) nets[find_pin(names[i])] = instance.nets[TerminalId(i)];
  }
  if (instance.nets.size() != nets.size() || std::ranges::count(nets, no_net) > 0) {
    fail_with_hint(Code::netlist_syntax, instance.where,
                   fmt::format("the pins of {} are not those of the PDK's '{}'", instance.name, cell.name),
                   "the PDK has " + joined(cell.nets, " "));
  }
  return nets;
}

LibraryCell prepare_library_cell(const Technology& tech, const CellLibraryFacts& library,
                                 const GdsCell& artwork, const Box& outline, const Subcircuit& subcircuit,
                                 std::string definition) {
  const Artwork parts(tech, artwork);
  LibraryCell result{.library = &library, .outline = outline};
  Cell& cell = result.cell;
  cell = {.name = artwork.name,
          .choice = artwork.name,
          .box = parts.box,
          .nets = subcircuit.ports,
          .port_count = subcircuit.ports.size(),
          .shapes = parts.shapes};
  std::vector<NetId> pins;
  for (const NetId pin : cell.ports()) pins.push_back(pin);
  const bool is_spacer = artwork.name == library.prefix + library.tap ||
                         artwork.name == library.prefix + library.open_tap ||
                         artwork.name == library.prefix + library.filler;
  cell.black_box = {"",
                    is_spacer ? "" : subcircuit.name,
                    is_spacer ? "" : std::move(definition),
                    pins,
                    artwork.polygons,
                    artwork.labels};

  std::vector<std::vector<Shape>> open_islands;
  for (const NetId pin : pins) {
    for (const size_t number : parts.islands_named(cell.nets[pin])) {
      std::vector<Shape> island;
      for (size_t i = 0; i < cell.shapes.size(); ++i) {
        if (parts.island[i] != number || cell.shapes[i].net != no_net) continue;
        cell.shapes[i].net = pin;
        island.push_back(cell.shapes[i]);
      }
      if (!island.empty() && !add_rails(result, tech, island)) open_islands.push_back(std::move(island));
    }
  }
  std::ranges::sort(result.rails, {}, [](const LibraryCell::Rail& rail) { return rail.y.low; });
  find_bulk_pins(result, tech, subcircuit);
  find_extents(result, tech);
  find_taps(result, tech);
  for (const NetId pin : pins) {
    const bool is_bulk = pin == result.substrate_pin || std::ranges::count(result.well_pins, pin) > 0;
    if (!is_bulk && std::ranges::count(cell.shapes, pin, &Shape::net) == 0)
      result.blocked_pin = cell.nets[pin];
  }
  plan_pin_access(tech, open_islands, result);
  return result;
}

}  // namespace cairo
