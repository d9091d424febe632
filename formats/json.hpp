#pragma once

#include <nlohmann/json.hpp>

#include "core/geometry/box.hpp"

namespace cairo {

/// Keys keep the order in which they are written.
using Json = nlohmann::ordered_json;

/// Left, bottom, right and top, in nanometres.
inline Json corners(const Box& box) {
  return {box.x.low.nm(), box.y.low.nm(), box.x.high.nm(), box.y.high.nm()};
}

/// Indents the outer `depth` levels and keeps each value below them on one line, so files stay short and diff
/// well.
inline void append_json(std::string& text, const Json& value, int depth, size_t indent = 0) {
  const bool is_flat_list = value.is_array() && !value.empty() && value.front().is_primitive();
  if (depth == 0 || !value.is_structured() || value.empty() || is_flat_list) {
    text += value.dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  text += value.is_object() ? '{' : '[';
  for (auto item = value.begin(); item != value.end(); ++item) {
    text += item == value.begin() ? "\n" : ",\n";
    text.append(indent + 2, ' ');
    if (value.is_object())
      text += Json(item.key()).dump(-1, ' ', false, Json::error_handler_t::replace) + ": ";
    append_json(text, *item, depth - 1, indent + 2);
  }
  text += '\n' + std::string(indent, ' ') + (value.is_object() ? '}' : ']');
}

/// The same as a file's text.
inline std::string json_text(const Json& value, int depth) {
  std::string text;
  append_json(text, value, depth);
  return text + '\n';
}

}  // namespace cairo
