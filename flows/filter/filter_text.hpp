// The netlist and the template of a filter. The ordinary interpreter lays them out.
#pragma once

#include "core/technology/technology.hpp"
#include "flows/filter/structure.hpp"

namespace cairo::sc {

/// An amplifier with the ports inp, inn, out, vdd and vss. The filter brings any others out, joined.
struct AmplifierCell {
  std::string name;
  std::vector<std::string> ports;
  std::string definition;  ///< Its subcircuit, in the process's device names.
  std::string import;      ///< The template's statement that brings it in; empty for a black box.
  std::string call;        ///< With "{}" for the instance.
};

/// The choices that a deck leaves open.
struct FilterStyle {
  std::string name;
  const Technology* tech = nullptr;
  AmplifierCell amplifier;
  double unit_farads = 0;
  Length switch_width;
  bool is_compact = false;
};

/// What the netlist and the template both call things.
struct FilterNames {
  FilterNames(const Structure& structure, const FilterStyle& style);

  std::vector<std::string> nets;                     ///< By node.
  std::vector<std::vector<std::string>> capacitors;  ///< The whole units, and then any plate with a fraction.
  std::vector<std::string> clocks;                   ///< The clock ports.
  std::vector<std::string> shared_ports;             ///< The amplifiers' own, such as their bias.

  static std::string amplifier(size_t place) { return fmt::format("XA{}", place + 1); }
  std::string switch_instance(const SwitchCell& cell) const { return "XS_" + nets[cell.common]; }
  static std::string switch_kind(const SwitchCell& cell) {
    return fmt::format("{}_switch{}", cell.carries_signal ? "signal" : "ground", cell.throws.size());
  }
  /// `inverted` is for the p-channel half of a switch.
  static std::string clock(const Circuit& circuit, const Phase& phase, bool inverted);
};

/// A capacitor's size in units of its array, whose smallest is at least 1.
double drawn_units(const Structure& structure, const Block& block, size_t capacitor);
/// Those of the input stage and of every block.
std::vector<const SwitchCell*> all_switch_cells(const Structure& structure);

/// The filter as transistors and capacitors, in SPICE.
std::string filter_netlist(const Structure& structure, const FilterStyle& style, const FilterNames& names);
/// The template that lays that netlist out.
std::string filter_template(const Structure& structure, const FilterStyle& style, const FilterNames& names);

}  // namespace cairo::sc
