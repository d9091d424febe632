#pragma once

#include "core/text/source.hpp"

namespace cairo {

/// Sets indentation and the space within lines. Words, comments and line breaks stay as they are.
std::string format_source(const Source& file);

}  // namespace cairo
