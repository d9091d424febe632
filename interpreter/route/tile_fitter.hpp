#pragma once

#include "core/layout/fixed_outline.hpp"
#include "interpreter/floorplan/assembly.hpp"
#include "interpreter/route/tile_wiring.hpp"

namespace cairo {

/// Puts a finished cell inside a new top cell, which has a tile's name and pins, supply stripes beside the
/// cell, and its idle outputs tied to ground.
class TileFitter {
 public:
  /// Fails if the ports cannot be given pins.
  TileFitter(const Module& module, const Technology& tech, const Tile& tile);

  /// Where the cell may lie.
  const Box& room() const { return room_; }
  void fit(Assembly& assembly) const;

 private:
  NetId net_of(size_t pin) const {
    return frame_.circuit.find_net(tile_.pins[wiring_.leader_of_pin[pin]].name);
  }
  void describe_frame();
  void describe_symmetry();
  FixedOutline signal_pins() const;
  Interval tie_bar_lane() const;
  Cell cell_round(const Layout& layout) const;
  std::vector<FixedOutline::Pin> stripes_beside(const Box& core) const;
  void tie_outputs(Cell& top, FixedOutline::Pin& stripe) const;
  void warn_of_currents(Diagnostics& warnings) const;

  const Module& module_;
  const Technology& tech_;
  const Tile& tile_;
  TileWiring wiring_;
  Module frame_;  ///< The new top cell, as the router of leads sees it.
  bool flips_core_ = false;
  Length stripe_gap_;
  Box room_;
};

}  // namespace cairo
