// The commands that run ngspice.
#include "core/text/diagnostic.hpp"
#include "interpreter/cli/common.hpp"
#include "interpreter/sizing/sizing.hpp"

namespace cairo {

int size_command(const Arguments& arguments, Console console) {
  const SizingJob job{setup_of(arguments), arguments.plan,    assignments(arguments.settings, "--set"),
                      arguments.sizing,    arguments.outputs, arguments.simulator};
  if (arguments.compare) {
    console.out << compare_awareness(job, console.errors);
    return 0;
  }
  if (arguments.output.empty()) fail(Code::bad_usage, {}, "--output is required");
  std::optional<Sized> sized;
  write_checked(arguments.output, console,
                [&] { return sized.emplace(size_circuit(job, console.out)).files; });
  console.errors << sized->layout.warnings();
  console.out << '\n' << sized->summary << '\n';
  announce(sized->layout, arguments.output, console);
  return 0;
}

}  // namespace cairo
