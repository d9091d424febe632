#pragma once

#include "core/technology/layer.hpp"

namespace cairo {

/// What a neighbour on the same layer does to a wire's edge.
class LateralModel {
 public:
  explicit LateralModel(const Layer& layer);

  /// Neighbours beyond this are ignored.
  Length reach() const { return reach_; }
  /// Per micrometre of facing edge.
  double coupling_af(Length space) const;
  /// How much of the edge's fringe field still goes down or up.
  double fringe_share(Length space) const;

 private:
  double permittivity_;
  double thickness_;
  double height_;
  Length reach_;
};

}  // namespace cairo
