#include <fmt/core.h>

#include "formats/exports/ports.hpp"
#include "formats/netlists/netlists.hpp"

namespace cairo {
namespace {

/// IEEE 1481 wants a backslash before everything but letters, digits, underscores and the hierarchy divider.
std::string escaped(const std::string& name) {
  std::string text;
  for (const char c : name) {
    if (std::isalnum(static_cast<unsigned char>(c)) == 0 && c != '_' && c != '/') text += '\\';
    text += c;
  }
  return text;
}

class SpefWriter {
 public:
  explicit SpefWriter(const Extracted& extracted)
      : extracted_(extracted), terminals_(named_terminals(extracted)) {
    for (const NetParasitics& net : extracted.nets) main_nodes_.push_back(net.main_node());
    for (const std::string& name : extracted.flat.nets) names_.push_back(escaped(name));
    // The brackets of a bus are delimiters, as they are in the Verilog stub.
    for (const PortGroup& port : port_groups(extracted)) {
      for (size_t i = 0; port.lowest_bit && i < port.nets.size(); ++i) {
        if (extracted.name(port.nets[i]).starts_with(port.name + "["))
          names_[port.nets[i]] =
              fmt::format("{}[{}]", escaped(port.name), *port.lowest_bit + static_cast<int>(i));
      }
    }
  }

  std::string write() {
    text_ = fmt::format(
        "*SPEF \"IEEE 1481-1998\"\n*DESIGN \"{}\"\n*DATE \"\"\n*VENDOR \"cairo\"\n*PROGRAM "
        "\"cairo\"\n*VERSION \"1\"\n"
        "*DESIGN_FLOW \"PIN_CAP NONE\"\n*DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER [ ]\n"
        "*T_UNIT 1 PS\n*C_UNIT 1 FF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY\n",
        escaped(extracted_.top().name));
    if (extracted_.top().port_count > 0) text_ += "\n*PORTS\n";
    for (const NetId port : extracted_.top().ports()) text_ += fmt::format("{} B\n", names_[port]);
    for (const NetId net : extracted_.nets.ids()) add_net(net);
    return std::move(text_);
  }

 private:
  bool is_port(NetId id) const { return id.index() < extracted_.top().port_count; }

  std::string node(NetId id, size_t index) const {
    const std::string& name = names_[id];
    return index == 0 && is_port(id) ? name : fmt::format("{}:{}", name, index + 1);
  }

  void add_net(NetId id) {
    constexpr double link_ohms = 1e-3;
    const NetParasitics& net = extracted_.net(id);
    const std::vector<NamedTerminal>& terminals = terminals_[id];
    const auto pin_of = [](const NamedTerminal& terminal) {
      return escaped(terminal.device) + ":" + (terminal.port.empty() ? terminal.pin : escaped(terminal.port));
    };
    text_ += fmt::format("\n*D_NET {} {:.6g}\n*CONN\n", names_[id], net.total_ff());
    if (is_port(id)) text_ += fmt::format("*P {} B\n", node(id, 0));
    for (const NamedTerminal& terminal : terminals) text_ += fmt::format("*I {} B\n", pin_of(terminal));

    text_ += "*CAP\n";
    size_t count = 0;
    for (size_t i = 0; i < net.node_shares.size(); ++i)
      text_ += fmt::format("{} {} {:.6g}\n", ++count, node(id, i), net.node_shares[i] * net.ground_ff);
    for (const auto& [other, femtofarads] : net.coupling_ff) {
      text_ += fmt::format("{} {} {} {:.6g}\n", ++count, node(id, main_nodes_[id]),
                           node(other, main_nodes_[other]), femtofarads);
    }

    if (!net.resistors.empty() || !terminals.empty()) text_ += "*RES\n";
    count = 0;
    for (const Resistor& resistor : net.resistors)
      text_ += fmt::format("{} {} {} {:.6g}\n", ++count, node(id, resistor.from), node(id, resistor.to),
                           resistor.ohms);
    // Several device pins may share one node, and SPEF gives a node one name.
    for (const NamedTerminal& terminal : terminals)
      text_ +=
          fmt::format("{} {} {} {:g}\n", ++count, node(id, terminal.node->node), pin_of(terminal), link_ohms);
    text_ += "*END\n";
  }

  const Extracted& extracted_;
  ByNet<std::vector<NamedTerminal>> terminals_;
  ByNet<size_t> main_nodes_;
  ByNet<std::string> names_;
  std::string text_;
};

}  // namespace

std::string write_spef(const Extracted& extracted) { return SpefWriter(extracted).write(); }

}  // namespace cairo
