#pragma once

#include <string>
#include <vector>

namespace cairo {

/// What a shape is for. Extraction and checking treat the parts of a device differently from wiring.
enum class Role {
  wiring,    ///< Also implants, wells and markers.
  junction,  ///< Source or drain diffusion, a diode or an emitter.
  channel,   ///< Diffusion under a gate.
  gate,      ///< Poly over a channel.
  tap,
  body,   ///< Of a resistor.
  head,   ///< Of a resistor.
  plate,  ///< Of a capacitor.
  fixed,  ///< Stands for part of a black box's artwork.
  fill,   ///< A floating square, which is there for the layer's density.
};

/// As files write them.
inline const std::vector<std::string>& role_names() {
  static const std::vector<std::string> names{"wiring", "junction", "channel", "gate",  "tap",
                                              "body",   "head",     "plate",   "fixed", "fill"};
  return names;
}

}  // namespace cairo
