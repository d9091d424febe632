#pragma once

#include <algorithm>

#include "generators/generator.hpp"

namespace cairo {

/// How the rows of a finger array are wired, whatever their number and length.
///
/// From the bottom, a row is a tap, a lower gate bar if it needs one, the diffusion with its
/// straps over or beside it, and an upper gate bar. Columns of m1 run from the diffusion to their strap, or
/// straight to a bar or tap on their own net. A pair that keeps its gates clear has its straps outside its
/// bars, and its columns reach them by spurs on a higher metal.
struct ArrayStyle {
  /// With `as_pair`, the first element's gates go down and the second's up, and every row is the same
  /// upside down with the two exchanged. That is what makes their capacitances equal.
  /// With `both_ends`, every gate goes both ways.
  ArrayStyle(const Request& request, bool as_pair, bool both_ends = false);

  enum class Route { strap, up, down, tap };
  Route route_of(NetId column) const;
  /// Whether the columns, with their contacts and vias, can carry an element's current.
  bool carries_current(const Element& element, int fingers, Length finger_width) const;
  bool has_two_bars() const { return lower_gate != no_net; }
  bool has_spurs() const { return spur_layer != no_layer; }
  bool has_mirrored_nets() const { return std::ranges::any_of(partners, &Partners::mirrored); }
  /// Mirrored nets then enter half way up their trunks, which gives both the same resistance.
  bool has_central_ports() const { return clears_gates && has_mirrored_nets(); }
  /// Another net's port lies between this one's and the edge, so wires reach it on the spur layer.
  bool has_inner_port(NetId net) const;
  /// Of a strap along a bar or a tap.
  Length strap_width(NetId net) const { return strap_widths[net]; }
  /// Of a strap that columns or spurs cross.
  Length crossed_width(NetId net) const { return max(strap_widths[net], least_crossed_width); }
  Length trunk_width(NetId net) const;
  /// The length of column that a spur's vias take: as many cuts as at its strap, on pads of legal area.
  Length spur_foot(NetId net) const;

  const Technology& tech;
  const DeviceType& type;
  Length length;
  NetId bulk;
  NetId upper_gate;
  NetId lower_gate = no_net;
  bool end_dummies;
  bool ring;
  bool clears_gates;
  bool has_double_cuts;
  bool contacts_both_ends;
  Length contact_gap;  ///< From a gate to the contacts beside it.
  bool tied_to_tap = false;
  /// Each gate's bar passes only its own fingers, and has no strap along it. That is balanced only if every
  /// finger has a partner as far from the other end.
  bool has_short_bars = false;
  LayerId strap_layer;
  LayerId spur_layer = no_layer;
  /// Of a spur where it meets a strap. Where the gates are long enough, it holds two cuts, and the straps
  /// stay thin.
  Length spur_head;
  Length spur_pitch;  ///< The least from column to column.

  std::vector<NetId> straps;  ///< Of the columns, from the bottom.
  size_t straps_below = 0;    ///< Where the gates are kept clear, so many lie under the diffusion.
  Length least_crossed_width;
  ByNet<Length> strap_widths;
  ByNet<Length> trunk_widths;  ///< For the current alone.
  Length strap_space;

  /// A pair's two gates, its two drains, and its sources if they differ. Each has its trunk on one side only.
  struct Partners {
    NetId left;
    NetId right;
    bool mirrored;  ///< They need terminals that are mirror images.
  };
  std::vector<Partners> partners;

  Length contact;     ///< The side of a contact.
  Length line;        ///< The width of an m1 column or bar.
  Length local_half;  ///< Half the width of any conductor between poly and m1.
  Length local_space;
  Length local_overhang;
};

/// The options that every finger array has.
std::vector<OptionSpec> array_options();

/// Says which well the array may share.
void describe_bulk(Outline& outline, const Request& request, const ArrayStyle& style);

/// Rejects transistors that differ in model or bulk, or in the nets on the `shared` terminals.
void require_same_model_and_nets(const Request& request, std::vector<TerminalId> shared);
/// Likewise, and in length.
void require_alike(const Request& request, std::vector<TerminalId> shared);

}  // namespace cairo
