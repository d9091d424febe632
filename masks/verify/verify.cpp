#include "masks/verify/connectivity.hpp"

namespace cairo {

std::vector<Violation> verify(const FlatLayout& flat, const Technology& tech) {
  MaskSet masks(flat, tech);
  Connectivity connectivity(masks);
  connectivity.check_nets();
  check_devices(masks, connectivity);
  check_layers(masks);
  check_rules(masks);
  connectivity.check_antennas();
  return std::move(masks.violations);
}

}  // namespace cairo
