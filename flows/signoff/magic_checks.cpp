// Magic's DRC, and its extraction compared by Netgen. Both tools exit with 0 whatever they find.
#include <sstream>

#include "core/netlist/card_text.hpp"
#include "core/text/strings.hpp"
#include "flows/signoff/check_run.hpp"

namespace cairo {
namespace {

// Without the PDK's technology Magic draws nothing, and finds nothing wrong with that.
constexpr std::string_view load_script = R"(
if {[tech name] eq "minimum"} { error "the PDK's technology was not loaded" }
gds read layout.gds
if {[cellname list exists $env(CAIRO_CELL)] eq "0"} { error "the cell was not read" }
load $env(CAIRO_CELL)
flatten -dotoplabels cairo_flat
load cairo_flat
select top cell
)";

constexpr std::string_view drc_script = R"(
drc euclidean on
drc style drc(full)
# A width error lies outside its shape, and so may lie outside the cell.
box grow c 10um
drc check
drc catchup
set found [open findings.txt w]
foreach {rule boxes} [drc listall why] {
  foreach box $boxes { puts $found "[cif scale out] $box $rule" }
}
close $found
)";

constexpr std::string_view extract_script = R"(
port makeall
extract no capacitance
extract no coupling
extract all
ext2spice lvs
ext2spice subcircuit top on
ext2spice -o layout.spice
)";

constexpr std::string_view compare_script = R"(
lvs {layout.spice cairo_flat} [list drawn.spice $env(CAIRO_CELL)] $env(CAIRO_SETUP) comparison.txt
quit
)";

void run_magic(const CheckRun& run, std::string_view script) {
  run.folder.write("run.tcl", fmt::format("if {{[catch {{{}{}}} problem]}} {{ puts \"error: $problem\" }} "
                                          "else {{ puts \"cairo: done\" }}\nquit -noprompt\n",
                                          load_script, script));
  const Finished finished = run.start(
      {"magic"}, {"-dnull", "-noconsole", "-rcfile", run.installed(run.deck.magicrc).string(), "run.tcl"},
      {{"CAIRO_CELL", run.cell.name}});
  // A Magic that is too old for the PDK says so, and goes on with what it could read.
  const auto says = [&](const char* text) { return finished.output.find(text) != std::string::npos; };
  if (finished.status != 0 || !says("cairo: done") || says("is required by this techfile"))
    run.give_up(finished);
}

}  // namespace

Verdict run_magic_drc(const CheckRun& run) {
  run_magic(run, drc_script);
  Verdict verdict;
  const std::string text = run.folder.read("findings.txt");
  for (const std::string_view line : lines_of(text)) {
    if (line.empty()) continue;
    std::istringstream words{std::string(line)};
    double um_per_unit = 0;
    std::array<double, 4> edges{};
    std::string why;
    words >> um_per_unit >> edges[0] >> edges[1] >> edges[2] >> edges[3] >> std::ws;
    std::getline(words, why);
    const auto at = [&](size_t edge) { return Length::from_um(edges.at(edge) * um_per_unit); };
    // The foundry's name for the rule stands last, in parentheses.
    const size_t open = why.ends_with(')') ? why.rfind('(') : std::string::npos;
    verdict.findings.push_back(
        {open == std::string::npos ? "rule" : why.substr(open + 1, why.size() - open - 2),
         std::string(trimmed(why.substr(0, open))),
         "",
         {{at(0), at(2)}, {at(1), at(3)}}});
  }
  return verdict;
}

Verdict run_netgen_lvs(const CheckRun& run) {
  const std::string setup = run.installed(run.deck.deck).string();
  run_magic(run, extract_script);
  run.folder.write("drawn.spice", run.cell.netgen_spice);
  run.folder.write("compare.tcl", std::string(compare_script));
  // On Debian, "netgen" is a mesh generator.
  const Finished finished = run.start({"netgen-lvs", "netgen"}, {"-batch", "source", "compare.tcl"},
                                      {{"CAIRO_CELL", run.cell.name}, {"CAIRO_SETUP", setup}});
  if (finished.output.find("LVS Done") == std::string::npos ||
      !std::filesystem::exists(run.folder / "comparison.txt"))
    run.give_up(finished);

  // Cells further down may differ and be flattened, so only the last comparison decides, but for sizes.
  const std::string report = lower_case(run.folder.read("comparison.txt"));
  const size_t last = report.rfind("subcircuit summary");
  if (last == std::string::npos) run.give_up(finished);
  const auto says = [&](const char* text) { return report.find(text, last) != std::string::npos; };
  if (!(says("match uniquely") || says("match correctly")) || says("do not match"))
    return {.mismatch = "the devices or their connections differ"};
  if (says("failed pin matching") || says("**mismatch**")) return {.mismatch = "the pins differ"};
  if (report.find("property errors") != std::string::npos) return {.mismatch = "the sizes of devices differ"};
  return {};
}

}  // namespace cairo
