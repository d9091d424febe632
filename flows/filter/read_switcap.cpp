// The subset of SWITCAP's language that Lindholm 1986 uses.
#include <algorithm>
#include <cmath>

#include "core/text/strings.hpp"
#include "flows/filter/sc_circuit.hpp"
#include "flows/filter/switcap_tokens.hpp"

namespace cairo::sc {
namespace {

constexpr size_t most_elements = 2000;
constexpr int most_periods = 64;

/// A clock, a number, or a subcircuit's parameter that stands for one.
struct Argument {
  Word word;
  bool is_complement = false;
};

struct Statement {
  Word name;
  std::vector<Word> nodes;
  Word subcircuit;
  std::vector<Argument> arguments;
};

struct Definition {
  std::vector<Word> ports;
  std::vector<Word> parameters;
  std::vector<Statement> statements;
};

/// One call of a subcircuit.
struct Binding {
  std::string prefix;
  std::map<std::string, NodeId> nodes;
  std::map<std::string, Argument> arguments;
  int depth = 0;
};

class Reader {
 public:
  explicit Reader(const Source& file) : tokens_(file) {
    circuit_.title = tokens_.title();
    circuit_.where = locate(file, 1);
    circuit_.nodes.push_back({"0", circuit_.where});
  }

  Circuit read() {
    if (tokens_.accept("OPTIONS")) {
      while (!tokens_.accept_end()) tokens_.skip_statement();
    }
    read_timing();
    while (tokens_.accept("SUBCKT")) read_definition();
    circuit_.where = tokens_.peek().where;
    tokens_.expect("CIRCUIT");
    tokens_.expect(";");
    for (const Statement& statement : read_statements()) add(statement, top_);
    if (circuit_.input == ground)
      fail(Code::filter_syntax, circuit_.where, "the circuit has no V source for its input");
    read_analysis();
    tokens_.accept_end();
    if (!tokens_.peek().text.empty()) tokens_.reject("the end of the deck");
    return std::move(circuit_);
  }

 private:
  void read_timing() {
    tokens_.expect("TIMING");
    tokens_.expect(";");
    tokens_.expect("PERIOD");
    if (number_in(tokens_.peek().text).value_or(0) < 1e-12) tokens_.reject("a period in seconds");
    circuit_.period = tokens_.number("a period in seconds");
    for (tokens_.expect(";"); !tokens_.accept_end(); tokens_.expect(";")) {
      tokens_.expect("CLOCK");
      Clock clock{tokens_.word("a clock's name"), tokens_.count("a number of periods", most_periods)};
      tokens_.expect("(");
      clock.from = tokens_.number("a time");
      clock.to = tokens_.number("a time");
      tokens_.expect(")");
      if (std::min(clock.from, clock.to) < 0 || std::max(clock.from, clock.to) > clock.periods ||
          clock.from == clock.to)
        fail(Code::filter_syntax, clock.name.where, "the clock {} must rise and fall within its {} period(s)",
             clock.name.text, clock.periods);
      if (find_clock(clock.name.text))
        fail(Code::duplicate_name, clock.name.where, "the clock {} is declared twice", clock.name.text);
      circuit_.clocks.push_back(std::move(clock));
    }
  }

  std::optional<size_t> find_clock(const std::string& name) const {
    for (size_t i = 0; i < circuit_.clocks.size(); ++i) {
      if (equal_ignoring_case(circuit_.clocks[i].name.text, name)) return i;
    }
    return std::nullopt;
  }

  std::vector<Word> read_nodes() {
    std::vector<Word> nodes;
    for (tokens_.expect("("); !tokens_.accept(")");) nodes.push_back(tokens_.word("a node or ')'"));
    return nodes;
  }

  void read_definition() {
    Definition definition{read_nodes()};
    const Word name = tokens_.word("the subcircuit's name");
    for (const bool has_list = tokens_.accept("("); has_list && !tokens_.accept(")");) {
      if (!tokens_.accept("K") && !tokens_.accept("P")) tokens_.reject("K:clock, P:value or ')'");
      tokens_.expect(":");
      definition.parameters.push_back(tokens_.word("a parameter's name"));
    }
    tokens_.expect(";");
    definition.statements = read_statements();
    if (!definitions_.emplace(lower_case(name.text), std::move(definition)).second)
      fail(Code::duplicate_name, name.where, "the subcircuit {} is defined twice", name.text);
  }

  std::vector<Statement> read_statements() {
    std::vector<Statement> statements;
    while (!tokens_.accept_end()) {
      if (tokens_.peek(1).text != "(" ||
          std::string_view("scevx").find(lower_case(tokens_.peek().text)[0]) == std::string_view::npos)
        tokens_.reject("an element S, C, E, V or X with its nodes, or 'END;'");
      Statement statement{tokens_.word("an element"), read_nodes()};
      const bool is_call = lower_case(statement.name.text)[0] == 'x';
      if (is_call) statement.subcircuit = tokens_.word("a subcircuit's name");
      const bool has_list = is_call && tokens_.accept("(");
      while (has_list ? !tokens_.accept(")") : statement.arguments.empty() && !tokens_.is_at(";")) {
        const bool is_complement = tokens_.accept("#");
        statement.arguments.push_back({tokens_.word("a clock or a value"), is_complement});
      }
      tokens_.expect(";");
      statements.push_back(std::move(statement));
    }
    return statements;
  }

  NodeId node(const Word& name, Binding& binding) {
    if (name.text == "0") return ground;
    const auto [entry, is_new] = binding.nodes.try_emplace(lower_case(name.text), circuit_.nodes.size());
    if (is_new) circuit_.nodes.push_back({binding.prefix + name.text, name.where});
    return entry->second;
  }

  static Argument resolved(const Argument& argument, const Binding& binding) {
    const auto bound = binding.arguments.find(lower_case(argument.word.text));
    if (bound == binding.arguments.end()) return argument;
    return {bound->second.word, bound->second.is_complement != argument.is_complement};
  }

  Phase phase_of(const Argument& argument, const Word& element) const {
    if (const std::optional<size_t> clock = find_clock(argument.word.text))
      return {*clock, argument.is_complement};
    std::vector<std::string> known;
    for (const Clock& clock : circuit_.clocks) known.push_back(clock.name.text);
    fail_with_hint(
        Code::undefined_clock, argument.word.where,
        fmt::format("{} uses the clock {}, which is not declared", element.text, argument.word.text),
        suggestion(argument.word.text, known));
  }

  static double value_of(const Argument& argument, const Word& element) {
    const double value = number_in(argument.word.text).value_or(0);
    if (value <= 0 || value > 1e12 || argument.is_complement)
      fail(Code::filter_syntax, argument.word.where, "{} needs a value above zero, but has '{}'",
           element.text, argument.word.text);
    return value;
  }

  void add(const Statement& statement, Binding& binding) {
    const Word name{binding.prefix + statement.name.text, statement.name.where};
    if (++elements_ > most_elements)
      fail(Code::limit_exceeded, name.where, "the circuit has more than {} elements", most_elements);
    const char kind = lower_case(statement.name.text)[0];
    std::vector<NodeId> nodes;
    nodes.reserve(statement.nodes.size());
    for (const Word& word : statement.nodes) nodes.push_back(node(word, binding));
    if (kind == 'x') return call(statement, name, nodes, binding);

    const size_t wanted = kind == 'e' ? 4 : 2;
    if (nodes.size() != wanted || (statement.arguments.empty() && kind != 'v'))
      fail(Code::filter_syntax, name.where, "{} needs {} nodes, and then {}", name.text, wanted,
           kind == 's' ? "a clock" : "a value");
    if (nodes[0] == nodes[1])
      fail(Code::filter_syntax, name.where, "{} has both ends on one node", name.text);
    if ((kind == 'e' || kind == 'v') && nodes[1] != ground)
      fail(Code::unsupported_filter, name.where, "the second node of {} must be 0", name.text);
    if (kind == 'v') {
      if (circuit_.input != ground)
        fail(Code::unsupported_filter, name.where, "{} is a second source, and a filter has one input",
             name.text);
      circuit_.input = nodes[0];
      return;
    }
    const Argument argument = resolved(statement.arguments[0], binding);
    if (kind == 's') circuit_.switches.push_back({name, nodes[0], nodes[1], phase_of(argument, name)});
    if (kind == 'c') circuit_.capacitors.push_back({name, nodes[0], nodes[1], value_of(argument, name)});
    if (kind == 'e')
      circuit_.amplifiers.push_back({name, nodes[0], nodes[2], nodes[3], value_of(argument, name)});
  }

  void call(const Statement& statement, const Word& name, const std::vector<NodeId>& nodes,
            const Binding& outer) {
    constexpr int deepest = 32;
    const auto found = definitions_.find(lower_case(statement.subcircuit.text));
    if (found == definitions_.end())
      fail_with_hint(Code::filter_syntax, statement.subcircuit.where,
                     fmt::format("{} calls {}, which is not defined", name.text, statement.subcircuit.text),
                     suggestion(lower_case(statement.subcircuit.text), keys_of(definitions_)));
    const Definition& definition = found->second;
    if (nodes.size() != definition.ports.size() || statement.arguments.size() != definition.parameters.size())
      fail(Code::filter_syntax, name.where, "{} needs {} node(s) and {} argument(s)", name.text,
           definition.ports.size(), definition.parameters.size());
    if (outer.depth == deepest)
      fail(Code::limit_exceeded, name.where, "{} calls itself", statement.subcircuit.text);
    Binding inner{.prefix = name.text + ".", .depth = outer.depth + 1};
    for (size_t i = 0; i < nodes.size(); ++i) inner.nodes[lower_case(definition.ports[i].text)] = nodes[i];
    for (size_t i = 0; i < statement.arguments.size(); ++i)
      inner.arguments[lower_case(definition.parameters[i].text)] = resolved(statement.arguments[i], outer);
    for (const Statement& each : definition.statements) add(each, inner);
  }

  void read_sweep() {
    constexpr int most_points = 100'000;
    const Location where = tokens_.peek().where;
    const double first = tokens_.number("a frequency");
    const double last = tokens_.number("a frequency");
    const bool is_logarithmic = circuit_.is_sweep_logarithmic = tokens_.accept("LOG");
    if (!is_logarithmic) tokens_.expect("LIN");
    const int points = tokens_.count("a number of points", most_points);
    if (first < 0 || last < first || last > 1e12 || (is_logarithmic && first == 0))
      fail(Code::filter_syntax, where, "the sweep must rise, and start above zero if it is LOG");
    circuit_.sweep_hertz.clear();
    for (int i = 0; i < points; ++i) {
      const double share = i / std::max(1.0, points - 1.0);
      circuit_.sweep_hertz.push_back(is_logarithmic ? first * std::pow(last / first, share)
                                                    : std::lerp(first, last, share));
    }
  }

  void read_sampling() {
    const bool is_input = tokens_.accept("INPUT");
    if (!is_input) tokens_.expect("OUTPUT");
    tokens_.expect("HOLD");
    const int periods = tokens_.count("a number of periods", most_periods);
    const std::string text = tokens_.peek().text;
    const bool has_side = text.ends_with('+') || text.ends_with('-');
    const std::optional<double> time = number_in(text.substr(0, text.size() - (has_side ? 1 : 0)));
    if (!time || *time < 0 || *time > periods) tokens_.reject("a time such as 1/2+");
    (is_input ? circuit_.input_hold : circuit_.output_hold) = {periods, *time, text.ends_with('+')};
    tokens_.word("a time");
  }

  void read_output() {
    tokens_.word("a quantity such as VDB");
    tokens_.expect("(");
    const Word name = tokens_.word("a node");
    if (!top_.nodes.contains(lower_case(name.text)))
      fail(Code::floating_node, name.where, "the output, node {}, is not in the circuit", name.text);
    circuit_.output = node(name, top_);
  }

  void read_analysis() {
    const Location where = tokens_.peek().where;
    for (const char* word : {"ANALYZE", "SSS", ";"}) tokens_.expect(word);
    while (!tokens_.accept_end()) {
      if (tokens_.accept("INFREQ")) {
        read_sweep();
        tokens_.expect(";");
      } else if (tokens_.accept("SAMPLE")) {
        read_sampling();
        tokens_.expect(";");
      } else {
        if (tokens_.accept("PRINT") || tokens_.accept("PLOT")) {
          read_output();
        } else if (!tokens_.accept("SET")) {
          tokens_.reject("INFREQ, SET, SAMPLE, PRINT, PLOT or 'END;'");
        }
        tokens_.skip_statement();
      }
    }
    if (circuit_.sweep_hertz.empty() || circuit_.output == ground)
      fail(Code::filter_syntax, where, "the analysis needs an INFREQ, and a PRINT or a PLOT");
  }

  Tokens tokens_;
  Circuit circuit_;
  std::map<std::string, Definition> definitions_;
  Binding top_;
  size_t elements_ = 0;
};

}  // namespace

Circuit read_switcap(const Source& file) { return Reader(file).read(); }

}  // namespace cairo::sc
