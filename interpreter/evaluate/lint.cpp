#include <algorithm>

#include "core/text/strings.hpp"
#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {
namespace {

using syntax::Expression;
using Kind = Expression::Kind;

/// A bare word may be a netlist element, a net or an option's value, so it is undefined for sure
/// only where it is called, computed with or placed.
class Linter {
 public:
  void check(const Program& program) {
    for (const syntax::Block& file : program.files) {
      for (const syntax::Statement& statement : file) {
        if (const auto* definition = std::get_if<syntax::Definition>(&statement.form))
          names_.push_back(definition->name.text);
        if (const auto* style = std::get_if<syntax::Style>(&statement.form))
          names_.push_back(style->name.text);
        if (const auto* let = std::get_if<syntax::Let>(&statement.form)) names_.push_back(let->name.text);
      }
    }
    for (const syntax::Block& file : program.files) statements(file);
    log_.throw_if_errors();
  }

 private:
  bool is_defined(const std::string& name) const { return std::ranges::count(names_, name) > 0; }

  void undefined(const Expression& name, std::vector<std::string> known = {}) {
    known.insert(known.begin(), names_.begin(), names_.end());
    const std::optional<std::string> meant = nearest_word(name.text, known);
    log_.add({Code::unknown_name, name.where, fmt::format("'{}' is not defined", name.text),
              meant ? "did you mean '" + *meant + "'?" : ""});
  }

  void value(const Expression& expression, std::vector<std::string> also_known = {}) {
    if (expression.kind == Kind::name && !is_defined(expression.text))
      undefined(expression, std::move(also_known));
    visit(expression);
  }

  void visit(const Expression& expression) {
    const std::vector<Expression>& operands = expression.operands;
    const auto is_text = [](const Expression& e) { return e.kind != Kind::number && e.kind != Kind::member; };
    const std::string& op = expression.text;
    const bool may_take_words =
        op == "==" || op == "!=" || op == "on" || (op == "+" && std::ranges::all_of(operands, is_text));
    const size_t known = names_.size();
    if (expression.kind == Kind::comprehension) names_.push_back(expression.text);
    if (expression.kind == Kind::call) call(expression);
    for (const Expression& operand : operands) {
      const bool computed = expression.kind == Kind::unary || expression.kind == Kind::index ||
                            (expression.kind == Kind::binary && !may_take_words) ||
                            (expression.kind == Kind::conditional && &operand == operands.data());
      computed ? value(operand) : visit(operand);
    }
    arguments(expression.arguments);
    names_.resize(known);
  }

  void call(const Expression& expression) {
    const Expression& callee = expression.operands[0];
    if (callee.kind != Kind::name || is_defined(callee.text)) return;
    if (const GeneratorKind* kind = find_generator(callee.text)) return options(*kind, expression.arguments);
    std::vector<std::string> known = names_of(generator_kinds());
    known.insert(known.end(), plain_function_names().begin(), plain_function_names().end());
    known.insert(known.end(), element_function_names().begin(), element_function_names().end());
    known.insert(known.end(), plan_function_names().begin(), plan_function_names().end());
    known.insert(known.end(), {"prefer", "record"});
    if (std::ranges::count(known, callee.text) == 0) undefined(callee, known);
  }

  void options(const GeneratorKind& kind, const syntax::Arguments& given) {
    for (const syntax::Argument& argument : given) {
      if (argument.name.text.empty()) continue;
      log_.attempt([&] {
        Settings one;
        one.add(argument.name, {});
        one.allow(names_of(kind.options), "'" + kind.name + "'");
        const OptionSpec& spec = *std::ranges::find(kind.options, argument.name.text, &OptionSpec::name);
        if (argument.value.kind != Kind::name || is_defined(argument.value.text) ||
            spec.type == OptionType::text || spec.type == OptionType::net)
          return;
        if (spec.type == OptionType::word)
          return static_cast<void>(choose(argument.value.text, argument.value.where, spec.words));
        undefined(argument.value, {"true", "false"});
      });
    }
  }

  void arguments(const syntax::Arguments& given) {
    for (const syntax::Argument& argument : given) visit(argument.value);
  }

  void statements(const syntax::Block& block) {
    for (const syntax::Statement& statement : block) {
      const auto& form = statement.form;
      const bool belongs_at_top = std::holds_alternative<syntax::Import>(form) ||
                                  std::holds_alternative<syntax::Definition>(form) ||
                                  std::holds_alternative<syntax::Style>(form);
      if (belongs_at_top && depth_ > 0)
        log_.add({Code::misplaced_statement, statement.where, "this belongs at the top level of a file",
                  "move it out of the braces"});
      ++depth_;
      std::visit([this](const auto& each) { check(each); }, form);
      --depth_;
    }
  }

  void scoped(const syntax::Block& block, const std::vector<std::string>& variables = {}) {
    const size_t known = names_.size();
    names_.insert(names_.end(), variables.begin(), variables.end());
    statements(block);
    names_.resize(known);
  }

  void check(const syntax::Definition& definition) {
    const size_t known = names_.size();
    for (const syntax::Definition::Parameter& parameter : definition.parameters) {
      if (parameter.fallback) visit(*parameter.fallback);
      names_.push_back(parameter.name.text);
    }
    statements(definition.body);
    names_.resize(known);
  }
  void check(const syntax::Style& style) {
    for (const auto& [generator, given] : style.defaults) {
      const GeneratorKind* kind = find_generator(generator.text);
      if (kind == nullptr)
        log_.add({Code::unknown_name, generator.where, fmt::format("'{}' is not a generator", generator.text),
                  suggestion(generator.text, names_of(generator_kinds()))});
      if (kind != nullptr) options(*kind, given);
      for (const syntax::Argument& argument : given) {
        if (argument.name.text.empty())
          log_.add({Code::bad_arguments, argument.value.where, "a style holds only options",
                    "write it as 'name: value'"});
      }
      arguments(given);
    }
  }
  void check(const syntax::Let& let) {
    visit(let.value);
    names_.push_back(let.name.text);
  }
  void check(const syntax::If& branch) {
    value(branch.condition);
    scoped(branch.then);
    scoped(branch.otherwise);
  }
  void check(const syntax::For& loop) {
    value(loop.list);
    scoped(loop.body, {loop.variable.text});
  }
  void check(const syntax::Container& container) {
    if (!container.name.text.empty()) names_.push_back(container.name.text);
    statements(container.body);
    arguments(container.settings);
  }
  void check(const syntax::Wire& wire) {
    visit(wire.start);
    for (const syntax::Wire::Leg& leg : wire.legs) value(leg.target);
  }
  void check(const syntax::Intent& intent) {
    for (const Expression& subject : intent.subjects)
      intent.keyword == "twins" || intent.keyword == "keepout" ? value(subject) : visit(subject);
    arguments(intent.settings);
  }
  void check(const syntax::Place& place) {
    // A misspelt keyword reads as something to place, and so does the rest of its line.
    const Expression& block = place.block;
    if (!failed_line_.empty() && block.where.file_and_line() == failed_line_) return;
    if (block.kind == Kind::name && !is_defined(block.text)) failed_line_ = block.where.file_and_line();
    value(block, {"pin", "rail", "symmetric", "twins", "keepout", "import", "use", "assert", "return"});
    arguments(place.settings);
  }
  void check(const syntax::Assert& assertion) { value(assertion.condition); }
  void check(const syntax::Return& result) { visit(result.value); }
  void check(const syntax::Rail& rail) { arguments(rail.settings); }
  void check(const syntax::Pin& pin) { arguments(pin.settings); }
  void check(const syntax::Import& /*import*/) {}
  void check(const syntax::Use& /*use*/) {}
  void check(const syntax::Alias& /*alias*/) {}

  std::vector<std::string> names_{"pitch", "grid", "aspect"};
  std::string failed_line_;
  int depth_ = 0;
  DiagnosticLog log_;
};

}  // namespace

void lint(const Program& program) { Linter().check(program); }

}  // namespace cairo
