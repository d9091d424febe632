#pragma once

#include <map>

#include "interpreter/floorplan/equal_units.hpp"
#include "interpreter/floorplan/slicing_tree.hpp"
#include "interpreter/floorplan/spacing.hpp"

namespace cairo {

/// A supply rail's place, measured from the devices' box.
struct RailSlot {
  LayerId layer = no_layer;
  Length gap;  ///< From the devices, or from the rail before it on that side.
  Length width;
};

/// The shape function of one module. Its sizes leave out what routing adds round the edge.
class Floorplan {
 public:
  /// One for each module, so that a repeated module's shape function is computed once.
  using Cache = std::map<const Module*, std::unique_ptr<const Floorplan>>;
  static const Floorplan& of(const Module& module, const Technology& tech, Cache& cache);

  Floorplan(const Module& module, const Technology& tech, Cache& cache);

  const Module& module() const { return *module_; }
  const ShapeFunction& curve() const { return tree_->curve(); }
  const Faces& faces() const { return faces_; }
  const std::vector<NodeSpacing>& spacing() const { return spacing_; }
  const std::vector<RailSlot>& rails() const { return rails_; }
  /// The space kept on each side of each device for wires from the start.
  const ByInstance<Point>& room() const { return room_; }

  /// For a size on the curve, each device's shape: an index into its generator's sizes or its module's curve.
  /// `goal` is what the size was chosen for.
  ByInstance<size_t> choose(const Point& size, const ShapeGoal& goal, ChosenUnits& chosen) const {
    return choose_equal_shapes(*module_, *tree_, size, goal, chosen);
  }

 private:
  void place_rails(const Technology& tech);
  std::vector<SlicingNode> slicing_nodes(const ByInstance<const std::vector<Point>*>& sizes,
                                         const Technology& tech) const;

  const Module* module_;
  Faces faces_;
  std::vector<NodeSpacing> spacing_;
  std::vector<RailSlot> rails_;
  ByInstance<Point> room_;
  std::optional<SlicingTree> tree_;
};

}  // namespace cairo
