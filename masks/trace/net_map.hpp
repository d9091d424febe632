#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/text/diagnostic.hpp"
#include "masks/verify/connectivity.hpp"

namespace cairo {

/// The nets of masks that carry none. To the conductors' own links it adds those that taps make through
/// wells and the substrate. A node is one box of a conductor or of a well, or else the substrate.
class NetMap {
 public:
  /// The kinds of silicon above the substrate. An earlier one hides a later.
  enum Silicon { n_well, isolated_well, deep_well, substrate_cut, silicon_count };

  struct Node {
    LayerId layer = no_layer;  ///< None for the substrate.
    Box box;
  };

  NetMap(MaskSet& masks, Diagnostics& warnings);

  const Technology& tech() const { return tech_; }
  const Connectivity& conductors() const { return conductors_; }
  const BoxIndex& wells(Silicon kind) const { return wells_.at(kind); }
  LayerId layer_of(Silicon kind) const;

  size_t net_count() const { return net_count_; }
  NetId net_of(size_t node) const { return NetId(net_of_[node]); }
  NetId net_of(LayerId conductor, size_t index) const { return net_of(conductors_.node(conductor, index)); }
  NetId net_of_well(Silicon kind, size_t index) const { return net_of(first_well_node_.at(kind) + index); }
  NetId substrate() const { return net_of(substrate_node()); }
  /// The parts of an active layer that tie the silicon under them.
  const BoxIndex& taps(LayerId active) const { return taps_.at(active); }
  /// Null for a cut that lacks a conductor on either side.
  const Cut* cut_at(const MaskSet& masks, LayerId layer, const Box& box) const;

  /// Of a conductor that shares area with `box`; no_net if none does.
  NetId net_over(LayerId conductor, const Box& box) const;
  /// Of the uppermost silicon of a kind, or of any kind for `Bulk::either`.
  NetId well_at(Bulk kind, Point at) const;
  /// What a label on this layer names.
  std::optional<size_t> node_at(LayerId layer, Point at) const;

  Node describe(size_t node) const;
  /// The fewest nodes that lead from one to another of the same net.
  std::vector<size_t> path_between(size_t from, size_t to) const;

 private:
  size_t substrate_node() const { return first_well_node_.back(); }
  std::optional<size_t> well_node_at(Bulk kind, Point at) const;
  void find_wells(const MaskSet& masks);
  void link_wells();
  void link_taps(const MaskSet& masks, LayerId active);
  void list_loose_cuts(const MaskSet& masks, Diagnostics& warnings) const;

  const Technology& tech_;
  Connectivity conductors_;
  std::array<BoxIndex, silicon_count> wells_;
  std::array<size_t, silicon_count + 1> first_well_node_{};
  Links links_;
  std::map<LayerId, BoxIndex> taps_;
  std::vector<size_t> net_of_;
  size_t net_count_ = 0;
};

/// What is left of the boxes outside the holes.
std::vector<Box> boxes_outside(const std::vector<Box>& boxes, const BoxIndex& holes);

/// Diffusion, and the layer of taps if that is another.
std::vector<LayerId> active_layers(const Technology& tech);

}  // namespace cairo
