#pragma once

#include "core/technology/layer.hpp"

namespace cairo {

constexpr double vacuum_af_per_um = 8.854;

/// What a neighbour on the same layer does to a wire's edge. Processes publish no such table, so these are
/// closed forms in the layer's thickness, height and permittivity. docs/parasitics.md says how good they are.
class LateralModel {
 public:
  /// Neighbours beyond this are ignored.
  static constexpr Length reach = 3000;

  struct Effect {
    double coupling_af = 0;   ///< Per micrometre of facing edge.
    double fringe_share = 1;  ///< How much of the edge's fringe field still goes down or up.
  };

  explicit LateralModel(const Layer& layer) : layer_(layer) {}

  /// For a wire of this width. Fingers repeat, so recent answers are kept.
  Effect effect(Length space, Length width);

 private:
  Effect compute(Length space, Length width) const;

  struct Known {
    Length space;
    Length width;
    Effect effect;
  };
  const Layer& layer_;
  std::array<Known, 32> known_{};
};

}  // namespace cairo
