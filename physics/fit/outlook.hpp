#pragma once

#include <vector>

#include "physics/fit/lanes.hpp"
#include "physics/fit/slabs.hpp"

namespace cairo {

/// How an edge looks at one sheet. Each lane measures the share that conductors cover of a band along the
/// edge, with a weight that falls to nothing at the lane's reach, and likewise past the edge's ends. Lengths
/// are in nm.
struct View {
  size_t sheet = 0;
  Lanes per_reach;  ///< It is negative for the lanes that look back, past the edge's own conductor.
  Lanes aside;      ///< How far each band runs past the edge's ends.
  Lanes taper;      ///< Half the inverse of that.
  /// From afar, a thin wire draws far more field than its area says, so each shape counts as this much
  /// deeper, and as this much longer at each end.
  Lanes deepening;
  Lanes lengthening;
  Length reach;  ///< The longest of the lanes'.
  Length longest_aside;
  float back_reach = 0;
};

/// What lies under a face, and its capacitance as parallel plates.
struct Underside {
  size_t sheet = 0;
  double af_per_um2 = 0;
  Length shade;  ///< How far past its edges a conductor there hides the sheets below it.
};

/// Which measurements describe the surroundings of an edge on one sheet. They come in channels of eight
/// lanes: first the three below, and then one for each view.
struct Outlook {
  /// The slab's own proportions. The first lane's output is the field that reaches the plane.
  static constexpr size_t shape_channel = 0;
  /// The walls that face the edge, on its own sheet and on any other, shared between the two nearest spaces.
  static constexpr size_t wall_channel = 1;
  static constexpr size_t other_wall_channel = 2;
  static constexpr size_t first_view_channel = 3;

  /// Diffusion, wells and cuts have none. Their field is counted from the wires at its other end.
  bool has_edges() const { return !views.empty(); }
  size_t channels() const { return scales.size(); }

  std::vector<View> views;
  std::vector<size_t> wall_sheets;  ///< Its own, and then those that share some of its height.
  Lanes per_wall_space;             ///< In 1/nm, from the nearest.
  Length wall_reach;
  Lanes shape_scales;   ///< In nm.
  Length longest_edge;  ///< A longer one is looked at in parts.
  Length widest_end;    ///< The short sides of a slab that is no wider have the outlook of ends.
  std::vector<Underside> undersides;  ///< From the nearest. The last is the plane.

  /// By channel: the size of its outputs, in aF/um, before the fit corrects them.
  std::vector<Lanes> scales;
  /// By channel. Channels of any sheets that stand in the same relation have the same number.
  std::vector<int> families;
};

/// Each sheet has two: one for edges, and a narrower one for the ends of wires, which are many and hold
/// little.
constexpr size_t outlook_index(size_t sheet, bool of_ends) { return 2 * sheet + (of_ends ? 1 : 0); }

std::vector<Outlook> outlooks_of(const SheetStack& stack);

}  // namespace cairo
