#include "core/text/strings.hpp"
#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {

void Evaluator::run(const syntax::Block& block) {
  constexpr int block_cost = 4;  // A block takes more stack than an expression.
  const Override<int> deeper(depth_, depth_ + block_cost);
  for (const syntax::Statement& statement : block) {
    count_step(statement.where);
    const auto step = [&] {
      std::visit([&](const auto& form) { run(form, statement.where); }, statement.form);
    };
    // A function's failure is its caller's, since there would be no value to go on with.
    if (in_function_) {
      step();
    } else if (!log_.attempt(step)) {
      if (builder_ != nullptr) builder_->doubt_completeness();
      if (const auto* let = std::get_if<syntax::Let>(&statement.form))
        scope_->values.try_emplace(let->name.text, Value{value::Unknown{}});
    }
    if (returned_) return;
  }
}

void Evaluator::run_scoped(const syntax::Block& block) {
  Scope inner{scope_};
  const Override<Scope*> inside(scope_, &inner);
  run(block);
}

void Evaluator::define(const Word& name, Value value) {
  if (!scope_->values.emplace(name.text, std::move(value)).second)
    fail(Code::duplicate_name, name.where, "'{}' is already defined", name.text);
}

// Imports are loaded before anything runs. The lint keeps definitions at the top level of a file, so they
// see only global names.
void Evaluator::run(const syntax::Import& /*import*/, const Location& /*where*/) {}
void Evaluator::run(const syntax::Definition& definition, const Location& /*where*/) {
  define(definition.name, {value::Callable{&definition}});
}
void Evaluator::run(const syntax::Style& style, const Location& /*where*/) {
  define(style.name, {value::Style{&style}});
}

void Evaluator::run(const syntax::Use& use, const Location& /*where*/) {
  const Value* found = scope_->find(use.name.text);
  if (found != nullptr && found->is_unknown()) return;
  if (found == nullptr || found->as<value::Style>() == nullptr) {
    fail_with_hint(Code::unknown_name, use.name.where, fmt::format("'{}' is not a style", use.name.text),
                   suggestion(use.name.text, scope_->visible_names()));
  }
  styles_.push_back(*found->as<value::Style>());
}

void Evaluator::run(const syntax::Let& let, const Location& /*where*/) {
  const Override<const Word*> naming(defining_, &let.name);
  const Operand result = operand(let.value);
  if (let.is_device && !result.value.is_unknown()) {
    const auto* block = result.value.as<value::Block>();
    if (block == nullptr) reject(result, "a call of a generator or a module");
    if (const std::optional<InstanceId> index = builder_->node(block->node).device) {
      // A module keeps its instance's name, which the netlists need.
      Device& device = builder_->module().devices[*index];
      if (!device.module) device.name = let.name.text;
    }
  }
  define(let.name, result.value);
}

void Evaluator::run(const syntax::Alias& alias, const Location& where) {
  if (const std::optional<std::string> target = to_word(operand(alias.target)))
    builder(where).alias(alias.name.text, *target);
}

void Evaluator::run(const syntax::If& branch, const Location& /*where*/) {
  if (const std::optional<bool> test = to_flag(operand(branch.condition)))
    return run_scoped(*test ? branch.then : branch.otherwise);
  if (builder_ != nullptr) builder_->doubt_completeness();
  if (in_function_) returned_ = Value{value::Unknown{}};
}

void Evaluator::run(const syntax::For& loop, const Location& /*where*/) {
  for_each_item(loop.variable.text, loop.list, [&] {
    run_scoped(loop.body);
    return !returned_;
  });
}

void Evaluator::run(const syntax::Assert& assertion, const Location& /*where*/) {
  if (to_flag(operand(assertion.condition)).value_or(true)) return;
  const std::optional<Operand> message =
      assertion.message ? std::optional(operand(*assertion.message)) : std::nullopt;
  fail(Code::assertion_failed, assertion.condition.where, "{}",
       message && !message->value.is_unknown() ? to_text(*message) : "this does not hold");
}

void Evaluator::run(const syntax::Return& result, const Location& where) {
  if (!in_function_)
    fail_with_hint(Code::misplaced_statement, where, "'return' is outside a function",
                   "a module's result is what it places");
  Value value = value_of(result.value);
  returned_ = std::move(value);
}

}  // namespace cairo
