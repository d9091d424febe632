#include "core/netlist/circuit.hpp"

#include <algorithm>
#include <set>

#include "core/netlist/elements.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr size_t most_elements = 100'000;

/// The global nets that a subcircuit or anything under it touches, in order of appearance.
void gather_globals(const Deck& deck, const Subcircuit& subcircuit, std::set<const Subcircuit*>& seen,
                    Circuit& circuit) {
  if (!seen.insert(&subcircuit).second) return;
  for (const Card& card : subcircuit.cards) {
    for (size_t i = 1; i + 1 < card.words.size(); ++i) {
      const std::string& net = card.words[i].text;
      const auto is_it = [&](const std::string& global) { return equal_ignoring_case(global, net); };
      if (net == "0" || std::ranges::any_of(deck.global_nets, is_it)) circuit.add_net(net);
    }
    if (const Subcircuit* called = deck.find(card.words.back().text))
      gather_globals(deck, *called, seen, circuit);
  }
}

/// Names go back out into SPICE and GDSII, where each must stay one word.
void require_a_name(const std::string& text, const Location& where) {
  const auto is_odd = [](char c) {
    return static_cast<unsigned char>(c) <= ' ' ||
           std::string_view("=;'\"{}(),").find(c) != std::string_view::npos;
  };
  if (text.empty() || std::ranges::any_of(text, is_odd)) {
    fail_with_hint(Code::netlist_syntax, where, fmt::format("'{}' cannot be a name", text),
                   "names have no spaces, quotes, round or curly brackets, commas or '='");
  }
}

void add_ports(const Deck& deck, const Subcircuit& subcircuit, Circuit& circuit) {
  require_a_name(subcircuit.name, subcircuit.where);
  for (const std::string& port : subcircuit.ports) {
    require_a_name(port, subcircuit.where);
    if (circuit.find_net(port) != no_net)
      fail(Code::duplicate_name, subcircuit.where, "port '{}' is listed twice", port);
    circuit.add_net(port);
  }
  circuit.declared_port_count = circuit.nets.size();
  std::set<const Subcircuit*> seen;
  gather_globals(deck, subcircuit, seen, circuit);
  circuit.port_count = circuit.nets.size();
}

void add_current(const Parameter& note, ParameterScope& scope, Circuit& circuit) {
  const double amps = std::abs(scope.evaluate(note.expression, note.where));
  if (const int element = circuit.find_element(note.name); element >= 0) {
    circuit.elements[static_cast<size_t>(element)].amps = amps;
  } else if (const NetId net = circuit.find_net(note.name); net != no_net) {
    circuit.net_amps[static_cast<size_t>(net)] = amps;
  } else {
    fail_with_hint(Code::missing_net, note.where, fmt::format("no device or net is named '{}'", note.name),
                   suggestion(note.name, circuit.nets));
  }
}

}  // namespace

NetId Circuit::find_net(std::string_view net) const {
  const auto found =
      std::ranges::find_if(nets, [&](const std::string& known) { return equal_ignoring_case(known, net); });
  return found == nets.end() ? no_net : static_cast<NetId>(found - nets.begin());
}

NetId Circuit::add_net(const std::string& net) {
  if (const NetId known = find_net(net); known != no_net) return known;
  nets.push_back(net);
  net_amps.push_back(0);
  return static_cast<NetId>(nets.size() - 1);
}

int Circuit::find_element(std::string_view element) const {
  for (const std::string& wanted : {std::string(element), "X" + std::string(element)}) {
    const auto found =
        std::ranges::find_if(elements, [&](const Element& e) { return equal_ignoring_case(e.name, wanted); });
    if (found != elements.end()) return static_cast<int>(found - elements.begin());
  }
  return -1;
}

Circuit elaborate(const Deck& deck, const Subcircuit& subcircuit, const Technology& tech, const Sizes& sizes,
                  const Sizes& file_sizes) {
  if (subcircuit.cards.size() > most_elements) {
    fail(Code::limit_exceeded, subcircuit.where, "'{}' has more than {} devices", subcircuit.name,
         most_elements);
  }
  Circuit circuit{.name = subcircuit.name, .where = subcircuit.where};
  add_ports(deck, subcircuit, circuit);

  ParameterScope file_scope(deck.parameters);
  ParameterScope scope(subcircuit.parameters, &file_scope);
  for (const auto& [name, value] : file_sizes) {
    if (file_scope.defines(lower_case(name))) file_scope.set(lower_case(name), value);
  }
  for (const auto& [name, value] : sizes) scope.set(lower_case(name), value);

  DiagnosticLog log;
  std::set<std::string> names;
  for (const Card& card : subcircuit.cards) {
    log.attempt([&] {
      const Word& name = card.words[0];
      const char letter = lower_case(name.text)[0];
      // The last word of a resistor or a capacitor may be an expression.
      for (size_t i = 0;
           i < (letter == 'r' || letter == 'c' ? std::min<size_t>(3, card.words.size()) : card.words.size());
           ++i) {
        require_a_name(card.words[i].text, card.words[i].where);
      }
      if (!names.insert(lower_case(name.text)).second)
        fail(Code::duplicate_name, name.where, "'{}' is defined twice", name.text);
      circuit.elements.push_back(read_element(card, {deck, tech, scope, sizes}, circuit));
    });
  }
  log.throw_if_errors();
  for (const Parameter& note : subcircuit.currents) add_current(note, scope, circuit);
  return circuit;
}

}  // namespace cairo
