#include "core/netlist/circuit_tree.hpp"

namespace cairo {

const Circuit& CircuitTree::inside(const Element& instance) {
  const std::pair key{instance.definition, instance.arguments};
  if (const auto known = circuits_.find(key); known != circuits_.end()) return known->second;
  Circuit circuit = elaborate(deck_, *instance.definition, tech_, instance.arguments, file_sizes_);
  return circuits_[key] = std::move(circuit);
}

void CircuitTree::check(const Subcircuit& top, DiagnosticLog& log,
                        const std::function<bool(const Element&)>& is_opaque) {
  std::vector<std::pair<const Subcircuit*, Sizes>> open{{&top, file_sizes_}};
  std::set<std::pair<const Subcircuit*, Sizes>> seen;
  for (size_t next = 0; next < open.size(); ++next) {
    // A cell with faults of its own still leads to the cells under it.
    Circuit circuit;
    log.attempt(
        [&] { circuit = elaborate(deck_, *open[next].first, tech_, open[next].second, file_sizes_, &log); });
    for (const Element& element : circuit.elements) {
      if (element.definition != nullptr && !is_opaque(element) &&
          seen.emplace(element.definition, element.arguments).second)
        open.emplace_back(element.definition, element.arguments);
    }
  }
}

}  // namespace cairo
