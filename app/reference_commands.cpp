// The manual page and the shells' completions, made from the table of commands so that they cannot fall
// behind it.
#include <fmt/core.h>

#include "app/command_table.hpp"
#include "cairo_layout/data_files.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// The command line, to look at and not to parse with.
struct Reference {
  Arguments arguments;
  CLI::App app;
  std::map<std::string, Command> commands = define_commands(app, arguments);

  std::vector<const CLI::App*> subcommands() const { return app.get_subcommands(nullptr); }
};

std::vector<std::string> flags_of(const CLI::Option& option) {
  std::vector<std::string> flags;
  for (const std::string& name : option.get_snames()) flags.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) flags.push_back("--" + name);
  return flags;
}

/// Empty for a flag.
std::string value_name(const CLI::Option& option) { return split(option.get_type_name() + ":", ':')[0]; }

std::string roff(const std::string& text) {
  std::string escaped = "\\&";
  for (const char c : text)
    escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
  return escaped;
}

std::string man_section(const CLI::App& command, const std::vector<std::string>& examples) {
  std::string usage = "cairo " + command.get_name();
  std::string entries;
  for (const CLI::Option* option : command.get_options()) {
    if (option == command.get_help_ptr()) continue;
    const std::string name = option->get_positional() ? option->get_name() : joined(flags_of(*option));
    const std::string value = option->get_positional() ? "" : value_name(*option);
    if (option->get_positional()) usage += option->get_required() ? " " + name : " [" + name + "]";
    if (!option->get_positional() && option->get_required())
      usage += " " + flags_of(*option)[0] + " " + value;
    const std::string fallback =
        option->get_default_str().empty() ? "" : " (default " + option->get_default_str() + ")";
    entries += fmt::format(".TP\n\\fB{}\\fP \\fI{}\\fP\n{}\n", roff(name), roff(value),
                           roff(option->get_description() + fallback));
  }
  std::string text =
      fmt::format(".SS {}\n{}.\n{}.PP\nExamples:\n", roff(usage), roff(command.get_description()), entries);
  for (const std::string& example : examples) text += ".IP\n" + roff(example) + "\n";
  return text;
}

/// The shipped names that a value of this kind may take, beside a file's.
std::string shipped_choices(const std::string& value) {
  if (value != "TECH" && value != "TEMPLATE") return {};
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(
           data_folder() / (value == "TECH" ? "tech" : "templates"), ignored)) {
    if (entry.is_directory(ignored) || entry.path().extension() == ".toml")
      names.push_back(plain_name(entry.path().stem().string()));
  }
  std::ranges::sort(names);
  return joined(names, " ");
}

std::string bash_completion(const Reference& reference) {
  std::string flags;
  std::string values;
  for (const CLI::App* command : reference.subcommands()) {
    std::vector<std::string> all;
    for (const CLI::Option* option : command->get_options()) {
      const std::string choices = shipped_choices(value_name(*option));
      for (const std::string& flag : flags_of(*option)) {
        all.push_back(flag);
        if (!choices.empty())
          values += fmt::format("      {}:{}) words='{}' ;;\n", command->get_name(), flag, choices);
      }
    }
    flags += fmt::format("      {}) words='{}' ;;\n", command->get_name(), joined(all, " "));
  }
  return fmt::format(R"(_cairo() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{} --help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}} in
{}      completion:completion) words='bash zsh fish' ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _cairo cairo
)",
                     joined(keys_of(reference.commands), " "), flags, values);
}

/// Free of all that zsh or fish would read as syntax.
std::string short_description(std::string text) {
  text.resize(std::min(text.size(), text.find_first_of(";:[")));
  std::erase_if(text, [](char c) { return c == '\'' || c == '\\'; });
  return text;
}

std::string zsh_completion(const Reference& reference) {
  std::string commands;
  std::string cases;
  for (const CLI::App* command : reference.subcommands()) {
    commands +=
        fmt::format("    '{}:{}'\n", command->get_name(), short_description(command->get_description()));
    cases += fmt::format("  {}) _arguments \\\n", command->get_name());
    for (const CLI::Option* option : command->get_options()) {
      const std::string choices = shipped_choices(value_name(*option));
      const std::string value = value_name(*option).empty() ? ""
                                : choices.empty()           ? ":value:_files"
                                                            : ":value:{compadd " + choices + " || _files}";
      for (const std::string& flag : flags_of(*option))
        cases +=
            fmt::format("    '*{}[{}]{}' \\\n", flag, short_description(option->get_description()), value);
    }
    cases += "    '*:file:_files' ;;\n";
  }
  return fmt::format(
      "#compdef cairo\nif ((CURRENT == 2)); then\n  local -a subcommands=(\n{}  )\n  _describe command "
      "subcommands\n  return\nfi\n"
      "shift words\n((CURRENT--))\ncase $words[1] in\n{}esac\n",
      commands, cases);
}

std::string fish_completion(const Reference& reference) {
  std::string text;
  for (const CLI::App* command : reference.subcommands()) {
    text += fmt::format("complete -c cairo -f -n __fish_use_subcommand -a {} -d '{}'\n", command->get_name(),
                        short_description(command->get_description()));
    for (const CLI::Option* option : command->get_options()) {
      if (option->get_positional()) continue;
      text += fmt::format("complete -c cairo -n '__fish_seen_subcommand_from {}'", command->get_name());
      for (const std::string& name : option->get_snames()) text += " -s " + name;
      for (const std::string& name : option->get_lnames()) text += " -l " + name;
      if (!value_name(*option).empty())
        text += fmt::format(" -r -a '{}'", shipped_choices(value_name(*option)));
      text += fmt::format(" -d '{}'\n", short_description(option->get_description()));
    }
  }
  return text;
}

}  // namespace

int man_command(const Arguments& /*arguments*/, Console console) {
  const Reference reference;
  console.out << R"(.TH CAIRO 1 "" "cairo )" CAIRO_VERSION R"("
.ad l
.nh
.SH NAME
cairo \- analog IC layout from a template and a sized netlist
.SH SYNOPSIS
\fBcairo\fP \fIcommand\fP [\fIoptions\fP]
.SH DESCRIPTION
A template arranges and wires a circuit, with no sizes or design rules.
cairo applies it to a netlist and a technology, and gives the parasitics or checked GDSII.
The examples below run in a folder that \fBcairo examples\fP has filled.
.SH COMMANDS
)";
  for (const CLI::App* command : reference.subcommands())
    console.out << man_section(*command, reference.commands.at(command->get_name()).examples);
  console.out << R"(.SH EXIT STATUS
0 for a complete result, 1 if the design cannot be completed or fails a check, and 2 for bad input or usage.
.SH ENVIRONMENT
.TP
.B CAIRO_DATA
The folder that holds tech, stdlib and templates, in place of the installed one.
.TP
.B PDK_ROOT
Where \fBsize\fP and \fBbudget\fP look for models.
.SH SEE ALSO
The manual starts at share/doc/cairo\-layout/README.md, under the prefix where cairo is installed.
)";
  return 0;
}

int completion_command(const Arguments& arguments, Console console) {
  const Reference reference;
  console.out << (arguments.file == "bash"  ? bash_completion
                  : arguments.file == "zsh" ? zsh_completion
                                            : fish_completion)(reference);
  return 0;
}

}  // namespace cairo
