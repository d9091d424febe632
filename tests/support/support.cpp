#include "support/support.hpp"

#include "core/text/strings.hpp"
#include "formats/symbolic/symbolic.hpp"
#include "generators/device_classes.hpp"

namespace cairo::testing {

const std::vector<std::string>& technology_names() {
  static const std::vector<std::string> names{"sky130", "gf180mcu", "sg13g2", "generic"};
  return names;
}

const std::vector<std::string>& circuit_names() {
  static const std::vector<std::string> names{
      "ota5",      "folded_cascode",     "mirror137",       "miller_opamp",
      "strongarm", "differential_opamp", "bootstrap_switch"};
  return names;
}

const Technology& technology(const std::string& name) {
  static std::map<std::string, Technology> loaded;
  if (!loaded.contains(name))
    loaded[name] = read_technology(read_source(source_path("tech/" + name + ".toml")));
  return loaded[name];
}

Design design_of(const std::string& netlist, const std::string& layout_template, const std::string& tech) {
  return Design({{"n.spice", netlist}, {"t.cairo", layout_template}, {tech}});
}

Design drafted(const Input& netlist, const std::string& tech) {
  return Design({.netlist = netlist, .technology = {tech}});
}

PdkRoot::PdkRoot(const std::string& folder) {
  if (const char* value = std::getenv("PDK_ROOT")) before_ = value;
  setenv("PDK_ROOT", folder.c_str(), 1);
}

PdkRoot::~PdkRoot() { before_ ? setenv("PDK_ROOT", before_->c_str(), 1) : unsetenv("PDK_ROOT"); }

Design example(const std::string& circuit, const std::string& tech) {
  return Design({{example_netlist(circuit)}, {circuit}, {tech}});
}

Layout checked_layout(const Result& result, const std::string& tech) {
  return read_symbolic(
      make_source("layout", result.layout_files().at(plain_name(result.cell()) + ".symbolic.json")),
      technology(tech));
}

int case_count(int usual) {
  const char* scale = std::getenv("CAIRO_TEST_SCALE");
  return scale == nullptr ? usual : usual * std::stoi(scale);
}

std::optional<std::string> path_from_environment(const char* variable) {
  if (const char* path = std::getenv(variable)) return path;
  skip(fmt::format("set {} to run this test", variable));
  return std::nullopt;
}

}  // namespace cairo::testing
