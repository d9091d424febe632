#pragma once

#include <functional>
#include <map>

#include "generators/generator.hpp"
#include "interpreter/evaluate/module.hpp"
#include "interpreter/evaluate/well_planner.hpp"
#include "interpreter/parse/program.hpp"

namespace cairo {

/// Gives a black box its cell, flattened, from a file and a cell name. The location is for errors.
using ArtworkLoader = std::function<std::shared_ptr<const GdsCell>(const std::filesystem::path&,
                                                                   const std::string&, const Location&)>;

/// What an earlier layout found that the gate of a device needs against an antenna: one of the two areas.
struct GateProtection {
  std::string circuit;
  std::string device;
  std::string net;
  double diode_um2 = 0;
  double gate_um2 = 0;
};

/// All that a template is evaluated against. What it points to must outlive the result.
struct Inputs {
  const Deck* deck = nullptr;
  const Subcircuit* subcircuit = nullptr;
  const Technology* tech = nullptr;
  Sizes sizes;
  std::map<std::string, std::string> parameters;  ///< Of the top module, as typed on a command line.
  std::map<std::string, std::string> aliases;     ///< From the template's names to the netlist's.
  bool keep_fingers = false;
  ArtworkLoader load_artwork;
  MatrixCache* matrices = nullptr;
  double aspect = 1;        ///< The one asked for, which a template may arrange itself by.
  bool is_partial = false;  ///< The top module only tries out some devices, and may leave others undrawn.
  std::map<std::string, double> currents;  ///< Of elements of the top cell, in place of the netlist's.
  Refolding refolding = Refolding::faithful;
  bool is_a_trial =
      false;  ///< Of a draft, which has other ways to draw what cannot keep its fingers together.
  CellLibraries* libraries = nullptr;
  std::string substrate_net;  ///< These two are empty to leave the choice open.
  std::string deep_well_net;
  bool is_under_a_caller = false;  ///< A draft tries out an inner cell, in these surroundings if it has any.
  std::optional<Surroundings> surroundings;
  bool is_in_a_tile = false;  ///< The shuttle then has the top metal, and its stripes feed the cell.
  std::vector<GateProtection> protections;
};

/// The module tree, with the warnings that making it raised.
struct Evaluation {
  std::shared_ptr<const Module> top;
  Diagnostics warnings;
  Refolding refolding = Refolding::faithful;
};

/// The module named like the subcircuit, or else the template's last.
const syntax::Definition& top_module(const Program& program, std::string_view subcircuit);

/// The nets of the top cell that the inputs name.
WellChoices well_choices_in(const Circuit& top, const Inputs& inputs);

/// Runs the template on the subcircuit. Fails with the errors that it found.
Evaluation evaluate(const Program& program, const Inputs& inputs);

/// Finds the mistakes that show in the text alone, in branches that may never run too.
void lint(const Program& program);

/// Lints, then runs every module with unknown sizes and rules, to find wrong units and misplaced devices.
void check_program(const Program& program);

}  // namespace cairo
