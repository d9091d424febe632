#pragma once

// Which silicon each net ties, and which devices may share an isolated p-well.

#include <optional>

#include "core/netlist/circuit.hpp"

namespace cairo {

/// What a net is to the bulks of one module.
struct NetUse {
  bool is_substrate = false;
  bool is_p_bulk = false;
  bool is_ground = false;  ///< As opposed to a signal, whose well should be small.
  bool is_power = false;   ///< It may be the supply of a deep well.
  bool is_supply = false;  ///< It is that of any deep well that holds no n-well.
  bool is_high = false;    ///< It feeds devices with thick oxide.

  auto operator<=>(const NetUse&) const = default;
};

/// What a device, or a group of them, asks of the silicon round it.
struct BulkNeed {
  NetId ground = no_net;  ///< The net of the p-type silicon.
  NetId n_well = no_net;
  bool stays_in_substrate = false;  ///< No deep well can hold it.
  bool has_thin_oxide = false;
  bool has_thick_oxide = false;

  void add_n_well(NetId net);
};

/// An isolated p-well, or with no supply a piece of the substrate that is marked as another net's.
struct Tub {
  NetId ground = no_net;
  NetId supply = no_net;
  bool is_thick = false;
};

/// Which net of a module is the substrate, and which grounds need isolated wells.
struct WellPlan {
  const Isolation* isolation = nullptr;
  ByNet<NetUse> uses;  ///< Those past its end have no use.
  NetId substrate = no_net;
  NetId supply = no_net;
  bool rings_deep_wells = false;  ///< With substrate taps.
  bool was_named = false;         ///< The user chose both nets.

  NetUse use(NetId net) const { return net.index() < uses.size() ? uses[net] : NetUse{}; }
  bool needs_a_tub(const BulkNeed& need) const {
    return need.ground != no_net && !use(need.ground).is_substrate;
  }
  bool can_isolate(const BulkNeed& need) const;
  /// For a need that `needs_a_tub`.
  Tub tub_for(const BulkNeed& need) const;
  /// What two neighbours need together. Empty if one of them must be walled off from the other.
  std::optional<BulkNeed> merged(const BulkNeed& a, const BulkNeed& b) const;
  /// What is left of a need once it has its tub, if it needs one.
  BulkNeed settled(const BulkNeed& need) const;
};

/// What a module's caller tells it of its ports, if it has to isolate some of its devices itself.
struct Surroundings {
  std::vector<NetUse> ports;
  std::vector<NetUse> hidden_ports;  ///< For a substrate or a supply that it has no port for.

  auto operator<=>(const Surroundings&) const = default;
};

}  // namespace cairo
