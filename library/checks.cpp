#include "core/text/strings.hpp"
#include "formats/gds/gds.hpp"
#include "formats/pictures/pictures.hpp"
#include "library/state.hpp"
#include "masks/masks.hpp"

namespace cairo {

Diagnostics diagnostics_of(const std::vector<Violation>& violations, const std::string& hint) {
  DiagnosticLog log;
  for (const Violation& violation : violations) {
    const auto is_alike = [&](const Diagnostic& d) {
      return d.where.offset == violation.where.offset && d.message.starts_with(violation.message);
    };
    if (std::ranges::any_of(log.entries(), is_alike)) continue;
    const Point at = violation.box.centre();
    log.add({Code::violation, violation.where,
             fmt::format("{} at ({:g}, {:g}) um", violation.message, at.x.um(), at.y.um()), hint});
  }
  return log.entries();
}

std::string checked_gds(const Layout& layout, const FlatLayout& flat, const Technology& tech) {
  const std::vector<Violation> violations = verify(flat, tech);
  std::string gds = write_gds(realize(layout, tech));
  if (violations.empty()) return gds;

  const std::string name = plain_name(layout.top().name);
  const std::string hint =
      fmt::format("open {0}.failed.gds in KLayout and load {0}.failed.lyrdb, which marks all {1} place(s)",
                  name, violations.size());
  throw Error(Failure(diagnostics_of(violations, hint)).what(), 1,
              {{name + ".failed.gds", std::move(gds)},
               {name + ".failed.lyrdb", write_markers(violations, layout.top().name)}});
}

}  // namespace cairo
