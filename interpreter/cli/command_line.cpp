#include "interpreter/cli/command_line.hpp"

#include <CLI/CLI.hpp>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "interpreter/cli/commands.hpp"

namespace cairo {
namespace {

using Command = int (*)(const Arguments&, Console);

void add_netlist_options(CLI::App& app, Arguments& arguments, bool needs_technology = true) {
  Setup& setup = arguments.setup;
  app.add_option("netlist", setup.netlist.name, "SPICE, CDL or Spectre netlist")->required();
  app.add_option("--tech", setup.technology.name, "A technology file, or the name of a shipped one")
      ->required(needs_technology);
  app.add_option("--subckt", setup.subcircuit, "The subcircuit to lay out");
  app.add_option("--set", arguments.settings,
                 "Set a template parameter, a netlist parameter, or a size such as M1.w")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  app.add_flag("--keep-fingers", arguments.sizing.keep_fingers, "Draw the netlist's finger counts");
  app.add_option("--model", arguments.models, "Draw a model of the netlist as one of the technology's")
      ->type_name("NAME=MODEL")
      ->allow_extra_args(false);
  app.add_option("--scale", arguments.scale, "What a length of 1 means in the netlist, in metres: 1 or 1u")
      ->type_name("METRES");
  app.add_flag("--width-per-finger", setup.width_per_finger, "The netlist's w is that of one finger");
  app.add_option("--black-box", arguments.black_boxes,
                 "In a draft, place fixed artwork for a cell; well= and substrate= name bulk pins to tap")
      ->type_name("CELL=FILE[,pins=A:B:...]")
      ->allow_extra_args(false);
}

void add_design_options(CLI::App& app, Arguments& arguments, bool needs_technology = true) {
  add_netlist_options(app, arguments, needs_technology);
  app.add_option("-t,--template", arguments.setup.layout_template.name,
                 "A .cairo file, or the name of a shipped template; without it, one is drafted");
  app.add_option("--map", arguments.aliases, "Give a name in the template its name in the netlist")
      ->type_name("NAME=NAME")
      ->allow_extra_args(false);
}

void add_shape_options(CLI::App& app, Sizing& sizing) {
  CLI::Option* aspect =
      app.add_option("--aspect", sizing.aspect, "Width over height; without a shape, the least area")
          ->type_name("R");
  CLI::Option* height =
      app.add_option("--height", sizing.height_um, "Upper limit")->type_name("UM")->excludes(aspect);
  app.add_option("--width", sizing.width_um, "Upper limit")
      ->type_name("UM")
      ->excludes(aspect)
      ->excludes(height);
}

void add_output_options(CLI::App& app, Sizing& sizing, OutputOptions& outputs) {
  app.add_flag("--label-nets", sizing.label_nets,
               "Label inner nets too, so that an extractor keeps their names");
  app.add_flag("--rc", outputs.resistances, "Put resistances in NAME.pex.spice too");
  app.add_flag("--spef", outputs.spef, "Write NAME.spef too");
  app.add_flag("--cif", outputs.cif, "Write the masks as NAME.cif too");
}

void add_layout_options(CLI::App& app, Arguments& arguments, bool needs_folder) {
  add_design_options(app, arguments);
  add_shape_options(app, arguments.sizing);
  add_output_options(app, arguments.sizing, arguments.outputs);
  app.add_option("-o,--output", arguments.output, "Folder for the files")
      ->type_name("DIR")
      ->required(needs_folder);
}

void add_simulator_options(CLI::App& app, SimulatorOptions& options) {
  app.add_option("--models", options.models,
                 "ngspice models; by default the technology's own, or those under PDK_ROOT")
      ->type_name("FILE[,SECTION]")
      ->allow_extra_args(false);
  app.add_option("--timeout", options.timeout_seconds, "For each run of ngspice")
      ->type_name("SECONDS")
      ->check(CLI::PositiveNumber)
      ->capture_default_str();
  app.add_option("--keep-decks", options.keep_decks, "Save each ngspice deck with its log")->type_name("DIR");
}

void add_size_options(CLI::App& app, Arguments& arguments) {
  add_layout_options(app, arguments, false);
  app.get_option("netlist")->required(false)->description(
      "The topology; by default the netlist beside the template");
  app.get_option("--template")->required()->description("A .cairo file, or the name of a shipped template");
  app.get_option("--set")->description("Set a parameter of the plan, such as gbw=65MHz, or of the template");
  for (const char* unused : {"--keep-fingers", "--black-box"}) app.remove_option(app.get_option(unused));
  add_simulator_options(app, arguments.simulator);
  app.add_option("--plan", arguments.plan, "By default NAME.plan.cairo beside the template")
      ->type_name("FILE");
  app.add_flag("--compare", arguments.compare,
               "Size four times, knowing more of the parasitics each time, and print a table")
      ->excludes("--output");
}

void add_budget_options(CLI::App& app, Arguments& arguments) {
  add_layout_options(app, arguments, true);
  app.add_option("--bench", arguments.file, "An ngspice deck that uses the subcircuit and has .meas results")
      ->type_name("FILE")
      ->required();
  app.add_option("--allow", arguments.allowances,
                 "How far a result may drift: delay=+20p, gbw=-2% or offset=1m")
      ->type_name("NAME=DRIFT")
      ->allow_extra_args(false);
  add_simulator_options(app, arguments.simulator);
}

void add_filter_options(CLI::App& app, Arguments& arguments) {
  FilterJob& job = arguments.filter;
  app.add_option("filter", job.file, "A SWITCAP deck, or a specification in a .toml file")->required();
  app.add_option("--tech", job.technology, "A technology file, or the name of a shipped one")->required();
  app.add_option("--name", job.name, "Of the cell and its files; by default the file's");
  app.add_option("--unit", job.unit_ff, "The unit capacitor")
      ->type_name("FF")
      ->check(CLI::Range(1.0, 1e5))
      ->capture_default_str();
  app.add_option("--switch-width", job.switch_width_um, "Of every switch transistor")
      ->type_name("UM")
      ->check(CLI::Range(0.01, 1e3))
      ->capture_default_str();
  app.add_flag("--compact", job.is_compact,
               "Draw each capacitor in one piece, with no common centroid and no dummies");
  app.add_option("--amplifier", job.amplifier, "The amplifier's template")->capture_default_str();
  app.add_option("--amplifier-netlist", job.amplifier_netlist,
                 "Its sized netlist; by default the one beside the template")
      ->type_name("FILE");
  app.add_option("--black-box", arguments.black_boxes,
                 "Fixed artwork for the amplifier, in place of a template")
      ->type_name("CELL=FILE")
      ->allow_extra_args(false)
      ->excludes("--amplifier");
  app.add_flag("!--no-trim", job.trims, "Keep every plate at the deck's value, whatever the wiring adds");
  app.add_flag("!--no-layout", job.lays_out, "Stop at the response, the netlist and the template");
  add_shape_options(app, job.shape);
  add_output_options(app, job.shape, job.outputs);
  app.add_option("-o,--output", arguments.output, "Folder for the files")->type_name("DIR")->required();
}

void add_sweep_options(CLI::App& app, Arguments& arguments) {
  constexpr unsigned most_threads = 1024;
  add_design_options(app, arguments, false);
  add_shape_options(app, arguments.sizing);
  app.add_option("--vary", arguments.ranges,
                 "name=a,b,c or name=first:last:count[:log], for anything that --set takes, or tech, aspect, "
                 "height or width")
      ->allow_extra_args(false);
  app.add_option("--points", arguments.points,
                 "A CSV file with such names in its header and a point on each row");
  app.add_option("--nets", arguments.nets, "The nets to report; all by default")
      ->delimiter(',')
      ->allow_extra_args(false);
  app.add_option("--shard", arguments.shard, "Run only the I-th of N equal parts")->type_name("I/N");
  app.add_option("-j,--threads", arguments.threads, "All cores by default")
      ->check(CLI::Range(1U, most_threads));
  app.add_flag("--verify", arguments.verify, "Also make and check every point's masks");
  app.add_flag("--json", arguments.json, "JSON Lines, as for a file named .jsonl");
  app.add_flag("-q,--quiet", arguments.quiet, "Show no progress");
  app.add_option("-o,--output", arguments.output,
                 "Write here, and resume if interrupted; standard output by default")
      ->type_name("FILE");
}

void add_caps_options(CLI::App& app, Arguments& arguments) {
  CapacitorRequest& request = arguments.capacitors;
  app.add_option("ratios", arguments.ratios, "In unit capacitors, as in 1:2:4.5")->required();
  app.add_option("--rows", request.rows, "Left open, the matrix is about square")->type_name("R");
  app.add_option("--cols", request.columns)->type_name("C");
  app.add_option("--pitch", arguments.pitch, "From cell to cell, in micrometres; 20,20 by default")
      ->type_name("X,Y");
  app.add_option("--mismatch-weight", request.mismatch_weight,
                 "How much gradient mismatch counts against correlation")
      ->capture_default_str();
  app.add_option("--wiring-weight", request.wiring_weight,
                 "How much it counts to have few capacitors in a column")
      ->capture_default_str();
  app.add_option("--seed", request.seed)->capture_default_str();
  app.add_flag("--json", arguments.json, "Print JSON in place of the text");
  app.add_option("--plot", arguments.output,
                 "Draw the placement, and its mismatch against the gradient's angle")
      ->type_name("FILE.svg");
}

std::map<std::string, Command> define_commands(CLI::App& app, Arguments& arguments) {
  std::map<std::string, Command> commands;
  const auto define = [&](const char* name, Command command, const char* description) -> CLI::App& {
    commands[name] = command;
    return *app.add_subcommand(name, description);
  };
  add_layout_options(
      define("layout", layout_command, "Lay out a circuit, check it, and write its GDSII and netlists"),
      arguments, true);

  CLI::App& parasitics =
      define("parasitics", parasitics_command, "Report what the layout would add to the circuit");
  add_layout_options(parasitics, arguments, false);
  parasitics.remove_option(parasitics.get_option("--cif"));
  parasitics.add_flag("--json", arguments.json, "Print the report in place of the table");

  CLI::App& realize = define("realize", realize_command, "Make the GDSII of a symbolic layout");
  realize.add_option("symbolic", arguments.file, "NAME.symbolic.json")->required();
  realize.add_option("--tech", arguments.setup.technology.name,
                     "Use this technology file in place of the one that the layout names");
  realize.add_option("-o,--output", arguments.output, "Folder for the file")->type_name("DIR")->required();

  define("check", check_command, "Find mistakes in a template, with no netlist")
      .add_option("template", arguments.file, "A .cairo file, or the name of a shipped template")
      ->required();

  add_netlist_options(define("draft", draft_command, "Print a template for a netlist"), arguments);

  add_caps_options(define("caps", caps_command, "Place unit capacitors round a common centroid"), arguments);

  CLI::App& shapes = define("shapes", shapes_command, "List the widths and heights that a layout can take");
  add_design_options(shapes, arguments);
  shapes.add_option("--plot", arguments.output, "Draw the curve too")->type_name("FILE.svg");

  add_size_options(
      define("size", size_command, "Size a circuit to a specification, with its layout in the loop"),
      arguments);

  add_budget_options(define("budget", budget_command,
                            "Lay out a circuit so that a bench's results drift no more than allowed"),
                     arguments);

  add_filter_options(
      define("filter", filter_command, "Build a switched-capacitor filter from a deck or a specification"),
      arguments);

  add_sweep_options(
      define("sweep", sweep_command, "Evaluate many sizes, parameters, shapes and technologies"), arguments);
  return commands;
}

int run(std::vector<std::string> words, Console console) {
  CLI::App app("Analog layout from a template and a sized netlist.", "cairo");
  app.set_version_flag("--version", "cairo " CAIRO_VERSION);
  app.require_subcommand(1, 1);
  Arguments arguments;
  const std::map<std::string, Command> commands = define_commands(app, arguments);
  if (words.empty()) {
    console.errors << app.help();
    return 2;
  }
  if (!words[0].starts_with('-') && !commands.contains(words[0])) {
    fail_with_hint(Code::bad_usage, {}, fmt::format("there is no command '{}'", words[0]),
                   suggestion(words[0], keys_of(commands)));
  }
  try {
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::Success& done) {
    return app.exit(done, console.out, console.errors);
  } catch (const CLI::ParseError& error) {
    fail(Code::bad_usage, {}, "{}", error.what());
  }
  const int status = commands.at(app.get_subcommands()[0]->get_name())(arguments, console);
  if (!console.out.flush()) fail(Code::unwritable_file, {}, "cannot write to standard output");
  return status;
}

}  // namespace

int run_command_line(std::vector<std::string> arguments, std::ostream& out, std::ostream& errors) {
  try {
    return run(std::move(arguments), {out, errors});
  } catch (const Failure& failure) {
    errors << failure.what();
    return failure.exit_status();
  } catch (const Error& error) {
    errors << error.what();
    return error.exit_status();
  } catch (const std::exception& error) {
    errors << "cairo: error: " << error.what() << '\n';
    return 1;
  }
}

}  // namespace cairo
