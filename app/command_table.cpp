#include "app/command_table.hpp"

#include "app/options.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

class CommandTable {
 public:
  CommandTable(CLI::App& app, Arguments& arguments) : app_(app), arguments_(arguments) {}

  std::map<std::string, Command> define_all() {
    define_layout_commands();
    define_design_commands();
    define_desk_commands();
    return std::move(commands_);
  }

 private:
  CLI::App& define(const std::string& name, decltype(Command::run) run, const char* description,
                   std::vector<std::string> examples) {
    for (std::string& example : examples) example.insert(0, "cairo " + name + (example.empty() ? "" : " "));
    commands_[name] = {run, examples};
    return *app_.add_subcommand(name, description)->footer("Examples:\n  " + joined(examples, "\n  "));
  }

  void define_layout_commands() {
    CLI::App& layout = define(
        "layout", layout_command, "Lay out a circuit, check it, and write its GDSII and netlists",
        {ota5_ + " --aspect 1 -o out", "templates/strongarm/strongarm.spice --tech generic --lef -o out"});
    add_layout_options(layout, arguments_, true);
    add_tile_options(layout, arguments_);
    add_density_options(layout, arguments_.sizing);
    add_field_options(layout, arguments_.sizing);
    add_parasitics_options(
        define("parasitics", parasitics_command, "Report what the layout would add to the circuit",
               {ota5_ + " --set wi=20u", ota5_ + " --rc --spef -o out"}),
        arguments_);
    add_view_options(
        define("view", view_command, "Write a page that shows the layout, its nets and its template",
               {ota5_ + " -o out", ota5_ + " --watch -o out"}),
        arguments_);
    add_netlist_options(define("draft", draft_command, "Print a template for a netlist",
                               {"templates/ota5/ota5.spice --tech generic > mine.cairo"}),
                        arguments_, true);

    CLI::App& shapes = define("shapes", shapes_command, "List the widths and heights that a layout can take",
                              {ota5_ + " --plot shapes.svg"});
    add_design_options(shapes, arguments_, true);
    shapes.add_option("--plot", arguments_.output, "Draw the curve too")->type_name("FILE.svg");

    CLI::App& realize = define("realize", realize_command, "Make the GDSII of a symbolic layout",
                               {"out/ota5.symbolic.json -o again"});
    realize.add_option("symbolic", arguments_.file, "NAME.symbolic.json")->type_name("FILE")->required();
    realize
        .add_option("--tech", arguments_.setup.technology.name,
                    "Use this technology file in place of the one that the layout names")
        ->type_name("TECH");
    realize.add_option("-o,--output", arguments_.output, "Folder for the file")->type_name("DIR")->required();

    add_extract_options(
        define("extract", extract_command, "Find the devices, nets and parasitics of any GDSII",
               {"out/ota5.gds --tech generic",
                "out/ota5.gds --cell ota5 --tech generic --field --rc -o extracted"}),
        arguments_);

    add_signoff_options(
        define("signoff", signoff_command, "Run the PDK's own DRC and LVS on a folder of layouts",
               {"out", "out --cell ota5 --only magic-drc,netgen-lvs"}),
        arguments_.signoff);
  }

  void define_design_commands() {
    add_sweep_options(
        define("sweep", sweep_command, "Evaluate many sizes, parameters, shapes and technologies",
               {ota5_ + " --vary wi=5u:40u:8 --vary aspect=1,2 -o sweep.csv"}),
        arguments_);
    add_size_options(
        define("size", size_command, "Size a circuit to a specification, with its layout in the loop",
               {"-t folded_cascode --tech generic --set gbw=65MHz --set pm=65deg --set cload=3pF -o out"}),
        arguments_);
    add_budget_options(
        define("budget", budget_command,
               "Lay out a circuit so that a bench's results drift no more than allowed",
               {"examples/amplifier/ota5.spice -t ota5 --tech generic --aspect 2 --set matched=false --bench "
                "examples/amplifier/bench.spice -o out"}),
        arguments_);
    add_caps_options(define("caps", caps_command, "Place unit capacitors round a common centroid",
                            {"1:1:2:4:8 --plot array.svg"}),
                     arguments_);
    add_filter_options(
        define("filter", filter_command, "Build a switched-capacitor filter from a deck or a specification",
               {"examples/filters/biquad.swc --tech generic -o out",
                "examples/filters/lowpass9.toml --tech generic --no-layout -o out"}),
        arguments_);
  }

  void define_desk_commands() {
    define("check", check_command, "Find mistakes in a template, with no netlist",
           {"templates/ota5/ota5.cairo"})
        .add_option("template", arguments_.file, "A .cairo file, or the name of a shipped template")
        ->type_name("TEMPLATE")
        ->required();

    CLI::App& format = define("fmt", fmt_command, "Rewrite templates in the standard style",
                              {"templates/ota5/ota5.cairo", "--check templates/*/*.cairo"});
    format.add_option("files", arguments_.files, "Templates, or - to read standard input and print")
        ->type_name("FILE")
        ->required();
    format.add_flag("--check", arguments_.check,
                    "Change nothing; name the files that would change, and exit with 1 if any would");
    format.add_flag("--print", arguments_.print, "Change nothing; print the result")->excludes("--check");

    CLI::App& characterize =
        define("characterize", characterize_command,
               "Fit the fast model of capacitance to a technology's stack", {"generic --scenes 12 -o rough"});
    characterize
        .add_option("technology", arguments_.characterize.technology,
                    "A technology file, or a shipped one's name")
        ->type_name("TECH")
        ->required();
    characterize
        .add_option("--scenes", arguments_.characterize.scenes,
                    "How many random pieces of layout to solve; fewer are quicker and rougher")
        ->capture_default_str()
        ->check(CLI::Range(1, 100'000));
    characterize
        .add_option("-o,--output", arguments_.output,
                    "Folder for NAME.fit.json; by default the technology's own")
        ->type_name("DIR");

    define("examples", examples_command, "Copy the shipped templates and examples into a folder",
           {"playground"})
        .add_option("folder", arguments_.output, "It is made if need be; no file is replaced")
        ->type_name("DIR")
        ->required();
    define("completion", completion_command, "Print a shell's completion script", {"bash > cairo.bash"})
        .add_option("shell", arguments_.file, "The shell")
        ->check(CLI::IsMember({"bash", "zsh", "fish"}))
        ->required();
    define("man", man_command, "Print the manual page", {"> cairo.1"});
  }

  const std::string ota5_ = "templates/ota5/ota5.spice -t ota5 --tech generic";
  CLI::App& app_;
  Arguments& arguments_;
  std::map<std::string, Command> commands_;
};

}  // namespace

std::map<std::string, Command> define_commands(CLI::App& app, Arguments& arguments) {
  app.name("cairo")->description("Analog layout from a template and a sized netlist.");
  app.set_version_flag("--version", "cairo " CAIRO_VERSION);
  app.require_subcommand(1, 1);
  std::map<std::string, Command> commands = CommandTable(app, arguments).define_all();
  app.footer(
      "'cairo COMMAND --help' gives a command's options and examples. 'cairo examples DIR' copies the files "
      "that they use.");
  return commands;
}

}  // namespace cairo
