#pragma once

#include "flows/sizing/proposal.hpp"
#include "formats/netlists/netlists.hpp"

namespace cairo {

/// The capacitances that sizing is told of. Only the comparison in docs/sizing.md uses less than all.
enum class FeedbackLevel { nothing, unfolded_junctions, junctions, everything };

/// What a plan knows of the layout, from the last one made.
struct LayoutFeedback {
  struct Capacitor {
    NetId a = no_net;
    NetId b = no_net;  ///< no_net for the substrate.
    double farads = 0;
  };

  FeedbackLevel level_of_detail = FeedbackLevel::everything;
  std::map<size_t, DrawnDevice> drawn;  ///< The transistors, by element.
  std::vector<Capacitor> wiring;
  bool keeps_fingers = false;
  bool keeps_widths = false;
  /// By name: a measurement with the estimate that it was made for.
  std::map<std::string, std::pair<double, double>> corrections;

  void learn(const Circuit& circuit, const Extracted& extracted);
  const DrawnDevice* drawn_as(size_t element) const;
  double corrected(const Estimate& estimate) const;

  /// The drain and the source at some width. Before any layout, diffusions are taken to be shared.
  std::pair<Junction, Junction> junctions(const DeviceType& type, const Technology& tech, double width_um,
                                          const DrawnDevice* last_drawn) const;
  /// The layout's netlist with only the capacitances that are known.
  std::string netlist(const Extracted& extracted, SpiceDetail detail) const;
};

}  // namespace cairo
