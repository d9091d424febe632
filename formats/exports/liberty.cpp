#include "core/text/strings.hpp"
#include "formats/exports/exports.hpp"
#include "formats/exports/ports.hpp"

namespace cairo {
namespace {

/// Readers disagree on escapes, so a name that needs one is refused.
std::string liberty_name(const std::string& name) {
  if (name != on_one_line(name) || name.find_first_of("\"\\ ") != std::string::npos)
    fail(Code::unexportable, {}, "Liberty cannot hold the name '{}'", name);
  return '"' + name + '"';
}

std::string liberty_pin(const std::string& name, const NetParasitics& net, size_t indent) {
  return fmt::format("{:{}}pin ({}) {{ direction : inout; capacitance : {:.6f}; }}\n", "", indent,
                     liberty_name(name), net.total_ff() / 1e3);
}

/// Timing tools refuse a library without these, though a shell has no timing that they would apply to.
std::string thresholds() {
  std::string text;
  for (const char* edge : {"rise", "fall"})
    text += fmt::format(
        "  input_threshold_pct_{0} : 50;\n  output_threshold_pct_{0} : 50;\n  slew_lower_threshold_pct_{0} : "
        "20;\n  slew_upper_threshold_pct_{0} : 80;\n",
        edge);
  return text;
}

}  // namespace

std::string write_liberty(const Extracted& extracted) {
  const Cell& top = extracted.top();
  std::string types;
  std::string pins;
  for (const PortGroup& port : port_groups(extracted)) {
    const std::string name = liberty_name(port.name);
    if (port.use != PortUse::signal) {
      const bool is_power = port.use == PortUse::power;
      types +=
          fmt::format("  voltage_map ({}, {:g});\n", name, is_power ? extracted.tech.simulation.supply : 0);
      pins += fmt::format("    pg_pin ({0}) {{ voltage_name : {0}; pg_type : primary_{1}; }}\n", name,
                          is_power ? "power" : "ground");
    } else if (!port.lowest_bit) {
      pins += liberty_pin(port.name, extracted.net(port.nets[0]), 4);
    } else {
      const std::string type = liberty_name(top.name + "_" + port.name);
      types += fmt::format(
          "  type ({}) {{ base_type : array; data_type : bit; bit_width : {}; bit_from : {}; bit_to : {}; "
          "}}\n",
          type, port.nets.size(), port.highest_bit(), *port.lowest_bit);
      pins += fmt::format("    bus ({}) {{\n      bus_type : {};\n      direction : inout;\n", name, type);
      int bit = *port.lowest_bit;
      for (const NetId net : port.nets)
        pins += liberty_pin(fmt::format("{}[{}]", port.name, bit++), extracted.net(net), 6);
      pins += "    }\n";
    }
  }
  return fmt::format(
      "library ({0}) {{\n  delay_model : table_lookup;\n  time_unit : \"1ns\";\n  voltage_unit : \"1V\";\n  "
      "current_unit : \"1mA\";\n  capacitive_load_unit (1, pf);\n{1}{2}"
      "  cell ({0}) {{\n    area : {3:.3f};\n    is_macro_cell : true;\n    dont_touch : true;\n    dont_use "
      ": true;\n{4}  }}\n}}\n",
      liberty_name(top.name), thresholds(), types, top.box.width().um() * top.box.height().um(), pins);
}

}  // namespace cairo
