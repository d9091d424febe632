#pragma once

#include "interpreter/parse/syntax.hpp"

namespace cairo {

syntax::Block parse(const Source& file);

/// Whether a template can write this without quotes.
bool is_a_name(const std::string& text);

}  // namespace cairo
