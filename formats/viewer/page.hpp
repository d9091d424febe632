#pragma once

#include "interpreter/extract/extracted.hpp"
#include "interpreter/floorplan/assembly.hpp"
#include "masks/verify/verify.hpp"

// The viewer: the files of page/ round one JSON document, which page/data.js describes.
namespace cairo {

/// One of the shapes that a page can show.
struct ViewedLayout {
  const Assembly& assembly;
  Extracted extracted;
  const std::vector<Violation>& violations;
  std::string options;  ///< Those that give this shape on the command line.
};

/// `layouts` go from the narrowest, and the page opens at `first_shown`. The last source is the template
/// itself.
std::string write_page(const std::vector<ViewedLayout>& layouts, size_t first_shown,
                       const std::vector<Point>& curve, const std::vector<Source>& sources);

/// For a page that is rebuilt: it polls `status_file`, a script beside it that `watch_status` writes.
std::string watching_page(const std::string& html, const std::string& status_file, const std::string& stamp);
std::string watch_status(const std::string& stamp, const std::string& error);

}  // namespace cairo
