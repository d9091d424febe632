#pragma once

#include <cstdint>
#include <vector>

namespace cairo {

/// Walker's alias method draws an entry evenly, and then 16 bits. Below the threshold, the entry's own index
/// is the result.
struct AliasEntry {
  uint16_t threshold = 0;
  uint16_t alias = 0;
};

/// A table that gives each index in proportion to its weight.
std::vector<AliasEntry> alias_table(std::vector<double> weights);

}  // namespace cairo
