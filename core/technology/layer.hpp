#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/box.hpp"
#include "core/ids/ids.hpp"
#include "core/technology/dielectric.hpp"

namespace cairo {

/// A layer and datatype of a stream file.
struct GdsLayer {
  int number = 0;
  int datatype = 0;
  auto operator<=>(const GdsLayer&) const = default;
};

/// Capacitance between a conductor and one lower level.
struct Overlap {
  double area_af = 0;  ///< Per µm².
  double down_af = 0;  ///< Per µm of the upper conductor's edge.
  double up_af = 0;    ///< Per µm of the lower conductor's edge.
};

/// Shapes wider than `width` keep `space` from others that run beside them for more than `run`.
struct WideRule {
  Length width;
  Length space;
  Length run;
  bool holds_attached = false;  ///< What is attached to them keeps `space` too, for as far as `space`.
};

/// The share of any window that a layer must cover.
struct DensityRule {
  double least = 0;
  double most = 1;
  Length window;  ///< Zero for the whole chip.
  Length step;
};

/// The floating squares that raise a layer's density.
struct FillPattern {
  GdsLayer gds;
  std::vector<Length> sizes;  ///< The largest first.
  Length space;
  Length stagger;         ///< From one row to the next, and from one layer to the next.
  Length clearance;       ///< From the circuit on the same layer.
  Length to_next_layers;  ///< From the circuit on the conductors above and below; zero if it may cross them.
  Length to_plates;
};

/// The slots that relieve the stress in wide metal. They run along the current.
struct SlotPattern {
  GdsLayer gds;
  Length widest;  ///< Metal that needs none.
  Length width;
  Length shortest;
  Length longest;
  Length space;   ///< Between two side by side.
  Length gap;     ///< Between two in line.
  Length margin;  ///< To the metal's edge.
  Length to_cuts;
  Length to_plates;
};

/// What a process divides by the gate's area to get the antenna ratio.
enum class AntennaMeasure { sidewall, area, cumulative_area };

/// A mask, with its own rules and, if it conducts, its electrical facts.
struct Layer {
  std::string name;
  GdsLayer gds;
  std::optional<GdsLayer> label;
  std::optional<GdsLayer> pin;
  std::string text;  ///< If set, each box is written as this text, in the middle of its left edge.
  std::string colour;
  std::string lef_name;  ///< What the process's LEF and DEF files call it.

  Length width;
  Length space;
  Length space_between_nets;  ///< Wells at different potentials keep further apart.
  Length field_space;  ///< Separate fields of cuts keep this far apart, or a deck takes them for one array.
  Area area = 0;
  std::vector<WideRule> wide;

  int level = -1;  ///< Position in the conductor stack, with diffusion at 0; -1 outside it.
  bool is_cut = false;
  double sheet_ohms = 0;
  double milliamps_per_um = 0;  ///< 0 for no limit.
  double thickness_um = 0;      ///< Diffusion and capacitors' plates have this and the next too.
  double height_um = 0;         ///< Of its underside above the substrate.
  double permittivity = 0;
  Coat coat;
  Overlap substrate;
  std::vector<Overlap> over;  ///< By the lower conductor's level.
  double antenna_ratio = 0;   ///< 0 for no limit. A layer of cuts may have one too.
  double antenna_ratio_with_diode = 0;
  /// A larger diode allows this much, and this much more for each square micrometre, if that is higher.
  std::pair<double, double> antenna_ratio_by_diode_area;
  double most_antenna_ratio = std::numeric_limits<double>::infinity();  ///< However large the diode is.

  std::vector<DensityRule> density;
  std::optional<FillPattern> fill;
  std::optional<SlotPattern> slots;

  /// The space to keep from a shape this thick. Abutting shapes add up, so it allows for a micrometre at
  /// least.
  Length clearance(Length thickness = 0) const;
};

/// How far a conductor reaches past a cut: `end` on two opposite sides, `side` on the other two.
struct Enclosure {
  Length side;
  Length end;

  Box around(const Box& field, Axis ends_along) const {
    return ends_along == Axis::x ? field.grown(end, side) : field.grown(side, end);
  }
};

/// A contact or via between two layers. Several kinds may share a mask.
struct Cut {
  std::string name;
  LayerId layer = no_layer;
  LayerId lower = no_layer;
  LayerId upper = no_layer;
  Length size;
  Length length;  ///< Equal to `size` except for slots, which stand upright.
  Length space;
  Length array_space;  ///< In arrays of at least three by three.
  Enclosure below;
  Enclosure above;
  double ohms = 0;
  double milliamps = 0;  ///< 0 for no limit.

  const Enclosure& enclosure_by(LayerId conductor) const { return conductor == lower ? below : above; }
};

/// As many cuts as fit in a field, centred in it.
struct CutArray {
  CutArray(const Cut& cut, const Box& field, Length grid);
  int64_t count() const { return columns * rows; }
  Box at(int64_t column, int64_t row) const { return first.shifted({column * pitch.x, row * pitch.y}); }

  int64_t columns = 0;
  int64_t rows = 0;
  Box first;
  Point pitch;
};

}  // namespace cairo
