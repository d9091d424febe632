#include "interpreter/parse/lower.hpp"

namespace cairo {
namespace {

using Parser = grammar::CairoParser;
using syntax::Expression;
using Kind = Expression::Kind;

std::string unquoted(const std::string& literal) {
  std::string text;
  for (size_t i = 1; i + 1 < literal.size(); ++i) text += literal[literal[i] == '\\' ? ++i : i];
  return text;
}

class Lowering {
 public:
  Lowering(const CharacterOffsets& offsets, DiagnosticLog& log) : offsets_(offsets), log_(log) {}

  syntax::Block statements(const std::vector<Parser::StatementContext*>& nodes) {
    syntax::Block block;
    for (Parser::StatementContext* node : nodes) block.push_back({offsets_.of(node->getStart()), form(node)});
    return block;
  }

 private:
  using Form = decltype(syntax::Statement::form);

  Location where(antlr4::ParserRuleContext* node) const {
    return offsets_.between(node->getStart()->getStartIndex(), node->getStop()->getStopIndex());
  }
  Word word(Parser::NameContext* node) const {
    return node == nullptr ? Word{} : Word{node->getText(), where(node)};
  }
  syntax::Block block(Parser::BlockContext* node) {
    return node == nullptr ? syntax::Block{} : statements(node->statement());
  }

  Form form(Parser::StatementContext* node) {
    if (auto* n = dynamic_cast<Parser::ImportStatementContext*>(node)) {
      return syntax::Import{n->name() != nullptr
                                ? word(n->name())
                                : Word{unquoted(n->STRING()->getText()), offsets_.of(n->getStop())}};
    }
    if (auto* n = dynamic_cast<Parser::ModuleStatementContext*>(node))
      return syntax::Definition{word(n->name()), true, parameters(n->parameters()), block(n->block())};
    if (auto* n = dynamic_cast<Parser::PlanStatementContext*>(node))
      return syntax::Definition{word(n->name()), false, parameters(n->parameters()), block(n->block()), true};
    if (auto* n = dynamic_cast<Parser::FunctionStatementContext*>(node)) return function(n);
    if (auto* n = dynamic_cast<Parser::StyleStatementContext*>(node)) return style(n);
    if (auto* n = dynamic_cast<Parser::UseStatementContext*>(node)) return syntax::Use{word(n->name())};
    if (auto* n = dynamic_cast<Parser::LetStatementContext*>(node))
      return syntax::Let{word(n->name()), n->keyword->getText() == "device", expression(n->expression())};
    if (auto* n = dynamic_cast<Parser::AliasStatementContext*>(node))
      return syntax::Alias{word(n->name()), expression(n->expression())};
    if (auto* n = dynamic_cast<Parser::IfStatementContext*>(node)) return conditional(n->conditional());
    if (auto* n = dynamic_cast<Parser::ForStatementContext*>(node))
      return syntax::For{word(n->name()), expression(n->expression()), block(n->block())};
    if (auto* n = dynamic_cast<Parser::AssertStatementContext*>(node))
      return syntax::Assert{expression(n->expression(0)), optional(n->expression(1))};
    if (auto* n = dynamic_cast<Parser::ReturnStatementContext*>(node))
      return syntax::Return{expression(n->expression())};
    return layout_form(node);
  }

  Form layout_form(Parser::StatementContext* node) {
    if (auto* n = dynamic_cast<Parser::ContainerStatementContext*>(node)) {
      return syntax::Container{n->keyword->getText(), word(n->name()), arguments(n->arguments()),
                               settings(n->settings()), block(n->block())};
    }
    if (auto* n = dynamic_cast<Parser::RailStatementContext*>(node))
      return syntax::Rail{expression(n->expression()), word(n->side), settings(n->settings())};
    if (auto* n = dynamic_cast<Parser::PinStatementContext*>(node)) {
      return syntax::Pin{expressions(n->expressions()), word(n->side), optional(n->at), n->through != nullptr,
                         settings(n->settings())};
    }
    if (auto* n = dynamic_cast<Parser::WireStatementContext*>(node)) return wire(n);
    if (auto* n = dynamic_cast<Parser::IntentStatementContext*>(node))
      return syntax::Intent{n->keyword->getText(), expressions(n->expressions()), settings(n->settings())};
    auto& place = dynamic_cast<Parser::PlaceStatementContext&>(*node);
    Expression placed = reference(place.reference());
    if (place.expression() != nullptr)
      placed = {Kind::binary, where(place.reference()), "on", {}, {placed, expression(place.expression())}};
    return syntax::Place{std::move(placed), settings(place.settings())};
  }

  syntax::Definition function(Parser::FunctionStatementContext* node) {
    syntax::Definition result{word(node->name()), false, parameters(node->parameters()),
                              block(node->block())};
    if (node->expression() != nullptr)
      result.body.push_back({where(node->expression()), syntax::Return{expression(node->expression())}});
    return result;
  }

  syntax::Style style(Parser::StyleStatementContext* node) {
    syntax::Style result{word(node->name(0))};
    for (size_t i = 0; i < node->arguments().size(); ++i)
      result.defaults.emplace_back(word(node->name(i + 1)), arguments(node->arguments(i)));
    return result;
  }

  syntax::If conditional(Parser::ConditionalContext* node) {
    syntax::If result{expression(node->expression()), block(node->block(0)), block(node->block(1))};
    if (node->conditional() != nullptr)
      result.otherwise.push_back({where(node->conditional()), conditional(node->conditional())});
    return result;
  }

  syntax::Wire wire(Parser::WireStatementContext* node) {
    syntax::Wire result{expression(node->origin), optional(node->at)};
    for (Parser::LegContext* leg : node->leg()) {
      result.legs.push_back({where(leg), word(leg->direction), reference(leg->layer), expression(leg->target),
                             optional(leg->width)});
    }
    return result;
  }

  std::vector<syntax::Definition::Parameter> parameters(Parser::ParametersContext* node) {
    std::vector<syntax::Definition::Parameter> result;
    if (node == nullptr) return result;
    for (Parser::ParameterContext* parameter : node->parameter())
      result.push_back({word(parameter->name()), optional(parameter->expression())});
    return result;
  }

  template <class Node>
  syntax::Arguments named_values(const std::vector<Node*>& nodes) {
    syntax::Arguments result;
    for (Node* node : nodes) result.push_back({word(node->name()), expression(node->expression())});
    return result;
  }
  syntax::Arguments arguments(Parser::ArgumentsContext* node) {
    return node == nullptr ? syntax::Arguments{} : named_values(node->argument());
  }
  syntax::Arguments settings(Parser::SettingsContext* node) {
    return node == nullptr ? syntax::Arguments{} : named_values(node->setting());
  }

  std::optional<Expression> optional(Parser::ExpressionContext* node) {
    return node == nullptr ? std::nullopt : std::optional(expression(node));
  }
  std::vector<Expression> expressions(Parser::ExpressionsContext* node) {
    return node == nullptr ? std::vector<Expression>{} : operands(node);
  }

  /// A chain of operators is a loop to the parser, but a deep tree to us.
  std::vector<Expression> operands(antlr4::ParserRuleContext* node) {
    if (++depth_ > deepest_nesting)
      fail(Code::limit_exceeded, offsets_.of(node->getStart()), "this is nested more than {} deep",
           deepest_nesting);
    std::vector<Expression> result;
    for (Parser::ExpressionContext* child : node->getRuleContexts<Parser::ExpressionContext>())
      result.push_back(expression(child));
    --depth_;
    return result;
  }

  Expression expression(Parser::ExpressionContext* node) {
    const Location place = where(node);
    if (auto* n = dynamic_cast<Parser::ReferenceExpressionContext*>(node)) return reference(n->reference());
    if (dynamic_cast<Parser::NumberExpressionContext*>(node) != nullptr)
      return number(node->getText(), place);
    if (dynamic_cast<Parser::TextExpressionContext*>(node) != nullptr)
      return {Kind::text, place, unquoted(node->getText())};
    if (dynamic_cast<Parser::BooleanExpressionContext*>(node) != nullptr)
      return {Kind::boolean, place, node->getText()};
    if (auto* n = dynamic_cast<Parser::BracketExpressionContext*>(node)) return expression(n->expression());
    if (auto* n = dynamic_cast<Parser::ListExpressionContext*>(node))
      return {Kind::list, place, {}, {}, expressions(n->expressions())};
    if (auto* n = dynamic_cast<Parser::ComprehensionExpressionContext*>(node))
      return {Kind::comprehension, place, n->name()->getText(), {}, operands(n)};
    if (auto* n = dynamic_cast<Parser::UnaryExpressionContext*>(node))
      return {Kind::unary, place, n->op->getText(), {}, operands(n)};
    if (auto* n = dynamic_cast<Parser::BinaryExpressionContext*>(node))
      return {Kind::binary, place, n->op->getText(), {}, operands(n)};
    return {Kind::conditional, place, {}, {}, operands(node)};
  }

  Expression number(const std::string& text, const Location& place) {
    const std::optional<Quantity> value = parse_quantity(text);
    if (!value) {
      log_.add({Code::wrong_unit, place, fmt::format("'{}' is not a number with a known unit", text),
                "a prefix needs its unit, as in 2um, 1.5pF, 10kOhm or 20uA"});
    }
    return {Kind::number, place, text, value.value_or(Quantity{})};
  }

  Expression reference(Parser::ReferenceContext* node) {
    Expression result{Kind::name, where(node->name()), node->name()->getText()};
    const std::vector<Parser::SuffixContext*> suffixes = node->suffix();
    if (suffixes.size() > deepest_nesting)
      fail(Code::limit_exceeded, result.where, "this is nested more than {} deep", deepest_nesting);
    for (Parser::SuffixContext* suffix : suffixes) {
      Expression outer{
          Kind::call, offsets_.between(node->getStart()->getStartIndex(), suffix->getStop()->getStopIndex())};
      outer.operands.push_back(std::move(result));
      outer.arguments = arguments(suffix->arguments());
      if (suffix->name() != nullptr) {
        outer.kind = Kind::member;
        outer.text = suffix->name()->getText();
      } else if (suffix->expression() != nullptr) {
        outer.kind = Kind::index;
        outer.operands.push_back(expression(suffix->expression()));
      }
      result = std::move(outer);
    }
    return result;
  }

  const CharacterOffsets& offsets_;
  DiagnosticLog& log_;
  int depth_ = 0;
};

}  // namespace

syntax::Block lower(Parser::FileContext* file, const CharacterOffsets& offsets, DiagnosticLog& log) {
  return Lowering(offsets, log).statements(file->statement());
}

}  // namespace cairo
