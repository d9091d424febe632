#pragma once

#include "interpreter/extract/extracted.hpp"

namespace cairo {

/// Text for people: the cell's size, its devices and its nets.
std::string write_table(const Extracted& extracted);
/// NAME.report.json, which docs/outputs.md describes.
std::string write_report(const Extracted& extracted);

}  // namespace cairo
