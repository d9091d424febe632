#pragma once

#include "formats/json.hpp"
#include "formats/pictures/palette.hpp"
#include "formats/viewer/page.hpp"

namespace cairo {

/// Numbers the lines of all the sources in one run, so that a number names a file and a line.
class LineNumbers {
 public:
  explicit LineNumbers(const std::vector<Source>& sources);
  /// -1 for a place in none of them.
  int operator()(const Location& where) const;

 private:
  struct File {
    int first_line = 0;
    std::vector<uint32_t> line_ends;
  };
  std::map<const SourceFile*, File> files_;
};

/// One layout, as page/data.js describes it.
Json layout_data(const ViewedLayout& layout, const std::vector<Paint>& paints, const LineNumbers& line_of);

}  // namespace cairo
