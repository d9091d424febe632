#pragma once

#include "interpreter/parse/syntax.hpp"

namespace cairo {

syntax::Block parse(const Source& file);

}  // namespace cairo
