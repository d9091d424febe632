// What a design and a result hold. Nothing outside the library can include this.
#pragma once

#include <mutex>

#include "cairo_layout/for_flows.hpp"
#include "generators/capacitor_array/matrix_cache.hpp"
#include "interpreter/evaluate/evaluate.hpp"
#include "interpreter/extract/extracted.hpp"
#include "interpreter/interpret.hpp"
#include "masks/verify/verify.hpp"

namespace cairo {

/// Reads each black box's file once.
class ArtworkCache {
 public:
  std::shared_ptr<const GdsCell> load(const std::filesystem::path& path, const std::string& cell,
                                      const Technology& tech, const Location& blame);
  /// All that were asked for so far, even in vain.
  std::vector<std::string> files();

 private:
  std::mutex mutex_;
  std::map<std::pair<std::filesystem::path, std::string>, std::shared_ptr<const GdsCell>> cells_;
};

/// The files as read. Only its caches change after loading, and those are locked.
struct Design::State {
  Deck deck;
  const Subcircuit* subcircuit = nullptr;
  Program program;
  Source technology_file;
  Technology tech;
  std::string technology_reference;  ///< What a symbolic layout stores to find the technology again.
  std::map<std::string, std::string> aliases;
  Confines site;
  Source outline_file;
  mutable ArtworkCache artwork;
  mutable MatrixCache matrices;
  std::unique_ptr<CellLibraries> libraries;
  std::string substrate_net;
  std::string deep_well_net;
};

/// One layout, which keeps its design alive.
struct Result::State : Interpretation {
  std::shared_ptr<const Design::State> design;
  std::string corner;  ///< Of the parasitics; empty for the nominal one.
  Diagnostics field_warnings;

  Extracted extracted() const;
};

/// Both fail if there is no such net, in any case of its letters.
NetId net_named(const FlatLayout& flat, const std::string& name);
NetFigures figures_of(const FlatLayout& flat, const Parasitics& nets, const std::string& name);

/// Reads the DEF file if there is one, and checks the pins against the technology.
void load_outline(const CellOutline& outline, Design::State& design);
/// Reads the tile's DEF file, and adds the shuttle's rules to the technology.
void load_tile(const TinyTapeout& request, Design::State& design);
/// Fails at a shape on a layer that the shuttle keeps for itself.
void check_tile_layers(const Result::State& result);
/// Fails if the folder has an info.yaml that the user wrote, and `files` would replace it.
void spare_project_info(const std::filesystem::path& folder, const Files& files);
/// A size given as text, for a name that the netlist must know.
double read_size(const Design::State& design, const std::string& name, const std::string& value);
/// Fails at a size or a parameter that nothing would read.
void require_known_names(const Design::State& design, const Sizing& sizing);
/// The interpreter's inputs, which point into the design.
Inputs inputs_for(const Design::State& design, const Sizing& sizing);

/// Interprets the design's template, and checks its sizes and bounds.
std::shared_ptr<const Result::State> lay_out(const std::shared_ptr<const Design::State>& design,
                                             const Sizing& sizing, const Amendment& amendment = {});

/// One diagnostic for each kind of violation at each template line.
Diagnostics diagnostics_of(const std::vector<Violation>& violations, const std::string& hint);

/// The GDSII of a layout that passes every check.
std::string checked_gds(const Layout& layout, const FlatLayout& flat, const Technology& tech);

/// What a layout owes to its netlist and its template: every device at its size, and every bound kept.
void check_sizes_and_bounds(const Result::State& result);

/// Fails if the design cannot be filled or checked as `sizing` asks.
void check_density_request(const Design::State& design, const Sizing& sizing);
/// Fails at each layer that is too sparse or too dense, with its worst window.
void check_densities(const Result::State& result, const Sizing& sizing);

/// Fails at a corner that the technology lacks, or at a goal that the field solver cannot take.
void check_parasitics_request(const Technology& tech, const Sizing& sizing);
/// With that corner's resistances. An empty name is the nominal one.
Technology at_corner(Technology tech, const std::string& name);
/// Solves the field and scales the capacitances to a corner, as far as `sizing` asks. Returns the warnings.
Diagnostics refine_capacitances(const FlatLayout& flat, const Technology& tech, NetId substrate,
                                const Sizing& sizing, Parasitics& nets);
/// Moves the parasitics to a corner and solves their field, as far as `sizing` asks.
void refine_parasitics(Result::State& result, const Sizing& sizing);

/// Warnings of changed currents and of equal devices drawn unequal, and which wells were chosen.
Diagnostics fidelity_warnings(const Result::State& result);

}  // namespace cairo
