#include "flows/signoff/marker_database.hpp"

#include <algorithm>
#include <boost/property_tree/xml_parser.hpp>
#include <sstream>

namespace cairo {
namespace {

using Tree = boost::property_tree::ptree;

/// Of a value such as "edge-pair: (0,0;1,0)/(1,2;0,2)", in micrometres.
Box box_round(std::string value) {
  const std::string kind = value.substr(0, value.find(':'));
  if (kind != "box" && kind != "polygon" && kind != "edge" && kind != "edge-pair") return Box::none();
  value.erase(0, kind.size());
  std::ranges::replace_if(
      value, [](char c) { return std::string_view(":(),;/|").find(c) != std::string_view::npos; }, ' ');
  std::istringstream numbers(value);
  Box box = Box::none();
  for (double x = 0, y = 0; numbers >> x >> y;)
    box = box.hull(Box::at({Length::from_um(x), Length::from_um(y)}));
  return box;
}

}  // namespace

std::optional<std::vector<Finding>> read_marker_database(const std::string& xml) try {
  Tree document;
  std::istringstream stream(xml);
  boost::property_tree::read_xml(stream, document);
  const Tree none;
  const Tree& database = document.get_child("report-database");
  std::map<std::string, std::string> descriptions;
  for (const auto& entry : database.get_child("categories", none))
    descriptions[entry.second.get("name", "")] = entry.second.get("description", "");

  std::vector<Finding> findings;
  for (const auto& entry : database.get_child("items")) {
    const Tree& item = entry.second;
    std::string rule = item.get("category", "");
    std::erase(rule, '\'');
    // A variant of a cell has a number after a colon.
    const std::string cell = item.get("cell", "");
    Box box = Box::none();
    for (const auto& value : item.get_child("values", none)) box = box.hull(box_round(value.second.data()));
    findings.push_back(
        {rule, descriptions[rule], cell.substr(0, cell.find(':')), box.width() < 0 ? Box{} : box});
  }
  return findings;
} catch (const boost::property_tree::ptree_error&) {
  return std::nullopt;
}

}  // namespace cairo
