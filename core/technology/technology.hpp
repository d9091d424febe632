#pragma once

#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "core/technology/corner.hpp"
#include "core/technology/device_types.hpp"
#include "core/technology/signoff_decks.hpp"
#include "core/text/source.hpp"

namespace cairo {

struct CapacitanceFit;

/// The area that lies in every layer of `all` and in none of `none`. A plain layer is a region too.
struct Region {
  std::string name;
  std::vector<LayerId> all;
  std::vector<LayerId> none;
};

/// A rule between two regions, which are indices into `Technology::regions`.
struct Rule {
  enum class Kind {
    spacing,    ///< `first` keeps `distance` from `second` and never touches it.
    enclosure,  ///< `second` surrounds `first` by `distance`.
    reach,      ///< All of `first` is within `distance` of `second`.
  };
  Kind kind = Kind::spacing;
  size_t first = 0;
  size_t second = 0;
  Length distance;
  bool spares_overlaps = false;  ///< A shape of `first` that overlaps one of `second` belongs to it.
};

/// A generator option's default, as written in the technology file.
struct StyleDefault {
  std::string generator;
  std::string option;
  std::variant<bool, double, std::string> value;
  Location where;
};

/// A model file, and the section of it if it is a library.
struct ModelFile {
  std::filesystem::path path;
  std::string section;
};

/// What simulation needs to know. All of it is optional.
struct SimulationFacts {
  double supply = 0;
  std::string own_models;                ///< A file beside the technology's.
  std::vector<std::string> pdk_folders;  ///< Under PDK_ROOT; the first that exists counts.
  std::vector<ModelFile> pdk_models;     ///< Within that folder.
  std::map<std::string, double> parameters;
};

/// How a p-well is parted from the substrate: a deep n-well under it, and a ring of n-well round it.
struct Isolation {
  LayerId deep_well = no_layer;  ///< Absent if the process has no isolation.
  LayerId p_well = no_layer;
  Length ring_width;
  Length deep_well_reach;  ///< Past the p-well.
  Length ring_space;       ///< From the ring to what it holds, if that is more than from any other n-well.
  bool holds_n_wells = false;
  bool needs_guard_ring = false;
  LayerId thick_oxide = no_layer;
  /// If set, thick oxide covers a deep well whole, by this much, or not at all. Otherwise it covers the ring
  /// of one on a high supply.
  std::optional<Length> thick_oxide_margin;
  LayerId substrate_cut = no_layer;  ///< Tells an extractor that a piece of the substrate is on another net.
  double junction_af_per_um2 = 0;
};

/// Finished cells that a PDK installs under libs.ref.
struct CellLibraryFacts {
  std::string name;
  std::string prefix;  ///< Of its cells' names.
  /// Set for a library of devices, which has artwork alone: the labels of a model's first terminals, in
  /// order.
  std::vector<std::string> device_pins;
  std::vector<std::string> substrate_pins;  ///< Of these, and of the next, the first that a cell has counts.
  std::vector<std::string> well_pins;
  /// Cells that tie the bulks to the rails or to pins of their own, and one that fills gaps. Each may be
  /// empty.
  std::string tap;
  std::string open_tap;
  std::string filler;

  bool holds_devices() const { return !device_pins.empty(); }
};

/// What Tiny Tapeout asks of an analog project on this process.
struct ShuttleFacts {
  struct TileSize {
    std::string name;  ///< As in "1x2".
    Point size;
    bool has_analog_supply = false;
  };
  std::vector<TileSize> tiles;  ///< Empty if the process has no such shuttle.
  size_t analog_pins = 0;       ///< How many of them can reach a pad.
  Length analog_clearance;      ///< Metal this near to an analog pin counts as using it.
  double analog_milliamps = 0;  ///< What the way to a pad carries; 0 if unknown.
  LayerId stripe_layer = no_layer;
  Length stripe_width;
  Length stripe_space;
  Length stripe_margin;  ///< From a stripe's ends to the tile's edges.
  std::vector<GdsLayer> forbidden;
  std::vector<Rule> rules;  ///< On top of the process's own.
};

/// Everything that the program knows about a process.
struct Technology {
  std::string name;
  Length grid;

  double spice_unit = 1;  ///< Metres per unit of a length on a process model.
  bool width_is_per_finger = false;
  Length widest_card;  ///< The greatest W that the transistors' models have a bin for; zero for any.
  std::vector<std::string> multipliers;
  std::vector<std::string> ignored_parameters;
  std::vector<std::string>
      count_parameters;  ///< They look like multipliers, but the models do not use them so.
  std::vector<std::string> well_tap_models;
  std::vector<std::string> substrate_tap_models;
  /// The LVS deck that reads CDL drops a device from the layout if all its terminals are on one net.
  bool cdl_omits_shorted_devices = false;

  SimulationFacts simulation;
  std::vector<SignoffDeck> signoff;

  ByLayer<Layer> layers;
  IdTable<CutId, Cut> cuts;
  std::vector<Region> regions;  ///< The layers, then the derived regions.
  std::vector<Rule> rules;
  AntennaMeasure antenna_measure = AntennaMeasure::sidewall;
  LayerId antenna_diode_implant = no_layer;  ///< If set, only diffusion under it protects a gate.
  double least_antenna_diode_um2 = 0;        ///< So much diffusion does not protect one yet.
  std::vector<size_t> antenna_diodes;        ///< Among `devices`: those that may be added, the best first.

  LayerId well = no_layer;
  LayerId diffusion = no_layer;
  LayerId tap = no_layer;
  LayerId poly = no_layer;
  std::vector<LayerId> stack;   ///< Conductors from diffusion upwards.
  std::vector<LayerId> metals;  ///< m1, m2, ...
  int top_routing_metal = 3;
  std::optional<GdsLayer> boundary;     ///< Marks a fixed outline.
  std::vector<Dielectric> dielectrics;  ///< From the substrate up. There is at least one.
  std::vector<ProcessCorner> corners;
  /// The fast model of this stack, from a file of its own. Without one, the layers' coefficients serve.
  std::shared_ptr<const CapacitanceFit> fit;

  std::vector<DeviceType> devices;
  /// What the generic names nmos, pmos, resistor and capacitor stand for.
  std::map<std::string, size_t> generic_devices;
  std::vector<StyleDefault> style;
  std::vector<double> finger_widths;  ///< In micrometres, for the transistors' drift.
  Isolation isolation;
  std::vector<CellLibraryFacts> libraries;
  ShuttleFacts shuttle;

  const Layer& operator[](LayerId id) const { return layers[id]; }
  const Cut& cut(CutId id) const { return cuts[id]; }
  LayerId metal(int number) const { return metals[static_cast<size_t>(number - 1)]; }
  /// 0 for a layer that is no metal.
  int metal_number(LayerId id) const;
  LayerId find_layer(std::string_view layer_name) const;
  const DeviceType& generic(const std::string& generic_name) const {
    return devices[generic_devices.at(generic_name)];
  }
  /// The transistor whose taps tie the well, or else the substrate.
  const DeviceType& tap_style(bool in_well) const { return generic(in_well ? "pmos" : "nmos"); }

  bool has_thick_oxide(const DeviceType& type) const;
  /// The furthest that diffusion of any kind may lie from a tap.
  Length tap_distance() const;

  /// The first cut that rises from a conductor to the next level, or none.
  CutId cut_above(LayerId conductor) const;
  /// What to leave between two fields of one kind of cut.
  Length field_gap(const Cut& cut) const { return max(cut.array_space, layers[cut.layer].field_space); }
  /// The cuts that lead from one conductor up to another.
  std::vector<CutId> cuts_between(LayerId lower, LayerId upper) const;

  /// A length or an area, given in micrometres, in the unit that the process's models expect.
  std::string spice_size(double micrometres, int power = 1) const;

  /// Even metals run horizontally.
  Axis direction(LayerId id) const { return metal_number(id) % 2 == 0 ? Axis::x : Axis::y; }
  Length snap(Length length) const { return round_to(length, grid); }
  /// Rounds up to a size whose centre line is on the grid.
  Length even(Length length) const { return round_up(length, 2 * grid); }
  /// What a box adds to the numerator of the antenna ratio, in square micrometres.
  double antenna_load(LayerId id, const Box& box) const;
  /// The same for boxes that may overlap.
  double antenna_load(LayerId id, const std::vector<Box>& boxes) const;
  /// The ratio that a layer may have on a gate that is joined to so much diffusion. Infinite for no limit.
  double antenna_limit(LayerId id, double diode_um2) const;
  /// Whether the ratios of a conductor, and of the cuts on it, add to those of the levels below.
  bool antennas_add_up_at(LayerId conductor) const {
    return antenna_measure == AntennaMeasure::cumulative_area && metal_number(conductor) > 1;
  }
  /// The length that gives a strip of this width the layer's least area.
  Length least_length(LayerId id, Length strip_width) const;
};

}  // namespace cairo
