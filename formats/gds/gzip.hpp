#pragma once

#include <string>
#include <string_view>

#include "core/text/source.hpp"

namespace cairo {

/// Judged by the first bytes, whatever the file is called.
bool is_gzipped(std::string_view bytes);

/// What a gzip file holds. `blame` is the place that named the file.
std::string gunzipped(std::string_view bytes, const std::string& file_name, const Location& blame);

}  // namespace cairo
