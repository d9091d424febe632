#include "app/options.hpp"

namespace cairo {
namespace {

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
  app.add_flag("--stress", outputs.stress,
               "Give the models in NAME.pex.spice each transistor's stress and well proximity");
  app.add_flag("--spef", outputs.spef, "Write NAME.spef too");
  app.add_flag("--cif", outputs.cif, "Write the masks as NAME.cif too");
  app.add_flag("--lef", outputs.lef, "Write the pins and obstructions as NAME.lef");
  app.add_flag("--verilog", outputs.verilog, "Write an empty module with the cell's ports as NAME.v");
  app.add_flag("--liberty", outputs.liberty, "Write the pins' capacitances, with no timing, as NAME.lib");
  app.add_flag("--cdl", outputs.cdl, "Write the devices for a PDK's LVS in KLayout as NAME.cdl");
  app.add_flag("--lyp", outputs.layer_properties, "Write layer names and colours for KLayout as NAME.lyp");
  app.add_flag("--ap", outputs.alliance, "Write the symbolic layout in Alliance's format as NAME.ap");
}

void add_outline_options(CLI::App& app, Arguments& arguments) {
  CLI::Option* outline = app.add_option("--outline", arguments.outline,
                                        "A fixed size in micrometres, or a DEF file with a size and pins")
                             ->type_name("WxH|FILE");
  app.add_option("--pin", arguments.pins,
                 "A port's rectangle in the outline: its lower left corner and its size")
      ->type_name("PORT=LAYER,X,Y,W,H")
      ->allow_extra_args(false)
      ->needs(outline);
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

}  // namespace

void add_netlist_options(CLI::App& app, Arguments& arguments, bool needs_technology) {
  Setup& setup = arguments.setup;
  app.add_option("netlist", setup.netlist.name, "SPICE, CDL or Spectre netlist")
      ->type_name("FILE")
      ->required();
  app.add_option("--tech", setup.technology.name, "A technology file, or the name of a shipped one")
      ->type_name("TECH")
      ->required(needs_technology);
  app.add_option("--subckt", setup.subcircuit, "The subcircuit to lay out")->type_name("NAME");
  app.add_option("--set", arguments.settings,
                 "Set a template parameter, a netlist parameter, or a size such as M1.w")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  app.add_flag("--keep-fingers", arguments.sizing.keep_fingers, "Draw the netlist's finger counts");
  app.add_flag("--refold", arguments.sizing.refold, "Fold freely, even where that changes a current")
      ->excludes("--keep-fingers");
  app.add_option("--substrate-net", setup.substrate_net,
                 "The ground that the substrate is on; others get p-wells of their own")
      ->type_name("NET");
  app.add_option("--deep-well-net", setup.deep_well_net, "The supply of the deep n-wells that hold those")
      ->type_name("NET");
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

void add_design_options(CLI::App& app, Arguments& arguments, bool needs_technology) {
  add_netlist_options(app, arguments, needs_technology);
  app.add_option("-t,--template", arguments.setup.layout_template.name,
                 "A .cairo file, or the name of a shipped template; without it, one is drafted")
      ->type_name("TEMPLATE");
  app.add_option("--map", arguments.aliases, "Give a name in the template its name in the netlist")
      ->type_name("NAME=NAME")
      ->allow_extra_args(false);
}

void add_layout_options(CLI::App& app, Arguments& arguments, bool needs_folder) {
  add_design_options(app, arguments, true);
  add_shape_options(app, arguments.sizing);
  add_outline_options(app, arguments);
  add_output_options(app, arguments.sizing, arguments.outputs);
  app.add_option("-o,--output", arguments.output, "Folder for the files")
      ->type_name("DIR")
      ->required(needs_folder);
}

void add_tile_options(CLI::App& app, Arguments& arguments) {
  CLI::Option* tile = app.add_option("--tiny-tapeout", arguments.tile,
                                     "Make a submission for the analog tile of this DEF file")
                          ->type_name("FILE")
                          ->excludes("--outline");
  app.add_option("--connect", arguments.connections, "Lead a port to a pin of the tile, such as ui_in[0]")
      ->type_name("PORT=PIN")
      ->allow_extra_args(false)
      ->needs(tile);
  app.add_option("--project", arguments.project, "Call the tile tt_um_NAME; by default after the subcircuit")
      ->type_name("NAME")
      ->needs(tile);
  app.add_option("--info", arguments.project_info, "The title, author, description or discord of info.yaml")
      ->type_name("KEY=TEXT")
      ->allow_extra_args(false)
      ->needs(tile);
}

void add_density_options(CLI::App& app, Sizing& sizing) {
  app.add_flag("--fill", sizing.fill, "Fill each metal up to its least density, and check it");
  app.add_flag("--check-density", sizing.check_density, "Check each metal's density");
  app.add_option("--accept-density", sizing.accepted_density_percent,
                 "Pass a metal that reaches this, and leave the rest to the chip's fill")
      ->type_name("PERCENT");
}

void add_field_options(CLI::App& app, Sizing& sizing) {
  CLI::Option* field = app.add_flag("--field", sizing.field, "Take the capacitances from the field solver");
  app.add_option("--field-nets", sizing.field_nets, "Solve only these nets")
      ->type_name("NET,...")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->needs(field);
  app.add_option("--field-error", sizing.field_error_percent, "Of each solved total; 19 in 20 lie within it")
      ->type_name("PERCENT")
      ->capture_default_str()
      ->needs(field);
  app.add_option("--field-samples", sizing.field_samples, "The most for one net")
      ->type_name("N")
      ->capture_default_str()
      ->needs(field);
  app.add_option("--corner", sizing.corner, "Of the wiring's resistance and capacitance, such as hrhc")
      ->type_name("NAME");
}

void add_parasitics_options(CLI::App& app, Arguments& arguments) {
  add_layout_options(app, arguments, false);
  add_tile_options(app, arguments);
  add_density_options(app, arguments.sizing);
  add_field_options(app, arguments.sizing);
  for (const char* needs_masks : {"--cif", "--lef", "--lyp", "--ap"})
    app.remove_option(app.get_option(needs_masks));
  app.add_flag("--json", arguments.json, "Print the report in place of the table");
}

void add_extract_options(CLI::App& app, Arguments& arguments) {
  app.add_option("layout", arguments.file, "GDSII, which may be compressed by gzip")
      ->type_name("FILE")
      ->required();
  app.add_option("--cell", arguments.cell, "Needed if the file has several top cells")->type_name("NAME");
  app.add_option("--tech", arguments.setup.technology.name, "A technology file, or the name of a shipped one")
      ->type_name("TECH")
      ->required();
  add_field_options(app, arguments.sizing);
  app.add_flag("--rc", arguments.outputs.resistances, "Put resistances in NAME.pex.spice too");
  app.add_flag("--json", arguments.json, "Print the report in place of the table");
  app.add_option("-o,--output", arguments.output, "Folder for the report, NAME.pex.spice and NAME.spef")
      ->type_name("DIR");
}

void add_view_options(CLI::App& app, Arguments& arguments) {
  add_design_options(app, arguments, true);
  add_shape_options(app, arguments.sizing);
  add_outline_options(app, arguments);
  add_tile_options(app, arguments);
  add_density_options(app, arguments.sizing);
  app.add_option("--shapes", arguments.shapes, "The most layouts on the page's slider")
      ->type_name("N")
      ->capture_default_str();
  app.add_flag("--watch", arguments.watch, "Build the page again whenever one of its files is saved");
  app.add_option("-o,--output", arguments.output,
                 "The page, or a folder for NAME.html; by default the current one")
      ->type_name("FILE.html|DIR");
}

void add_size_options(CLI::App& app, Arguments& arguments) {
  add_layout_options(app, arguments, false);
  app.get_option("netlist")->required(false)->description(
      "The topology; by default the netlist beside the template");
  app.get_option("--template")->required()->description("A .cairo file, or the name of a shipped template");
  app.get_option("--set")->description("Set a parameter of the plan, such as gbw=65MHz, or of the template");
  for (const char* unused : {"--refold", "--keep-fingers", "--black-box"})
    app.remove_option(app.get_option(unused));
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
  app.add_option("filter", job.file, "A SWITCAP deck, or a specification in a .toml file")
      ->type_name("FILE")
      ->required();
  app.add_option("--tech", job.technology, "A technology file, or the name of a shipped one")
      ->type_name("TECH")
      ->required();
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
  app.add_option("--amplifier", job.amplifier, "The amplifier's template")
      ->type_name("TEMPLATE")
      ->capture_default_str();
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
      ->type_name("NAME=VALUES")
      ->allow_extra_args(false);
  app.add_option("--points", arguments.points,
                 "A CSV file with such names in its header and a point on each row")
      ->type_name("FILE");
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

void add_signoff_options(CLI::App& app, SignoffJob& job) {
  app.add_option("folder", job.folder, "What 'cairo layout' wrote")->type_name("DIR")->required();
  app.add_option("--cell", job.cell, "Check only this layout")->type_name("NAME");
  app.add_option("--tech", job.technology,
                 "Use this technology file in place of the one that the layout names")
      ->type_name("TECH");
  app.add_option("--only", job.only, "Run only these checks")
      ->type_name("CHECK,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  app.add_option("--skip", job.skipped, "Leave these checks out")
      ->type_name("CHECK,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  app.add_option("--timeout", job.timeout_seconds, "For each run of a tool")
      ->type_name("SECONDS")
      ->check(CLI::PositiveNumber)
      ->capture_default_str();
}

void add_caps_options(CLI::App& app, Arguments& arguments) {
  CapacitorRequest& request = arguments.capacitors;
  app.add_option("ratios", arguments.ratios, "In unit capacitors, as in 1:2:4.5")->required();
  app.add_option("--rows", request.rows, "Left open, the matrix is about square")->type_name("R");
  app.add_option("--cols", request.columns, "Left open, as many as the rows need")->type_name("C");
  app.add_option("--pitch", arguments.pitch, "From cell to cell, in micrometres; 20,20 by default")
      ->type_name("X,Y");
  app.add_option("--mismatch-weight", request.mismatch_weight,
                 "How much gradient mismatch counts against correlation")
      ->capture_default_str();
  app.add_option("--wiring-weight", request.wiring_weight,
                 "How much it counts to have few capacitors in a column")
      ->capture_default_str();
  app.add_option("--seed", request.seed, "Of the annealer")->capture_default_str();
  app.add_flag("--json", arguments.json, "Print JSON in place of the text");
  app.add_option("--plot", arguments.output,
                 "Draw the placement, and its mismatch against the gradient's angle")
      ->type_name("FILE.svg");
}

}  // namespace cairo
