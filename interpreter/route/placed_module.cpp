#include "interpreter/route/placed_module.hpp"

namespace cairo {
namespace {

double nanometres(const PlacedModule& placed, const Coordinate& position) {
  using Kind = Coordinate::Kind;
  const auto operand = [&](size_t index) { return nanometres(placed, *position.operands[index]); };
  const auto edge_of = [&](const Box& box) { return static_cast<double>(box.edge(position.side).nm()); };
  switch (position.kind) {
    case Kind::constant: return position.factor;
    case Kind::box_edge: return edge_of(placed.placement.boxes[position.node]);
    case Kind::abutment_edge: return edge_of(placed.placement.abutments[position.node]);
    case Kind::terminal_edge: return edge_of(hull_of(placed.patches_of(position.terminal)));
    case Kind::sum: return operand(0) + operand(1);
    case Kind::scaled: return position.factor * operand(0);
    case Kind::least: return std::min(operand(0), operand(1));
    case Kind::most: return std::max(operand(0), operand(1));
  }
  return 0;
}

}  // namespace

std::vector<Connector> PlacedModule::connectors_of(const Instance& instance) const {
  std::vector<Connector> connectors = cells[instance.cell].connectors;
  for (Connector& connector : connectors) {
    connector.net = instance.nets[connector.net];
    for (Patch& patch : connector.patches) patch.box = instance.transform(patch.box);
  }
  return connectors;
}

Patches PlacedModule::patches_of(const Terminal& terminal) const {
  Patches patches;
  for (const Connector& connector : connectors_of(cell.instances[terminal.device])) {
    if (connector.net == terminal.net)
      patches.insert(patches.end(), connector.patches.begin(), connector.patches.end());
  }
  return patches;
}

Length PlacedModule::resolve(const Coordinate& position) const {
  const double value = nanometres(*this, position);
  if (!(std::abs(value) <= static_cast<double>(largest_length.nm())))
    fail(Code::bad_value, module().where, "a wire or pin lies more than {:g} mm out",
         largest_length.um() / 1e3);
  return tech.snap(std::llround(value));
}

}  // namespace cairo
