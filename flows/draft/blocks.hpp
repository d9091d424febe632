// The leaves of a draft's slicing tree: which elements are drawn together, and by what.
#pragma once

#include "core/layout/face.hpp"
#include "flows/draft/symmetry.hpp"
#include "interpreter/floorplan/slicing_tree.hpp"

namespace cairo {

/// How the axis of symmetry constrains a block.
enum class SymmetryRole {
  free,
  self_symmetric,  ///< On the axis of symmetry.
  paired,          ///< Left of the axis, with its image on the right.
};

/// One way to draw a block.
struct Variant {
  std::string generator;  ///< For an instance, the whole call but for the instance's name.
  std::string options;
  SymmetryRole role = SymmetryRole::free;
  double area_penalty = 1;  ///< It matches less well than the first, and must be this much smaller to win.

  ShapeFunction curve;
  Faces faces;
  NetId well = no_net;
  LayerSet well_layers = 0;
  BulkNeed need;
};

/// Elements that one generator call draws, with the variants that could draw them.
struct Block {
  std::string name;  ///< Empty for a lone device that needs none.
  std::string remark;
  std::vector<size_t> elements;
  std::vector<size_t> images;  ///< Of the elements, in order, if they have any.
  std::vector<Variant> variants;
  bool is_flipped = false;  ///< Top to bottom.
  bool is_kept_clear = false;
  /// Options that leave wires ever more room, to be tried in turn if nothing routes without them.
  std::vector<std::string> roomier_options;
};

/// What draws an instance: a module, or `black_box` with its options.
using InstanceVariants = std::map<size_t, Variant>;

/// Small transistors that match nothing are stacked, at most `stack_size` together. The elements in `apart`
/// each get a block of their own.
std::vector<Block> group_elements(const NetGraph& graph, const Symmetry& symmetry,
                                  const InstanceVariants& instances, size_t stack_size,
                                  const std::vector<bool>& apart);

}  // namespace cairo
