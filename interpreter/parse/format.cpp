#include "interpreter/parse/format.hpp"

#include "core/text/strings.hpp"
#include "interpreter/parse/lower.hpp"

namespace cairo {
namespace {

using Parser = grammar::CairoParser;

/// A token or a comment.
struct Piece {
  std::string text;
  size_t breaks_before = 0;
  size_t spaces_before = 1;
  bool is_comment = false;
  bool starts_statement = false;

  bool is_one_of(std::string_view marks) const {
    return text.size() == 1 && marks.find(text[0]) != std::string_view::npos;
  }
};

size_t columns_of(std::string_view text) {
  return static_cast<size_t>(std::ranges::count_if(text, starts_character));
}

template <class... Contexts>
bool is_a(antlr4::tree::ParseTree* node) {
  return ((dynamic_cast<Contexts*>(node) != nullptr) || ...);
}

/// Cuts a file into pieces, and settles the space between neighbours.
class PieceReader {
 public:
  PieceReader(const std::string& text, const CharacterOffsets& offsets) : text_(text), offsets_(offsets) {}

  std::vector<Piece> read(antlr4::tree::ParseTree* file) {
    walk(file);
    return std::move(pieces_);
  }

 private:
  /// Without recursion, since a long sum is a deep tree.
  void walk(antlr4::tree::ParseTree* root) {
    for (std::vector<antlr4::tree::ParseTree*> open{root}; !open.empty();) {
      antlr4::tree::ParseTree* node = open.back();
      open.pop_back();
      const bool is_style_entry = is_a<Parser::NameContext>(node) &&
                                  is_a<Parser::StyleStatementContext>(node->parent) &&
                                  node != node->parent->children[1];
      if (is_a<Parser::StatementContext, Parser::LegContext>(node) || is_style_entry)
        starts_statement_ = true;
      if (auto* terminal = dynamic_cast<antlr4::tree::TerminalNode*>(node)) add_token(*terminal);
      open.insert(open.end(), node->children.rbegin(), node->children.rend());
    }
  }

  /// Takes the comments, or the title, before `end`. Returns the number of line breaks after them.
  size_t read_gap(size_t end) {
    size_t breaks = 0;
    while (next_ < end) {
      if (std::isspace(static_cast<unsigned char>(text_[next_])) != 0) {
        breaks += text_[next_++] == '\n' ? 1 : 0;
        continue;
      }
      const bool is_block = text_.compare(next_, 2, "/*") == 0;
      const size_t stop = is_block ? text_.find("*/", next_ + 2) + 2 : std::min(text_.find('\n', next_), end);
      pieces_.push_back(
          {std::string(trimmed(std::string_view(text_).substr(next_, stop - next_))), breaks, 1, true});
      breaks = 0;
      next_ = stop;
    }
    return breaks;
  }

  void add_token(antlr4::tree::TerminalNode& node) {
    if (node.getSymbol()->getType() == antlr4::Token::EOF) {
      read_gap(text_.size());
      return;
    }
    const Location where = offsets_.of(node.getSymbol());
    Piece piece{text_.substr(where.offset, where.length), read_gap(where.offset), space_after_};
    next_ = where.offset + where.length;
    piece.starts_statement = std::exchange(starts_statement_, false) || lower_case(piece.text) == "else";

    const bool clings =
        piece.is_one_of(",)].^") ||
        (piece.is_one_of("([") &&
         is_a<Parser::ArgumentsContext, Parser::ParametersContext, Parser::SuffixContext>(node.parent)) ||
        (piece.text == ":" && !is_a<Parser::ConditionalExpressionContext>(node.parent)) ||
        (piece.text == "}" && pieces_.back().text == "{");
    if (clings) piece.spaces_before = 0;
    const bool is_sign = piece.text == "-" && is_a<Parser::UnaryExpressionContext>(node.parent);
    space_after_ = piece.is_one_of("([.^") || is_sign ? 0 : 1;
    const bool is_own_line_leg = piece.breaks_before > 0 && is_a<Parser::LegContext>(node.parent->parent);
    if (is_own_line_leg && lower_case(piece.text) == "vertical")
      space_after_ = 3;  // In line with "horizontal".
    pieces_.push_back(std::move(piece));
  }

  const std::string& text_;
  const CharacterOffsets& offsets_;
  std::vector<Piece> pieces_;
  size_t next_ = 0;
  size_t space_after_ = 0;
  bool starts_statement_ = false;
};

/// Lines up the '=' of consecutive lines that all name devices, or all name values.
void align_definitions(std::vector<Piece>& pieces) {
  std::vector<size_t> run;
  const auto end_run = [&] {
    size_t widest = 0;
    for (const size_t at : run) widest = std::max(widest, pieces[at + 1].text.size());
    for (const size_t at : run) pieces[at + 2].spaces_before += widest - pieces[at + 1].text.size();
    run.clear();
  };
  for (size_t i = 0; i < pieces.size(); ++i) {
    if (pieces[i].breaks_before == 0) continue;
    const std::string keyword = lower_case(pieces[i].text);
    const bool defines =
        (keyword == "device" || keyword == "let") && i + 2 < pieces.size() && pieces[i + 2].text == "=";
    if (!defines || pieces[i].breaks_before > 1 ||
        (!run.empty() && keyword != lower_case(pieces[run[0]].text)))
      end_run();
    if (defines) run.push_back(i);
  }
  end_run();
}

struct Line {
  std::string code;
  std::string comment;  ///< After the code.
};

/// Fills lines with pieces, each line indented by the brackets that are open.
class LineSetter {
 public:
  std::vector<Line> set(const std::vector<Piece>& pieces) {
    for (size_t i = 0; i < pieces.size(); ++i) {
      const Piece& piece = pieces[i];
      const bool starts_line = i == 0 || piece.breaks_before > 0;
      if (starts_line) {
        const bool is_padding = i == 0 || pieces[i - 1].text == "{" || piece.text == "}";
        if (piece.breaks_before > 1 && !is_padding) lines_.emplace_back();
        start_line(piece);
      }
      if (!starts_line && piece.is_comment && piece.text.starts_with("//")) {
        lines_.back().comment = piece.text;
        continue;
      }
      lines_.back().code += std::string(starts_line ? 0 : piece.spaces_before, ' ') + piece.text;
      if (piece.is_one_of(")]}")) levels_.pop_back();
      if (piece.is_one_of("([{")) open(piece, pieces[i + 1]);
    }
    return std::move(lines_);
  }

 private:
  struct Level {
    bool is_block = true;
    size_t outer = 0;      ///< The indentation of its closing bracket.
    size_t inner = 0;      ///< Of the lines within.
    size_t statement = 0;  ///< Of the line on which its latest statement began.
  };

  void start_line(const Piece& first) {
    Level& level = levels_.back();
    const bool continues =
        level.is_block && !first.starts_statement && !first.is_comment && first.text != "{";
    indent_ = first.is_one_of(")]}") ? level.outer : level.inner + (continues ? 4 : 0);
    if (first.starts_statement) level.statement = indent_;
    lines_.push_back({std::string(indent_, ' ')});
  }

  void open(const Piece& bracket, const Piece& next) {
    const bool is_block = bracket.text == "{";
    const size_t outer = is_block ? levels_.back().statement : indent_;
    const bool hangs = !is_block && next.breaks_before == 0 && !next.is_comment;
    // Only a column near the start is worth counting, and a file on one line would count them all again.
    constexpr size_t furthest = 400;
    const std::string& code = lines_.back().code;
    levels_.push_back(
        {is_block, outer, hangs && code.size() < furthest ? columns_of(code) : outer + 2, outer});
  }

  std::vector<Level> levels_{{}};
  std::vector<Line> lines_;
  size_t indent_ = 0;
};

/// The comments that end consecutive lines start in one column.
std::string text_of(const std::vector<Line>& lines) {
  std::string text;
  size_t column = 0;
  for (size_t i = 0; i < lines.size(); ++i) {
    const Line& line = lines[i];
    if (i == 0 || lines[i - 1].comment.empty()) {
      column = 0;
      for (size_t k = i; k < lines.size() && !lines[k].comment.empty(); ++k)
        column = std::max(column, columns_of(lines[k].code) + 2);
    }
    text += line.code;
    if (!line.comment.empty()) text += std::string(column - columns_of(line.code), ' ') + line.comment;
    text += '\n';
  }
  return text;
}

}  // namespace

std::string format_source(const Source& file) {
  std::vector<Piece> pieces;
  const auto read_as = [&](LetterCase letter_case) {
    with_tree(file, letter_case, [&](auto* tree, const CharacterOffsets& offsets) {
      pieces = PieceReader(file->text, offsets).read(tree);
    });
  };
  DiagnosticLog as_written;
  if (!as_written.attempt([&] { read_as(LetterCase::as_written); }) &&
      !DiagnosticLog().attempt([&] { read_as(LetterCase::folded); }))
    as_written.throw_if_errors();
  align_definitions(pieces);
  return text_of(LineSetter().set(pieces));
}

}  // namespace cairo
