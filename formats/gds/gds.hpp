#pragma once

#include "core/layout/gds_cell.hpp"
#include "masks/flat_gds.hpp"

namespace cairo {

/// A GDSII stream in nanometres, with fixed dates so that equal layouts give equal bytes.
std::string write_gds(const std::vector<GdsCell>& cells);

/// The same cells as CIF. The last is the top.
std::string write_cif(const std::vector<GdsCell>& cells);

/// Paths become polygons and arrays become single references. `blame` is the place that named the file.
/// Both readers take gzip too.
std::vector<GdsCell> read_gds(const std::string& bytes, const std::string& file_name,
                              const Location& blame = {});

/// One cell, or the file's only top cell if `cell` is empty. References may have any angle and magnification.
/// The cells that it does not use are not read.
FlatGds read_flat_gds(const std::string& bytes, const std::string& file_name, const std::string& cell);

}  // namespace cairo
