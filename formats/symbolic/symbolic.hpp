#pragma once

#include "core/layout/cell.hpp"

// NAME.symbolic.json. docs/outputs.md describes the format.
namespace cairo {

/// `technology` is how to find the technology again: its name, or the path of its file.
std::string write_symbolic(const Layout& layout, const Technology& tech, const std::string& technology);

/// The technology that a file names, which is needed to read the rest of it.
std::string symbolic_technology(const Source& file);
/// Fails at whatever is missing or inconsistent.
Layout read_symbolic(const Source& file, const Technology& tech);

/// The version that is written.
constexpr int symbolic_format = 1;

/// By `KeepOut::Kind`.
inline const std::vector<std::string>& keep_out_names() {
  static const std::vector<std::string> names{"avoid", "no_vias", "strict"};
  return names;
}

}  // namespace cairo
