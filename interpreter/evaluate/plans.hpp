// Running a sizing plan. The language does the arithmetic, and a host does what needs a circuit or a
// simulator.
#pragma once

#include "interpreter/evaluate/call.hpp"
#include "interpreter/evaluate/evaluate.hpp"

namespace cairo {

class Evaluator;

/// The functions that only a plan may call.
const std::vector<std::string>& plan_function_names();

/// What a running plan calls for anything that needs a circuit or a simulator.
class PlanHost {
 public:
  virtual ~PlanHost() = default;
  /// Runs one of the plan functions. `result_name` is that of the `let` that it stands in, if any.
  virtual Value call(const std::string& function, const Call& arguments, const Word* result_name) = 0;
};

/// The plan named like the subcircuit, or else the file's last. Null if there is none.
const syntax::Definition* top_plan(const Program& program, std::string_view subcircuit);

/// Runs one plan as often as a search needs.
class PlanRunner {
 public:
  /// The arguments must outlive the runner. `inputs.parameters` are the plan's.
  PlanRunner(const Program& program, const syntax::Definition& plan, const Inputs& inputs);
  ~PlanRunner();

  /// Returns the value that each parameter had.
  std::vector<std::pair<std::string, Value>> run(PlanHost& host);

 private:
  const syntax::Definition& plan_;
  DiagnosticLog log_;
  std::unique_ptr<Evaluator> evaluator_;
};

}  // namespace cairo
