#pragma once

#include <map>

#include "core/geometry/components.hpp"
#include "masks/verify/mask_set.hpp"

namespace cairo {

/// Which conductors the masks really join. Gates part diffusion, resistor bodies part poly, and wells
/// and the substrate join nothing.
class Connectivity {
 public:
  explicit Connectivity(MaskSet& masks);

  /// Reports conductors of two nets that meet, and nets in several pieces.
  void check_nets();
  void check_antennas();

  /// The conducting part of a layer.
  const Plane& conductor(LayerId id) const { return *planes_[id]; }
  const Plane& gates() const { return gates_; }
  bool conducts(LayerId id) const { return planes_[id] != nullptr; }

  /// Each box of a conductor is a node. A link joins two that touch, or that a cut lies between.
  size_t node(LayerId id, size_t index) const { return first_node_[id] + index; }
  size_t node_count() const { return node_count_; }
  Links links() const;

  /// The net that the taps give the well, or else the substrate, at a place.
  NetId bulk_at(const Box& place) const;

 private:
  void link_within(LayerId id);
  void link_cuts(LayerId id);
  void link_black_boxes();
  void list_bulks();
  size_t bulk_under(const Box& place) const;
  void find_bulks();
  struct Antenna;
  std::map<size_t, Antenna> antennas_on(LayerId id, const std::vector<size_t>& component) const;
  void check_ratio(const Antenna& antenna, LayerId id, double load, bool adds_up,
                   std::vector<double>& carried);
  void report_short(const Plane::Source& a, const Plane::Source& b, const std::string& layer,
                    const Box& where);

  MaskSet& masks_;
  const Technology& tech_;
  std::map<LayerId, Plane> parted_;  ///< The conductors that devices interrupt, without those devices.
  Plane gates_;
  ByLayer<const Plane*> planes_;  ///< Null for what does not conduct.
  ByLayer<size_t> first_node_;
  size_t node_count_ = 0;
  std::vector<Links> links_;    ///< By the level whose making completes them.
  std::vector<Area> cut_area_;  ///< By node: of the cuts that stand on it.

  /// N-wells, deep wells, isolated p-wells and pieces cut from the substrate. An earlier one hides a later.
  BoxIndex bulks_;
  std::vector<size_t> bulk_of_;  ///< By box: its connected piece. The last entry is the substrate's.
  std::vector<NetId> bulk_nets_;
};

/// The kinds of device that the technology has, in the order in which to look for them.
std::vector<const DeviceClass*> classes_in_order(const Technology& tech);

/// Finds transistors, resistors and capacitors in the masks and compares them with the layout's own list.
void check_devices(MaskSet& masks, const Connectivity& connectivity);

}  // namespace cairo
