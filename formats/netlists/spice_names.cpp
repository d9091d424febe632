#include "formats/netlists/spice_names.hpp"

#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/text/strings.hpp"
#include "masks/trace/trace.hpp"

namespace cairo {
namespace {

std::string as_a_spice_word(std::string name) {
  constexpr std::string_view harmless = "[]<>/.!#-+:|@%^&~?";
  for (size_t i = 0; i < name.size(); ++i) {
    // Two slashes start a comment, and a sign or a dot may start a number or a command.
    const bool is_syntax = i == 0 ? std::string_view("+-.#").find(name[i]) != std::string_view::npos
                                  : name[i] == name[i - 1] && (name[i] == '/' || name[i] == '-');
    if (is_syntax || (!is_word_character(name[i]) && harmless.find(name[i]) == std::string_view::npos))
      name[i] = '_';
  }
  if (name.empty() || lower_case(name).find("params:") != std::string::npos) return plain_name(name);
  return name;
}

}  // namespace

Diagnostics respell_for_spice(Cell& cell) {
  std::vector<std::string*> names;
  for (std::string& name : cell.nets) names.push_back(&name);
  for (TiedPort& port : cell.tied_ports) names.push_back(&port.name);
  std::set<std::string> taken;
  for (const std::string* name : names) taken.insert(lower_case(*name));
  std::vector<std::string> cases;
  const auto respell = [&](std::string& name) {
    std::string word = as_a_spice_word(name);
    if (word == name) return;
    while (!taken.insert(lower_case(word)).second) word += '_';
    cases.push_back(fmt::format("'{}' is written {}", name, word));
    name = std::move(word);
  };
  for (std::string* name : names) respell(*name);
  respell(cell.name);
  Diagnostics warnings;
  warn_of_cases(warnings, Code::label_respelled,
                "SPICE and SPEF cannot hold these names, so there they differ", std::move(cases));
  return warnings;
}

}  // namespace cairo
