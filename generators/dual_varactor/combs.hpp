#pragma once

#include "core/geometry/box_index.hpp"
#include "core/technology/device_types.hpp"

namespace cairo::dual_varactor {

/// In the order of the card.
constexpr TerminalId lower_gate(0), well(1), upper_gate(2), substrate(3);

/// The dimensions that the process's model was measured with.
struct Facts {
  LayerId marker;
  LayerId deep_well;
  LayerId tie_implant;
  Length max_width;
  Length max_length;
  int max_pairs = 0;
  Length finger_space;
  Length bar_width;
  Length under_bars;    ///< How far the diffusion runs under each bar.
  Length contact_side;  ///< How far it runs past the first finger, and past the last.
  Length far_side;
  Length well_enclosure;
  Length tie_width;  ///< Of the p-type stubs that feed the inversion layer from the substrate.
  Length tie_length;
  Length tie_pitch;
  Length tie_implant_reach;
  Length tap_space;  ///< From the diffusion to the middle of the substrate's tap.
};

inline const Facts& facts_of(const DeviceType& type) { return *std::any_cast<Facts>(&type.own_facts); }

/// Where the parts of one varactor lie. The first finger starts at x = 0, and the lower bar ends at y = 0.
struct Combs {
  const Facts& facts;
  Length width;  ///< Of one finger, and so is the length.
  Length length;
  int pairs = 1;

  static TerminalId owner(int finger) { return finger % 2 == 0 ? upper_gate : lower_gate; }

  Box inside() const {
    return {{0, 2 * pairs * (length + facts.finger_space) - facts.finger_space},
            {0, width + facts.finger_space}};
  }
  Box finger(int index) const {
    return Box{{0, length}, {0, width}}.shifted(
        {index * (length + facts.finger_space), owner(index) == upper_gate ? facts.finger_space : 0});
  }
  Box bar(TerminalId gate) const {
    const Length low = gate == upper_gate ? inside().y.high : -facts.bar_width;
    return {inside().x, {low, low + facts.bar_width}};
  }
  Box diffusion() const {
    return {{-facts.contact_side, inside().x.high + facts.far_side}, inside().y.grown(facts.under_bars)};
  }
  /// Its text falls on the diffusion's edge, where an extractor takes it for no net's name.
  Box marker() const { return diffusion().grown(0, facts.tie_length + facts.tie_implant_reach); }
};

}  // namespace cairo::dual_varactor
