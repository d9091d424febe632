#include "core/netlist/circuit.hpp"

#include <algorithm>
#include <set>

#include <utility>
#include "core/netlist/arguments.hpp"
#include "core/netlist/elements.hpp"
#include "core/netlist/hierarchy.hpp"
#include "core/netlist/joins.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr size_t most_elements = 100'000;

/// Ground is global in every simulator, and Cadence marks other global nets with "!".
bool is_global(const std::string& net, const Deck& deck, const Subcircuit& user) {
  const auto is_it = [&](const std::string& name) { return equal_ignoring_case(name, net); };
  return net == "0" || std::ranges::any_of(deck.global_nets, is_it) ||
         ((net.ends_with('!') || is_it("gnd")) && std::ranges::none_of(user.ports, is_it));
}

/// The global nets that a subcircuit or anything under it touches, in order of appearance.
void gather_globals(const Deck& deck, const Subcircuit& subcircuit, std::set<const Subcircuit*>& seen,
                    std::vector<std::string>& globals) {
  if (!seen.insert(&subcircuit).second) return;
  for (const Card& card : subcircuit.cards) {
    for (size_t i = 1; i < card.words.size() && (i < 3 || (i + 1 < card.words.size() && card.kind != 'v'));
         ++i) {
      const std::string& net = card.words[i].text;
      if (is_global(net, deck, subcircuit) && std::ranges::count(globals, net) == 0) globals.push_back(net);
    }
    if (const Subcircuit* called = callee(deck, card)) gather_globals(deck, *called, seen, globals);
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

void add_ports(const Deck& deck, const Subcircuit& subcircuit, const Technology& tech, Circuit& circuit) {
  require_a_name(subcircuit.name, subcircuit.where);
  std::set<const Subcircuit*> seen;
  std::vector<std::string> globals;
  gather_globals(deck, subcircuit, seen, globals);
  join_nets(deck, subcircuit, globals, tech, circuit);
  std::set<std::string> listed;
  for (const std::string& port : subcircuit.ports) {
    require_a_name(port, subcircuit.where);
    if (!listed.insert(lower_case(port)).second)
      fail(Code::duplicate_name, subcircuit.where, "port '{}' is listed twice", port);
    if (equal_ignoring_case(circuit.surviving_name(port), port)) {
      circuit.add_net(port);
    } else {
      circuit.tied_ports.push_back({port, listed.size() - 1});
    }
  }
  for (TiedPort& port : circuit.tied_ports) port.net = circuit.find_net(port.name);
  circuit.declared_port_count = circuit.nets.size();
  for (const std::string& global : globals) circuit.add_net(global);
  circuit.port_count = circuit.nets.size();
}

/// Each copy of an instance is a cell of its own: X1, X1_2, X1_3.
void add_element(Element element, std::set<std::string>& names, Circuit& circuit) {
  const int copies = element.kind == DeviceKind::cell ? std::exchange(element.copies, 1) : 1;
  if (circuit.elements.size() + static_cast<size_t>(copies) > most_elements)
    fail(Code::limit_exceeded, element.where, "'{}' has more than {} devices", circuit.name, most_elements);
  const size_t first = circuit.elements.size();
  circuit.elements.push_back(std::move(element));
  for (int copy = 2; copy <= copies; ++copy) {
    Element again = circuit.elements[first];
    again.name += fmt::format("_{}", copy);
    if (!names.insert(lower_case(again.name)).second)
      fail(Code::duplicate_name, again.where, "a copy would be named '{}', which is taken", again.name);
    circuit.elements.push_back(std::move(again));
  }
}

/// ngspice lets two calls of a subcircuit share a name, and designers' netlists do.
void rename_second_call(Element& element, const Subcircuit& subcircuit, std::set<std::string>& names,
                        Circuit& circuit) {
  if (element.definition == nullptr)
    fail(Code::duplicate_name, element.where, "'{}' is defined twice", element.name);
  const auto is_taken = [&](const std::string& name) {
    return std::ranges::any_of(
               subcircuit.cards,
               [&](const Card& card) { return equal_ignoring_case(card.words[0].text, name); }) ||
           !names.insert(lower_case(name)).second;
  };
  std::string name = element.name + "_again";
  while (is_taken(name)) name += "_";
  circuit.warnings.push_back(
      {Code::instance_renamed, element.where,
       fmt::format("two instances are named '{}'; this one is called '{}'", element.name, name)});
  element.name = name;
}

void add_current(const Parameter& note, ParameterScope& scope, Circuit& circuit) {
  const double amps = std::abs(scope.evaluate(note.expression, note.where));
  if (const int element = circuit.find_element(note.name); element >= 0) {
    circuit.elements[static_cast<size_t>(element)].amps = amps;
  } else if (const NetId net = circuit.find_net(note.name); net != no_net) {
    circuit.net_amps[net] = amps;
  } else {
    fail_with_hint(Code::missing_net, note.where, fmt::format("no device or net is named '{}'", note.name),
                   suggestion(note.name, circuit.nets));
  }
}

}  // namespace

void Circuit::join(const std::string& net, const std::string& survivor) {
  for (auto& entry : joined_nets) {
    if (equal_ignoring_case(entry.second, net)) entry.second = survivor;
  }
  joined_nets[lower_case(net)] = survivor;
}

std::string Circuit::surviving_name(std::string_view net) const {
  const auto found = joined_nets.empty() ? joined_nets.end() : joined_nets.find(lower_case(net));
  return found == joined_nets.end() ? std::string(net) : found->second;
}

NetId Circuit::find_net(std::string_view net) const {
  const auto found = net_ids.find(lower_case(surviving_name(net)));
  return found == net_ids.end() ? no_net : found->second;
}

NetId Circuit::add_net(const std::string& net) {
  std::string survivor = surviving_name(net);
  const auto [entry, is_new] = net_ids.try_emplace(lower_case(survivor), NetId(nets.size()));
  if (is_new) {
    nets.push_back(std::move(survivor));
    net_amps.push_back(0);
  }
  return entry->second;
}

NetId Circuit::add_hidden_port(std::string wanted) {
  while (find_net(wanted) != no_net) wanted += '_';
  const NetId port(port_count++);
  const auto make_way = [port](NetId& net) { net = net >= port ? NetId(net.index() + 1) : net; };
  for (auto& entry : net_ids) make_way(entry.second);
  for (Element& element : elements) std::ranges::for_each(element.nets, make_way);
  net_ids[lower_case(wanted)] = port;
  nets.insert(nets.begin() + port.number(), std::move(wanted));
  net_amps.insert(net_amps.begin() + port.number(), 0);
  return port;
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
                  const Sizes& file_sizes, DiagnosticLog* errors) {
  if (subcircuit.cards.size() > most_elements) {
    fail(Code::limit_exceeded, subcircuit.where, "'{}' has more than {} devices", subcircuit.name,
         most_elements);
  }
  Circuit circuit{.name = subcircuit.name, .where = subcircuit.where};
  add_ports(deck, subcircuit, tech, circuit);
  if (!subcircuit.bench.empty()) {
    std::vector<std::string> sources;
    sources.reserve(subcircuit.bench.size());
    for (const Word& source : subcircuit.bench) sources.push_back(source.text);
    circuit.warnings.push_back(
        {Code::bench_left_out, subcircuit.bench[0].where,
         fmt::format("the sources {} are left out, and their nets become pins", joined(sources))});
  }

  const std::vector<Parameter> none;
  ParameterScope file_scope(deck);
  ParameterScope callers(none, &file_scope);
  ParameterScope scope(subcircuit.parameters, &callers);
  for (const auto& [name, value] : file_sizes) {
    if (file_scope.defines(lower_case(name))) file_scope.set(lower_case(name), value);
  }
  for (const auto& [name, value] : sizes)
    name.starts_with(inherited_mark) ? callers.set(name.substr(1), value)
                                     : scope.set(lower_case(name), value);
  for (const Parameter& parameter : subcircuit.parameters) {
    if (deck.file_parameters_win && file_scope.defines(parameter.name))
      scope.set(parameter.name, file_scope.evaluate(parameter.name, parameter.where));
  }

  DiagnosticLog log;
  std::set<std::string> names;
  for (const Card& card : subcircuit.cards) {
    if (is_a_join(card, tech)) continue;
    log.attempt([&] {
      // The last word of a resistor or a capacitor may be an expression.
      for (size_t i = 0; i < (card.kind == 'r' || card.kind == 'c' ? std::min<size_t>(3, card.words.size())
                                                                   : card.words.size());
           ++i) {
        require_a_name(card.words[i].text, card.words[i].where);
      }
      Element element = read_element(card, {deck, tech, scope, sizes}, circuit);
      if (!names.insert(lower_case(element.name)).second)
        rename_second_call(element, subcircuit, names, circuit);
      add_element(std::move(element), names, circuit);
    });
  }
  if (!log.has_errors()) check_bulks(subcircuit, circuit, tech, log);
  if (errors != nullptr && !errors->attempt([&] { log.throw_if_errors(); })) return circuit;
  log.throw_if_errors();
  for (const Parameter& note : subcircuit.currents) add_current(note, scope, circuit);
  return circuit;
}

}  // namespace cairo
