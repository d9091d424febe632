#pragma once

#include "generators/generator.hpp"
#include "generators/logic/library_cell.hpp"

namespace cairo {

/// Cells of one of the PDK's libraries, abutted in rows that share their rails, wells and taps.
GeneratorKind logic_row_kind();

/// Instances may stand in one row if this is equal for them.
using RowKey = std::tuple<const CellLibraryFacts*, Length, std::vector<NetId>>;
RowKey row_key(const LibraryCell& cell, const Element& instance);

}  // namespace cairo
