// The commands that run ngspice.
#include "app/common.hpp"
#include "core/text/diagnostic.hpp"
#include "flows/budget/budget.hpp"
#include "flows/sizing/sizing.hpp"

namespace cairo {
namespace {

/// `make` gives a layout, its files, a summary and the names of its inputs.
template <class Make>
int publish(const Arguments& arguments, Console console, Make&& make) {
  std::optional<decltype(make())> made;
  write_checked(arguments.output, console, [&] {
    made.emplace(make());
    return sparing_inputs(made->files, arguments, made->inputs);
  });
  console.errors << made->layout.warnings();
  console.out << '\n' << made->summary << '\n';
  announce(made->layout, arguments.output, console);
  return 0;
}

}  // namespace

int size_command(const Arguments& arguments, Console console) {
  const SizingJob job{setup_of(arguments), arguments.plan,    assignments(arguments.settings, "--set"),
                      arguments.sizing,    arguments.outputs, arguments.simulator};
  if (arguments.compare) {
    console.out << compare_awareness(job, console.errors);
    return 0;
  }
  if (arguments.output.empty()) fail(Code::bad_usage, {}, "--output is required");
  return publish(arguments, console, [&] { return size_circuit(job, console.out); });
}

int budget_command(const Arguments& arguments, Console console) {
  const Design design(setup_of(arguments));
  const BudgetJob job{arguments.file, arguments.allowances, sizing_of(design, arguments), arguments.outputs,
                      arguments.simulator};
  return publish(arguments, console, [&] { return lay_out_to_budget(design, job, console.out); });
}

}  // namespace cairo
