#include <fmt/core.h>

#include <set>

#include "core/text/strings.hpp"
#include "formats/pictures/pictures.hpp"

namespace cairo {
namespace {

/// KLayout reads a text value as a quoted string with backslash escapes.
std::string quoted_value(const std::string& text) {
  std::string result = "'";
  for (const char c : text) result += c == '\'' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return xml_escaped(result + "'");
}

}  // namespace

std::string write_markers(const std::vector<Violation>& violations, const std::string& cell) {
  const std::string name = xml_escaped(cell);
  std::set<std::string> kinds;
  std::string items;
  for (const Violation& violation : violations) {
    kinds.insert(violation.kind);
    const Box& box = violation.box;
    const std::string message =
        violation.where ? violation.where.file_and_line() + ": " + violation.message : violation.message;
    items += fmt::format(
        "<item><category>{}</category><cell>{}</cell><visited>false</visited><multiplicity>1</multiplicity>"
        "<values><value>box: ({},{};{},{})</value><value>text: {}</value></values></item>\n",
        violation.kind, name, box.x.low.um(), box.y.low.um(), box.x.high.um(), box.y.high.um(),
        quoted_value(message));
  }
  std::string categories;
  for (const std::string& kind : kinds)
    categories += fmt::format("<category><name>{}</name></category>\n", kind);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<report-database>\n<description>cairo "
      "checks</description>\n<top-cell>{0}</top-cell>\n"
      "<categories>\n{1}</categories>\n<cells><cell><name>{0}</name></cell></cells>\n<items>\n{2}</items>\n</"
      "report-database>\n",
      name, categories, items);
}

}  // namespace cairo
