// What the library offers to the flows beside cairo_layout.hpp: read-only views, and layout under added
// statements. It names the stages' types and throws their `Failure`, so it is not installed.
#pragma once

#include "cairo_layout/cairo_layout.hpp"
#include "interpreter/evaluate/evaluate.hpp"
#include "interpreter/extract/extracted.hpp"

namespace cairo {

/// What a template is to be drafted for.
struct DraftRequest {
  Inputs inputs;
  std::map<std::string, CellArtwork> black_boxes;   ///< By cell name in lower case.
  std::function<Program(const std::string&)> load;  ///< Parses a template, with the standard library at hand.
};

/// Writes the text of a template.
using TemplateWriter = std::function<std::string(const DraftRequest&)>;

/// The state of a `Design`, with a template from `drafter` if the setup has none.
std::shared_ptr<const Design::State> load_design(const Setup& setup, const TemplateWriter& drafter);

/// What a design was loaded from. The references last as long as the design.
struct Sources {
  const Subcircuit& cell;
  const Technology& tech;
  const Source& technology_file;
  const Program& program;
  const syntax::Definition& top;                      ///< The program's module for the cell.
  const std::map<std::string, std::string>& aliases;  ///< From the template's names to the netlist's.
};
/// They cannot be changed through it.
Sources sources_of(const Design& design);

/// How a flow steers one layout: by template text, and by what a netlist could have said.
struct Amendment {
  std::vector<std::string> statements;     ///< They go at the start of the top module.
  std::map<std::string, double> currents;  ///< In amperes, by element of the top cell.
  bool is_being_sized = false;      ///< The flow sizes for the fingers that it gets, so they fold freely.
  MatrixCache* matrices = nullptr;  ///< Shares capacitor placements among several designs.
};

/// The top module, before any placement. Sizes need not be ones that the netlist's cards state.
std::shared_ptr<const Module> evaluate_amended(const Design& design, const Sizing& sizing,
                                               const Amendment& amendment = {});
/// The layout of that module.
Result lay_out_amended(const Design& design, const Sizing& sizing, const Amendment& amendment = {});

/// The modules that a layout was made from, and their warnings.
const Evaluation& evaluation_of(const Result& result);
/// Its geometry and parasitics, which last as long as the result.
Extracted extracted_from(const Result& result);

/// Runs `step`, turning the stages' failures into the library's error.
template <class Step>
auto guarded(Step&& step) {
  try {
    return step();
  } catch (const Failure& failure) {
    throw Error(failure.what(), failure.exit_status());
  }
}

}  // namespace cairo
