#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace cairo {

/// The edges of a graph, as pairs of vertex numbers.
using Links = std::vector<std::pair<size_t, size_t>>;

/// For each node, the number of its connected component: from 0, in order of each one's first node.
std::vector<size_t> connected_components(size_t nodes, const Links& links);

}  // namespace cairo
