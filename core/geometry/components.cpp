#include "core/geometry/components.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/incremental_components.hpp>
#include <boost/pending/disjoint_sets.hpp>

namespace cairo {

std::vector<size_t> connected_components(size_t nodes, const Links& links) {
  if (nodes == 0) return {};
  boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass, links.begin(), links.end(),
                                             nodes);
  std::vector<size_t> ranks(nodes);
  std::vector<size_t> parents(nodes);
  const auto by_node = [](std::vector<size_t>& values) {
    return boost::make_iterator_property_map(values.begin(), boost::identity_property_map());
  };
  boost::disjoint_sets sets(by_node(ranks), by_node(parents));
  boost::initialize_incremental_components(graph, sets);
  boost::incremental_components(graph, sets);

  std::vector<size_t> number_of_root(nodes, nodes);
  std::vector<size_t> component(nodes);
  size_t count = 0;
  for (size_t node = 0; node < nodes; ++node) {
    size_t& number = number_of_root[sets.find_set(node)];
    if (number == nodes) number = count++;
    component[node] = number;
  }
  return component;
}

}  // namespace cairo
