#pragma once

#include <utility>

#include "interpreter/evaluate/module_builder.hpp"
#include "interpreter/evaluate/operators.hpp"
#include "interpreter/evaluate/plans.hpp"

namespace cairo {

/// The functions that make an element from literal sizes.
const std::vector<std::string>& element_function_names();

/// Walks the syntax tree. Its methods are spread over files by what they evaluate.
class Evaluator {
 public:
  /// With no technology in `inputs` this is a check, in which sizes and rules are unknown.
  Evaluator(const Program& program, const Inputs& inputs, DiagnosticLog& log);

  std::shared_ptr<const Module> run_top(const syntax::Definition& definition);
  /// With no host this is a check. Returns the value of each parameter.
  std::vector<std::pair<std::string, Value>> run_plan(const syntax::Definition& plan, PlanHost* host);

 private:
  /// Sets a variable for as long as it lives.
  template <class Type>
  class Override {
   public:
    Override(Type& variable, Type value)
        : variable_(variable), saved_(std::exchange(variable, std::move(value))) {}
    Override(const Override&) = delete;
    Override& operator=(const Override&) = delete;
    ~Override() { variable_ = std::move(saved_); }

   private:
    Type& variable_;
    Type saved_;
  };

  // evaluate.cpp
  bool is_check() const { return inputs_.tech == nullptr; }
  const Technology& tech() const { return *inputs_.tech; }
  void define_technology_names();
  std::shared_ptr<const Module> run_cell(const value::Callable& callable, const Call& call, Circuit circuit,
                                         bool is_top, const std::optional<Surroundings>& surroundings);
  ModuleBuilder& builder(const Location& where);
  void count_step(const Location& where, size_t steps = 1);

  // expressions.cpp
  Operand operand(const syntax::Expression& expression);
  Value value_of(const syntax::Expression& expression);
  Value binary(const syntax::Expression& expression);
  Value comprehension(const syntax::Expression& expression);
  Value indexed(const syntax::Expression& expression);
  Settings settings(const syntax::Arguments& arguments);
  /// Runs `body` in a new scope for each item. Stops early when it returns false.
  void for_each_item(const std::string& variable, const syntax::Expression& list,
                     const std::function<bool()>& body);

  // members.cpp
  Value member(const Operand& object, const std::string& name, const Location& where);
  Value element_member(size_t index, const std::string& name, const Location& where);
  Value block_member(const value::Block& block, const std::string& name, const Location& where);
  Value layer_member(const value::Layer& layer, const std::string& name, const Location& where) const;
  Value terminal(size_t element, TerminalId position, const std::string& name, const Location& where);

  // calls.cpp
  Call arguments_of(const syntax::Expression& call);
  Value call(const syntax::Expression& expression);
  Value run_body(const value::Callable& callable, const Call& call);
  Value call_inline_module(const value::Callable& callable, const Call& call);
  Value call_on_instance(const syntax::Expression& module, const Operand& instance);
  std::string cache_key(const value::Callable& callable, const Call& call, const Element& instance) const;

  // devices.cpp
  Value call_generator(const GeneratorKind& kind, const Call& call);
  void require_kind(const GeneratorKind& kind, size_t index, const Location& where);
  Options default_options(const GeneratorKind& kind);
  Value make_element(const std::string& function, const Call& call);
  Value prefer(const Call& call);

  // plans.cpp
  Value call_plan_function(const std::string& name, const Call& call);

  // statements.cpp
  void run(const syntax::Block& block);
  void run_scoped(const syntax::Block& block);
  void define(const Word& name, Value value);
  void run(const syntax::Import& import, const Location& where);
  void run(const syntax::Definition& definition, const Location& where);
  void run(const syntax::Style& style, const Location& where);
  void run(const syntax::Use& use, const Location& where);
  void run(const syntax::Let& let, const Location& where);
  void run(const syntax::Alias& alias, const Location& where);
  void run(const syntax::If& branch, const Location& where);
  void run(const syntax::For& loop, const Location& where);
  void run(const syntax::Assert& assertion, const Location& where);
  void run(const syntax::Return& result, const Location& where);

  // placement.cpp
  void run(const syntax::Container& container, const Location& where);
  void run(const syntax::Place& place, const Location& where);
  void place(const Operand& block, const Settings& with);
  void apply_settings(NodeId node, const Settings& with);

  // wiring.cpp
  void run(const syntax::Rail& rail, const Location& where);
  void run(const syntax::Pin& pin, const Location& where);
  void run(const syntax::Wire& wire, const Location& where);
  WirePlan::Leg leg(const syntax::Wire::Leg& written, NetId net);
  LayerId routing_layer(const Operand& layer, Axis direction) const;
  NetId port(const Operand& net, const Location& where);

  // intents.cpp
  void run(const syntax::Intent& intent, const Location& where);
  void declare_symmetric(const std::vector<Operand>& nets, const Location& where);
  void describe_net(const Operand& subject, const Settings& with, const Location& where);

  const Program& program_;
  const Inputs& inputs_;
  DiagnosticLog& log_;

  Scope technology_scope_;
  Scope global_scope_{&technology_scope_};
  Scope* scope_ = &global_scope_;
  ModuleBuilder* builder_ = nullptr;
  std::vector<value::Style> styles_;
  std::optional<Value> returned_;
  bool in_function_ = false;
  bool in_plan_ = false;
  PlanHost* host_ = nullptr;
  const Word* defining_ = nullptr;
  int depth_ = 0;
  size_t steps_ = 0;
  std::map<std::pair<std::string, std::optional<Surroundings>>, std::shared_ptr<const Module>> cells_;
  std::unique_ptr<CircuitTree> circuits_;  ///< These two are null in a check.
  std::unique_ptr<WellPlanner> planner_;
};

}  // namespace cairo
