#pragma once

#include <CairoParser.h>

#include <functional>

#include "core/text/diagnostic.hpp"
#include "interpreter/parse/spelling.hpp"
#include "interpreter/parse/syntax.hpp"

namespace cairo {

/// ANTLR counts characters, and locations count bytes.
class CharacterOffsets {
 public:
  explicit CharacterOffsets(Source file);
  Location between(size_t first, size_t last) const;
  Location of(const antlr4::Token* token) const {
    return between(token->getStartIndex(), token->getStopIndex());
  }

 private:
  Source file_;
  std::vector<uint32_t> offsets_;
};

constexpr int deepest_nesting = 200;

/// Gives ANTLR's tree of a file to `use`, or fails on its syntax errors.
using TreeUser = std::function<void(grammar::CairoParser::FileContext*, const CharacterOffsets&)>;
void with_tree(const Source& file, LetterCase letter_case, const TreeUser& use);

/// Turns ANTLR's tree, which must have no errors, into ours.
syntax::Block lower(grammar::CairoParser::FileContext* file, const CharacterOffsets& offsets,
                    DiagnosticLog& log);

}  // namespace cairo
