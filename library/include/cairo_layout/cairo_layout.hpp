#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

// Load a netlist, a template and a technology once, then evaluate as many sizings as you like.
// docs/library.md has an example.
namespace cairo {

/// Contents by file name.
using Files = std::map<std::string, std::string>;

/// What every function here throws. `what()` is the diagnostics as the command line prints them.
class Error : public std::runtime_error {
 public:
  Error(const std::string& text, int exit_status, Files evidence = {})
      : std::runtime_error(text),
        exit_status_(exit_status),
        evidence_(std::make_shared<const Files>(std::move(evidence))) {}

  /// 1 if the design cannot be completed or fails a check; 2 for bad input.
  int exit_status() const { return exit_status_; }
  /// After a failed check: the faulty GDSII and its marker database.
  const Files& evidence() const { return *evidence_; }

 private:
  int exit_status_;
  std::shared_ptr<const Files> evidence_;
};

/// A path, or the name of a shipped template or technology. With `text`, no file is read and `name` is for
/// messages.
struct Input {
  std::string name;
  std::optional<std::string> text;
};

/// Fixed artwork for every instance of a cell. The fields are the options of the `black_box` generator.
struct CellArtwork {
  std::string file;
  std::vector<std::string> pins;
  std::string well;
  std::string substrate;
};

/// A rectangle of metal for a port, measured from the lower left corner of the outline.
struct FixedPin {
  std::string port;
  std::string layer;  ///< As "m4", or as the process's LEF files call it.
  double x_um = 0;    ///< Of its own lower left corner.
  double y_um = 0;
  double width_um = 0;
  double height_um = 0;
};

/// The size that the top cell must have, and where its pins must be.
struct CellOutline {
  double width_um = 0;
  double height_um = 0;
  std::vector<FixedPin> pins;
  std::optional<Input> def;  ///< A DEF file, which gives the size and further pins.
};

/// An analog tile of Tiny Tapeout, for the circuit to be set in.
struct TinyTapeout {
  Input def;            ///< The tile's template.
  std::string project;  ///< The top cell is tt_um_ and this; by default the subcircuit's name.
  std::vector<std::pair<std::string, std::string>> connections;  ///< From a port to a pin of the tile.
  std::map<std::string, std::string> info;  ///< For info.yaml: title, author, description and discord.
};

/// What a design is loaded from, and how its netlist is read.
struct Setup {
  Input netlist;
  Input layout_template;  ///< If it has neither name nor text, one is drafted.
  Input technology;
  std::string subcircuit;                      ///< Needed only if the netlist leaves it open.
  std::map<std::string, std::string> aliases;  ///< From the template's names to the netlist's.

  std::map<std::string, std::string> models;  ///< From the netlist's model names to the technology's.
  std::optional<double> scale;  ///< Metres per unit of length, whatever the netlist and the models say.
  bool width_per_finger = false;

  /// These three matter only to a draft. The settings are sizes, as `Design::set` takes them.
  std::map<std::string, CellArtwork> black_boxes;
  std::map<std::string, std::string> draft_settings;
  bool draft_keeps_fingers = false;

  std::optional<CellOutline> outline;
  bool draft_refolds = false;

  /// With several grounds: the net that the substrate is on, and the supply of the deep wells that hold the
  /// others. Each is chosen if it is left empty.
  std::string substrate_net;
  std::string deep_well_net;

  std::optional<TinyTapeout> tiny_tapeout;  ///< In place of an outline.
};

/// What may change from one evaluation to the next.
struct Sizing {
  std::map<std::string, double> sizes;  ///< "wi" or "M1.w", in the units that the netlist uses there.
  std::map<std::string, std::string> parameters;  ///< Of the template, as written in it: "true", "2um".
  std::optional<double> aspect;                   ///< At most one of these three; with none, the least area.
  std::optional<double> height_um;
  std::optional<double> width_um;
  bool keep_fingers = false;
  bool label_nets = false;
  bool refold = false;  ///< Fold freely, whatever finger counts the netlist states.

  bool fill = false;  ///< Raise each metal to its least density, and then check as the next does.
  bool check_density = false;
  std::optional<double> accepted_density_percent;  ///< The check takes this for any higher least density.

  bool field = false;                       ///< Take the capacitances of all nets from the field solver.
  std::vector<std::string> field_nets;      ///< If there are any, solve these and no others.
  double field_error_percent = 1;           ///< Of each total; 19 in 20 lie within it.
  std::int64_t field_samples = 50'000'000;  ///< For each net. At this many, the solver stops with a warning.
  std::string corner;  ///< Of the wiring's resistance and capacitance. The layout is the same at each.
};

/// How much of the emptiest and of the fullest window a layer covers, and the process's limits, in percent.
struct DensityFigures {
  std::string layer;
  double window_um = 0;  ///< Zero for the whole cell.
  double lowest = 0;
  double highest = 0;
  double least = 0;
  double most = 0;
};

/// The wiring's capacitance on one net. Couplings are by the other net's name.
struct NetFigures {
  double total_ff = 0;
  double ground_ff = 0;
  std::map<std::string, double> coupling_ff;
  double max_ohms = 0;                        ///< From its pin to its furthest terminal.
  std::optional<double> field_error_percent;  ///< Of the total, if the field solver gave it.
};

/// A transistor as drawn. The areas and perimeters are of its drain and its source.
struct DeviceFigures {
  int fingers = 0;
  double w_um = 0;
  double l_um = 0;
  double ad_um2 = 0;
  double as_um2 = 0;
  double pd_um = 0;
  double ps_um = 0;
};

/// The files and details that are written only on request.
struct OutputOptions {
  bool resistances = false;  ///< In NAME.pex.spice.
  bool spef = false;
  bool cif = false;
  bool lef = false;
  bool layer_properties = false;  ///< NAME.lyp, for KLayout.
  bool alliance = false;          ///< NAME.ap.
  bool cdl = false;               ///< NAME.cdl, for a PDK's LVS in KLayout.
  bool verilog = false;           ///< NAME.v, an empty module.
  bool liberty = false;           ///< NAME.lib, with no timing.
  bool stress = false;  ///< NAME.pex.spice gives the models each transistor's stress and well proximity.
};

/// A viewer: one HTML page that needs nothing else.
struct Page {
  std::string cell;
  std::string html;
  std::string violations;  ///< Of the layout that was asked for, as diagnostics; empty if it is clean.
  std::string warnings;
};

/// One placed, routed and extracted layout. It stays valid after its design is gone.
class Result {
 public:
  const std::string& cell() const;
  double width_um() const;
  double height_um() const;
  double area_um2() const { return width_um() * height_um(); }

  /// The top cell's nets. `net` also takes inner ones, as "X1/tail".
  const std::vector<std::string>& net_names() const;
  NetFigures net(const std::string& name) const;
  std::vector<std::string> transistor_names() const;
  DeviceFigures transistor(const std::string& name) const;
  std::string warnings() const;
  std::vector<DensityFigures> densities() const;
  /// In a tile: each pin that leads to the circuit, with a port that it leads to.
  std::vector<std::pair<std::string, std::string>> tile_connections() const;

  std::string table() const;
  std::string report() const;
  /// A picture, with no checks made.
  std::string svg() const;
  /// Makes the checks, and marks what they find.
  Page view() const;
  /// The report and the extracted netlist.
  Files parasitics_files(const OutputOptions& options = {}) const;
  /// Makes the masks and checks them, and then gives every file of `cairo layout`.
  Files layout_files(const OutputOptions& options = {}) const;

  struct State;
  explicit Result(std::shared_ptr<const State> state) : state_(std::move(state)) {}
  const std::shared_ptr<const State>& state() const { return state_; }

 private:
  std::shared_ptr<const State> state_;
};

/// The sizes that a design can take, and a plot of them.
struct ShapeCurve {
  std::vector<std::pair<double, double>> sizes_um;  ///< Width and height, before wires round the edge.
  std::string svg;
};

/// Any number of threads may use one design at once.
class Design {
 public:
  explicit Design(const Setup& setup);

  Result evaluate(const Sizing& sizing = {}) const;
  ShapeCurve shape_curve(const Sizing& sizing = {}) const;
  /// As `Result::view`, with a slider over at most `shapes` layouts along the shape curve.
  Page view(const Sizing& sizing = {}, int shapes = 7) const;

  /// Reads `name=value` as --set does: a template parameter if there is one, and else a size in SPICE
  /// notation.
  void set(Sizing& sizing, const std::string& name, const std::string& value) const;

  /// The template, as given or as drafted.
  const std::string& template_text() const;
  /// The top cell's nets, before any layout.
  std::vector<std::string> net_names() const;
  /// The names of all that it was read from. Artwork is among them once an evaluation has asked for it.
  std::vector<std::string> source_files() const;
  /// Equal for designs loaded from equal text.
  std::string fingerprint() const;

  struct State;
  const std::shared_ptr<const State>& state() const { return state_; }

 private:
  std::shared_ptr<const State> state_;
};

/// The devices, nets and parasitics of any layout, as `cairo extract` gives them.
class Extraction {
 public:
  /// `gds` may be compressed by gzip. `cell` is needed only if the file has several top cells. Of `options`,
  /// only those for the field solver and the corner count.
  Extraction(const Input& gds, const Input& technology, const std::string& cell = {},
             const Sizing& options = {});

  const std::string& cell() const;
  /// The ports come first.
  const std::vector<std::string>& net_names() const;
  NetFigures net(const std::string& name) const;
  std::string warnings() const;

  std::string table() const;
  std::string report() const;
  /// The report, NAME.pex.spice and NAME.spef. Of `options`, only `resistances` counts.
  Files files(const OutputOptions& options = {}) const;

  struct State;

 private:
  std::shared_ptr<const State> state_;
};

/// Ratioed capacitors to place round a common centroid, as `cairo caps` takes them.
struct CapacitorRequest {
  std::vector<double> ratios;  ///< In unit capacitors.
  std::optional<int> rows;     ///< Left open, the matrix is about square.
  std::optional<int> columns;
  double pitch_x_um = 20;
  double pitch_y_um = 20;
  double mismatch_weight = 1;
  double wiring_weight = 0;
  unsigned seed = 0;
};

/// The matrix that was found, with its figures.
struct CapacitorPlacement {
  std::vector<std::vector<int>> grid;  ///< From the top: each cell's capacitor, or -1 for a dummy.
  double mismatch_percent = 0;
  double correlation = 0;
  std::string text;  ///< These three as `cairo caps` gives them.
  std::string json;
  std::string svg;
};

/// The same request always gives the same placement.
CapacitorPlacement place_capacitors(const CapacitorRequest& request);

/// Throws at the mistakes that show with no netlist.
void check_template(const Input& layout_template);

/// The template in the standard style, with its comments and its line breaks.
std::string format_template(const Input& layout_template);

/// The GDSII of a symbolic layout, checked. `technology` replaces the one that the file names.
Files realize_symbolic(const Input& symbolic, const std::optional<Input>& technology = std::nullopt);

/// Writes every file, or leaves the folder's files as they were.
void write_files(const std::filesystem::path& folder, const Files& files);

}  // namespace cairo
