#include "physics/field/alias_table.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>

namespace cairo {

std::vector<AliasEntry> alias_table(std::vector<double> weights) {
  const double mean =
      std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(weights.size());
  std::vector<AliasEntry> entries(weights.size());
  std::vector<uint16_t> rare;
  std::vector<uint16_t> common;
  for (size_t i = 0; i < weights.size(); ++i) {
    entries[i].alias = static_cast<uint16_t>(i);
    weights[i] /= mean;
    (weights[i] < 1 ? rare : common).push_back(entries[i].alias);
  }
  while (!rare.empty() && !common.empty()) {
    const uint16_t index = rare.back();
    const uint16_t donor = common.back();
    rare.pop_back();
    entries[index] = {static_cast<uint16_t>(std::min(65535.0, 65536 * weights[index] + 0.5)), donor};
    weights[donor] -= 1 - weights[index];
    if (weights[donor] >= 1) continue;
    common.pop_back();
    rare.push_back(donor);
  }
  return entries;
}

}  // namespace cairo
