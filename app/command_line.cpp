#include "app/command_line.hpp"

#include "app/command_table.hpp"
#include "app/common.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

int run(std::vector<std::string> words, Console console) {
  CLI::App app;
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
  refuse_to_replace_inputs(arguments.output, arguments);
  const int status = commands.at(app.get_subcommands()[0]->get_name()).run(arguments, console);
  if (!console.out.flush()) fail(Code::unwritable_file, {}, "cannot write to standard output");
  return status;
}

}  // namespace

int run_command_line(std::vector<std::string> arguments, std::ostream& out, std::ostream& errors) {
  try {
    return run(std::move(arguments), {out, errors});
  } catch (...) {
    return report_error(errors);
  }
}

}  // namespace cairo
