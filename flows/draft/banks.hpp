#pragma once

// Long runs of like elements, which are drawn side by side: equal resistors, and logic cells.

#include "flows/draft/net_graph.hpp"

namespace cairo {

/// Orders elements so that neighbours share a signal where they can, and cuts them into parts of about equal
/// length with at most `most` in each.
std::vector<std::vector<size_t>> in_chains(const NetGraph& graph, std::vector<size_t> members, size_t most);

/// How many equal resistors make a row that is about as wide as all of them together are high.
size_t resistors_per_bank(const Element& resistor, size_t count);

}  // namespace cairo
