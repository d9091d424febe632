#include "interpreter/parse/parse.hpp"

#include <CairoLexer.h>

#include <mutex>

#include "core/text/strings.hpp"
#include "interpreter/parse/lower.hpp"

namespace cairo {
namespace {

constexpr size_t largest_template = 4U << 20U;

std::string spoken(const std::string& token_name) {
  if (token_name == "NAME") return "a name";
  if (token_name == "NUMBER") return "a number";
  if (token_name == "STRING") return "text in quotes";
  return token_name == "EOF" || token_name == "<EOF>" ? "the end of the file" : token_name;
}

class ErrorCollector : public antlr4::BaseErrorListener {
 public:
  ErrorCollector(const Source& file, const CharacterOffsets& offsets, DiagnosticLog& log)
      : file_(file), offsets_(offsets), log_(log) {}

  void syntaxError(antlr4::Recognizer* recognizer, antlr4::Token* token, size_t line, size_t column,
                   const std::string& /*message*/, std::exception_ptr /*error*/) override {
    // What follows an error on the same line is mostly its echo.
    if (!lines_.insert(line).second) return;
    auto* parser = dynamic_cast<antlr4::Parser*>(recognizer);
    if (parser == nullptr) {
      const Location where = locate(file_, static_cast<int>(line), static_cast<int>(column) + 1);
      const char first = file_->text[where.offset];
      return log_.add(
          {Code::syntax, where,
           first == '"' ? "this text is not closed" : "this character is not part of the language",
           first == ';'   ? "statements need no semicolon"
           : first == '#' ? "comments start with //"
                          : "put a name with odd characters in double quotes"});
    }
    const std::string found =
        token->getType() == antlr4::Token::EOF ? "the end of the file" : "'" + token->getText() + "'";
    const std::string wanted = expectation(*parser);
    log_.add(
        {Code::syntax, offsets_.of(token),
         wanted.empty() ? "did not expect " + found : fmt::format("expected {}, but found {}", wanted, found),
         hint_for(*parser, *token)});
  }

 private:
  static std::string expectation(antlr4::Parser& parser) {
    const std::vector<std::string> soft_keywords{"'in'", "'at'", "'to'", "'width'", "'through'", "'plan'"};
    std::vector<std::string> names;
    for (const ssize_t type : parser.getExpectedTokens().toList())
      names.push_back(spoken(parser.getVocabulary().getDisplayName(static_cast<size_t>(type))));
    const auto has = [&](const char* name) { return std::ranges::count(names, name) > 0; };
    if (has("'let'")) return has("'}'") ? "a statement or '}'" : "a statement";
    if (has("a number")) return "a value";
    if (has("a name"))
      std::erase_if(names,
                    [&](const std::string& name) { return std::ranges::count(soft_keywords, name) > 0; });
    return names.size() <= 4 ? joined(names, " or ") : "";
  }

  /// A misspelt keyword reads as a name, so the error surfaces later on its line.
  static std::string hint_for(antlr4::Parser& parser, const antlr4::Token& token) {
    std::vector<std::string> keywords;
    for (size_t type = 1; type <= parser.getVocabulary().getMaxTokenType(); ++type) {
      const std::string literal = parser.getVocabulary().getLiteralName(type);
      if (literal.size() > 4) keywords.push_back(literal.substr(1, literal.size() - 2));
    }
    antlr4::TokenStream& tokens = *parser.getTokenStream();
    size_t first = token.getTokenIndex();
    while (first > 0 && tokens.get(first - 1)->getLine() == token.getLine()) --first;
    const antlr4::Token& leader = *tokens.get(first);
    if (const auto meant = nearest_word(leader.getText(), keywords);
        meant && leader.getType() == grammar::CairoLexer::NAME) {
      return fmt::format("did you mean '{}' for '{}'?", *meant, leader.getText());
    }
    if (token.getText() == "=") return "options are written 'name: value', and comparisons '=='";
    if (token.getType() == antlr4::Token::EOF) return "a '}' or ')' may be missing";
    return std::ranges::count(keywords, token.getText()) > 0
               ? "this is a keyword; put it in double quotes to use it as a net's name"
               : "";
  }

  const Source& file_;
  const CharacterOffsets& offsets_;
  DiagnosticLog& log_;
  std::set<size_t> lines_;
};

/// Stops the parser before its recursion can exhaust the stack.
class DepthGuard : public antlr4::tree::ParseTreeListener {
 public:
  explicit DepthGuard(const CharacterOffsets& offsets) : offsets_(offsets) {}
  void enterEveryRule(antlr4::ParserRuleContext* rule) override {
    if (rule->depth() > deepest_nesting)
      fail(Code::limit_exceeded, offsets_.of(rule->getStart()), "this is nested more than {} deep",
           deepest_nesting);
  }
  void exitEveryRule(antlr4::ParserRuleContext* /*rule*/) override {}
  void visitTerminal(antlr4::tree::TerminalNode* /*node*/) override {}
  void visitErrorNode(antlr4::tree::ErrorNode* /*node*/) override {}

 private:
  const CharacterOffsets& offsets_;
};

/// Prediction looks ahead through brackets before any rule is entered, so they are counted first.
void check_brackets(antlr4::CommonTokenStream& tokens, const CharacterOffsets& offsets) {
  constexpr int deepest_brackets = 60;
  int depth = 0;
  for (const antlr4::Token* token : tokens.getTokens()) {
    const std::string text = token->getText();
    if (text == ")" || text == "]" || text == "}") depth = std::max(0, depth - 1);
    if ((text == "(" || text == "[" || text == "{") && ++depth > deepest_brackets) {
      fail(Code::limit_exceeded, offsets.of(token), "brackets are nested more than {} deep",
           deepest_brackets);
    }
  }
}

/// All lexers and parsers share ANTLR's prediction cache, so threads take turns.
std::unique_lock<std::recursive_mutex> lock_parsers() {
  static std::recursive_mutex mutex;
  return std::unique_lock(mutex);
}

}  // namespace

CharacterOffsets::CharacterOffsets(Source file) : file_(std::move(file)) {
  const std::string& text = file_->text;
  for (uint32_t i = 0; i <= text.size(); ++i) {
    if (i == text.size() || starts_character(text[i])) offsets_.push_back(i);
  }
}

Location CharacterOffsets::between(size_t first, size_t last) const {
  const auto offset = [this](size_t character) { return offsets_[std::min(character, offsets_.size() - 1)]; };
  return {file_, offset(first), std::max(offset(last + 1), offset(first)) - offset(first)};
}

bool is_a_name(const std::string& text) {
  if (text.empty() || !std::ranges::all_of(text, is_word_character)) return false;
  const auto lock = lock_parsers();
  antlr4::ANTLRInputStream input(text);
  grammar::CairoLexer lexer(&input);
  lexer.removeErrorListeners();
  const std::unique_ptr<antlr4::Token> first = lexer.nextToken();
  return first->getType() == grammar::CairoLexer::NAME || text == "in";
}

void with_tree(const Source& file, LetterCase letter_case, const TreeUser& use) {
  if (file->text.size() > largest_template)
    fail(Code::limit_exceeded, {}, "'{}' is larger than {} MB", file->name, largest_template >> 20U);
  const CharacterOffsets offsets(file);
  DiagnosticLog log;
  ErrorCollector errors(file, offsets, log);

  const auto lock = lock_parsers();
  antlr4::ANTLRInputStream input(text_for_lexer(file->text, letter_case));
  grammar::CairoLexer lexer(&input);
  lexer.removeErrorListeners();
  lexer.addErrorListener(&errors);
  antlr4::CommonTokenStream tokens(&lexer);
  tokens.fill();
  check_brackets(tokens, offsets);

  DepthGuard guard(offsets);
  grammar::CairoParser parser(&tokens);
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(
      antlr4::atn::PredictionMode::SLL);
  parser.removeErrorListeners();
  parser.addErrorListener(&errors);
  parser.addParseListener(&guard);
  grammar::CairoParser::FileContext* tree = parser.file();
  log.throw_if_errors();
  use(tree, offsets);
}

syntax::Block parse(const Source& file, LetterCase letter_case) {
  DiagnosticLog log;
  syntax::Block block;
  with_tree(file, letter_case,
            [&](auto* tree, const CharacterOffsets& offsets) { block = lower(tree, offsets, log); });
  log.throw_if_errors();
  return block;
}

}  // namespace cairo
