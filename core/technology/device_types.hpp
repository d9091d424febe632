#pragma once

#include <any>
#include <string>
#include <vector>

#include "core/technology/layer.hpp"
#include "core/technology/role.hpp"

namespace cairo {

struct DeviceClass;

/// The devices that sizing, drafts and templates reason about. To them, all others are alike.
enum class DeviceKind { mos, resistor, capacitor, cell, other };

/// The silicon that a terminal ties.
enum class Bulk {
  none,
  p_well,  ///< The substrate, or an isolated p-well.
  n_well,
  substrate,  ///< The substrate itself.
  either,     ///< Whichever its net is elsewhere, as under a poly resistor.
};

/// One terminal of a type of device, and the well that it ties, if any.
struct TerminalType {
  std::string name;
  Role role = Role::junction;  ///< Of the shapes that make it.
  Bulk bulk = Bulk::none;
};

/// The part of a device that an implant, well or marker surrounds.
enum class Part {
  diffusion,      ///< Each row of a transistor's diffusion.
  taps,           ///< Each tap.
  gate_contacts,  ///< Each line of contacts on gate poly.
  array,          ///< All diffusion rows, or all resistor segments, as one box.
  all,            ///< The array, its taps and its poly, as one box; a capacitor's bottom plate.
  body,           ///< Each resistor body or capacitor plate.
  bodies,         ///< All resistor bodies as one box.
  heads,          ///< The row of heads at each end of a resistor; it grows outwards only.
};

/// An implant, well or marker that reaches `x` and `y` past one part of a device.
struct Cover {
  LayerId layer = no_layer;
  Part around = Part::all;
  Length x;
  Length y;
};

/// A rectangle, a ring or some of a ring's sides, measured outwards from a device's core.
struct Band {
  LayerId layer = no_layer;
  std::optional<Point> from;  ///< Empty for a solid rectangle.
  Point to;
  std::optional<Side> side;
  std::optional<TerminalId> terminal;
  Role role = Role::wiring;
  bool is_contacted = false;
  bool has_lead = false;  ///< Its layer runs back to the core.
};

/// How far a transistor's current per width drifts as its fingers widen, at one gate length.
struct FingerDrift {
  Length length;
  std::vector<double> percent;  ///< Added up from the first of `Technology::finger_widths` to each.
};

/// What every kind of device says about its SPICE form and its masks.
struct DeviceType {
  DeviceKind kind = DeviceKind::mos;
  const DeviceClass* device_class = nullptr;
  std::string name;
  std::string model;
  std::string recognised_as;  ///< Its model, or another that differs only by an option of the whole wafer.
  std::string cdl_model;      ///< What the process's KLayout deck calls it, and then within a deep well.
  std::string cdl_model_in_deep_well;
  ByTerminal<TerminalType> terminals;
  bool avoids_deep_wells = false;  ///< Whatever its terminals' nets are.
  char prefix = 'X';
  std::string width_parameter;
  std::string length_parameter;
  std::string fingers_parameter;
  /// Other model names, with the width that each implies (0 for none).
  std::vector<std::pair<std::string, Length>> aliases;
  Length min_width;
  Length min_length;
  std::vector<Cover> covers;

  struct Mos {
    bool p_channel = false;
    Length gate_extension;     ///< Poly past diffusion.
    Length contact_to_gate;    ///< Diffusion contact to gate.
    Length min_column;         ///< Diffusion beside a gate.
    Length poly_to_diffusion;  ///< Field poly to diffusion or tap.
    Length gate_contact_to_diffusion;
    Length tap_space;  ///< Diffusion to tap.
    Length tap_width;
    bool has_separate_gates = false;  ///< No poly may join two gates, so each has contacts of its own.
    std::vector<std::string>
        layout_parameters;           ///< Those for stress and well proximity that its model takes.
    std::vector<FingerDrift> drift;  ///< From the shortest gate.
  } mos;

  /// Of the difference between two equal transistors (Pelgrom 1989). All zero if the technology does not say.
  struct Mismatch {
    double vth_mv_um = 0;
    double beta_percent_um = 0;
    double vth_uv_per_um = 0;
    double beta_ppm_per_um = 0;
  } mismatch;

  struct Resistor {
    bool has_bulk = true;
    LayerId body = no_layer;
    LayerId marker = no_layer;
    CutId contact;
    Length contact_offset;  ///< From the body's end to the contact.
    Length space;           ///< Between segments.
    Length tap_space;
    double sheet_ohms = 0;
    double head_ohm_um = 0;  ///< One head's resistance times the width.
    Length width_loss;
    Length length_gain;
    Length narrow_width;  ///< Below it, the body loses `narrow_loss` of the shortfall too.
    double narrow_loss = 0;
    Length head_width_gain;  ///< Over the body's.
    std::string bends_parameter;
    double squares_per_bend = 0;
    Length length_per_bend;
  } resistor;

  struct Capacitor {
    LayerId bottom = no_layer;
    LayerId plate = no_layer;
    CutId contact;      ///< From the plate to the conductor above.
    Length enclosure;   ///< Of the plate by the bottom conductor.
    Length clearance;   ///< From the bottom plate to other shapes on its layer.
    Length via_space;   ///< From the plate to cuts on the bottom plate.
    Area max_area = 0;  ///< Of the plates on one bottom plate; 0 for no limit.
    bool bottom_from_above = false;
    bool may_be_covered = false;  ///< Another net may cross the top plate on the conductor that contacts it.
    double ff_per_um2 = 0;
    double ff_per_um = 0;
    double ff_per_plate = 0;
  } capacitor;

  /// For a device that is drawn as bands round a core of its own size.
  struct Banded {
    std::vector<Band> bands;
    bool has_fixed_size = false;  ///< Its least.
    double area_unit_um2 = 0;  ///< Above zero if its cards give an area and a perimeter in place of W and L.
    std::string area_parameter;
    std::string perimeter_parameter;
  } banded;

  std::any own_facts;  ///< What only its own class reads, in a type that the class defines.

  size_t terminal_count() const { return terminals.size(); }
  /// The layers that lie over all of it.
  std::vector<LayerId> identity() const;
};

}  // namespace cairo
