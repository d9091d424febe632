#pragma once

#include <cstdint>

namespace cairo::gds {

/// The record type in the high byte, and the type of its data in the low one.
enum class Record : uint16_t {
  header = 0x0002,
  begin_library = 0x0102,
  library_name = 0x0206,
  units = 0x0305,
  end_library = 0x0400,
  begin_cell = 0x0502,
  cell_name = 0x0606,
  end_cell = 0x0700,
  boundary = 0x0800,
  path = 0x0900,
  reference = 0x0A00,
  array = 0x0B00,
  text = 0x0C00,
  layer = 0x0D02,
  datatype = 0x0E02,
  width = 0x0F03,
  points = 0x1003,
  end_element = 0x1100,
  referenced_name = 0x1206,
  columns_and_rows = 0x1302,
  node = 0x1500,
  text_type = 0x1602,
  string = 0x1906,
  reflection = 0x1A01,
  magnification = 0x1B05,
  angle = 0x1C05,
  path_type = 0x2102,
  box = 0x2D00,
  box_type = 0x2E02,
  begin_extension = 0x3003,
  end_extension = 0x3103,
};

constexpr int64_t reflection_flag = 0x8000;
constexpr int64_t absolute_flags = 0x0006;  ///< Of the magnification and of the angle.

}  // namespace cairo::gds
