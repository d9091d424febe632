#pragma once

#include "interpreter/parse/spelling.hpp"
#include "interpreter/parse/syntax.hpp"

namespace cairo {

/// The statements of one file, without its imports. Fails on syntax errors.
syntax::Block parse(const Source& file, LetterCase letter_case = LetterCase::as_written);

/// Whether a template can write this without quotes.
bool is_a_name(const std::string& text);

}  // namespace cairo
