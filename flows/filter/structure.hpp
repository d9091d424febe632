#pragma once

#include "flows/filter/sc_circuit.hpp"

namespace cairo::sc {

/// The switches of one switched node.
struct SwitchCell {
  NodeId common = ground;
  std::vector<std::pair<NodeId, Phase>> throws;
  bool carries_signal = false;  ///< And so needs both channels. Otherwise all its nodes stay at ground.
};

/// One amplifier with the capacitors whose top plates reach it.
struct Block {
  size_t amplifier = 0;
  std::vector<size_t> capacitors;
  std::vector<SwitchCell> top_switches;
  std::vector<SwitchCell> output_switches;
};

/// A circuit sorted into the blocks that its layout is made of.
struct Structure {
  Circuit circuit;  ///< With its switches shared, and each capacitor's top plate towards its amplifier.
  std::vector<Block> blocks;  ///< From left to right.
  std::vector<SwitchCell> input_switches;
  std::vector<bool> is_sensitive;  ///< By node: an amplifier's input, or switched on to one.
  std::vector<bool> feels_strays;  ///< By node: switched between a signal and an amplifier's input.
  std::string input_stage;
  size_t switches_given = 0;
  Diagnostics warnings;
};

/// Finds the integrators, checks them, and shares their switches (Lindholm 1986).
Structure find_structure(Circuit circuit);

/// The order of blocks with the fewest nets passing between neighbours, summed over all gaps (Yaghutiel
/// 1988). Each net lists its blocks, with -1 for the left end and `count` for the right.
std::vector<size_t> best_order(size_t count, const std::vector<std::vector<int>>& nets);

}  // namespace cairo::sc
