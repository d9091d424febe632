#pragma once

#include "flows/draft/blocks.hpp"

namespace cairo {

/// A binary slicing tree over the blocks, whose leaves are its first nodes. A part that holds only paired
/// blocks stands for itself and its image: beside anything else it flanks that on both sides.
struct Arrangement {
  static constexpr size_t none = ~size_t{0};
  struct Node {
    std::array<size_t, 2> children{none, none};
    size_t parent = none;
    Axis axis = Axis::x;
    size_t variant = 0;  ///< Of a leaf.
    bool is_leaf() const { return children[0] == none; }
  };
  std::vector<Node> nodes;
  size_t root = 0;
  std::optional<Side> pin_side;  ///< For symmetric ports, where west and east are not equally far.
};

/// Judges arrangements of one set of blocks without drawing them. It remembers the last one's subtrees, so a
/// small change costs little.
class Estimator {
 public:
  /// How much the shape of least area counts, against all the aspect ratios together, whose costs vary far
  /// more.
  static constexpr double share_of_least_area = 0.75;

  Estimator(const NetGraph& graph, const std::vector<Block>& blocks, const Technology& tech);

  /// Infinite if the blocks that need the axis cannot all have it.
  double cost_um2(const Arrangement& arrangement);
  /// By block, for the last arrangement in a square shape. A paired block's is the left one.
  const std::vector<Box>& boxes() const { return boxes_; }
  /// Whether the last arrangement has its axis of symmetry anywhere but in the middle.
  bool is_off_centre(const Arrangement& last) const {
    return subtrees_[last.root].symmetric == Symmetric::off_centre;
  }
  double last_wire_um() const { return last_wire_um_; }

  /// One measure for estimates and for finished layouts alike: wire counts as so much area.
  double cost_um2(double area_um2, double wire_um) const;

 private:
  enum class Symmetric { no, half, self_symmetric, off_centre, impossible };
  struct Subtree {
    uint64_t identity = 0;
    Symmetric symmetric = Symmetric::no;
    ShapeFunction curve;
    PerSide<uint64_t> kinds;  ///< A bit for each kind of block that lies on that side.
    Length gap;
    BulkNeed need;
  };
  struct Net {
    std::vector<std::pair<size_t, bool>> blocks;  ///< Each with whether it is the image that is on the net.
    std::optional<Side> rail;
    double weight = 1;  ///< Less if it carries no current from one device to another.
  };

  void classify_blocks(const Technology& tech);
  const Subtree& measure(const Arrangement& arrangement, size_t id);
  void combine(Subtree& own, Subtree a, Subtree b, Axis axis) const;
  Subtree with_image(Subtree half) const;
  void add_tub(Subtree& subtree) const;
  Length gap_between(uint64_t before, uint64_t after, Axis axis) const;
  void thin(ShapeFunction& curve) const;
  void place(const Arrangement& arrangement, size_t id, const Box& room, std::optional<Length> axis);
  double wire_um(const Box& cell) const;

  const std::vector<Block>& blocks_;
  const WellPlan& wells_;
  Length tub_wall_;
  Block tub_;  ///< Stands for the outside of any tub.
  size_t tub_kind_ = 0;
  ByNet<Net> nets_;
  std::vector<size_t> kind_of_;           ///< By block.
  std::vector<std::vector<Point>> gaps_;  ///< From one kind to another, along each axis.
  double least_area_um2_ = 0;
  double last_wire_um_ = 0;
  std::vector<Subtree> subtrees_;
  std::vector<Box> boxes_;
  std::vector<Box> image_boxes_;
};

/// An arrangement with its estimated cost, its wire, and each block's box.
struct Annealed {
  Arrangement arrangement;
  double cost_um2 = 0;
  double wire_um = 0;
  std::vector<Box> boxes;
};

/// The best arrangement that one run finds. A seed always gives the same one.
Annealed anneal(const NetGraph& graph, const std::vector<Block>& blocks, const Technology& tech,
                uint64_t seed);
/// Arrangements that are one move away, the most promising first.
std::vector<Annealed> neighbours(const NetGraph& graph, const std::vector<Block>& blocks,
                                 const Technology& tech, const Arrangement& arrangement);

}  // namespace cairo
