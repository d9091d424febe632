// Sizes must come out as the simulator reads them, so ngspice itself is the reference.

#include <regex>

#include "core/netlist/circuit_tree.hpp"
#include "core/text/strings.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// Each resistor's ohms, by path, once for each copy.
using Resistors = std::multimap<std::string, double>;

void expand(const Circuit& circuit, const std::string& path, CircuitTree& tree, Resistors& found) {
  for (const Element& element : circuit.elements) {
    const std::string name = path + lower_case(element.name.substr(0, 2));
    if (element.definition != nullptr) expand(tree.inside(element), name + ".", tree, found);
    for (int copy = 0; element.definition == nullptr && copy < element.copies; ++copy)
      found.emplace(name, element.value);
  }
}

Resistors ours(const std::string& netlist) {
  const Deck deck = deck_of(netlist);
  const Sizes none;
  CircuitTree tree(deck, technology("generic"), none);
  Resistors found;
  expand(elaborate(deck, *deck.find("top"), technology("generic")), "", tree, found);
  return found;
}

Resistors ngspices(const std::string& netlist) {
  const TemporaryFolder folder;
  const std::string bench = "* bench\n" + netlist + "Xt a 0 top\n.control\nlisting e\nquit\n.endc\n.end\n";
  const std::string listing = run_program({"ngspice", "-b", folder.write("bench.spice", bench)}).output;
  const std::regex card(R"(: r\.xt\.(\S+) \S+ \S+ +(\S+)(?: +m= *(\S+))?)");
  Resistors found;
  for (std::sregex_iterator at(listing.begin(), listing.end(), card); at != std::sregex_iterator(); ++at) {
    for (int copy = 0; copy < ((*at)[3].matched ? std::stod((*at)[3]) : 1); ++copy)
      found.emplace((*at)[1], std::stod((*at)[2]));
  }
  return found;
}

/// A definition uses only later names and its own, since ngspice refuses a circle.
class NetlistWriter {
 public:
  explicit NetlistWriter(unsigned seed) : random_(seed) {}

  std::string write() {
    std::string text = ".func twice(x) {2*x}\n";
    for (size_t name = 0; name < names_.size(); ++name)
      text += fmt::format(".param {}={}\n", names_[name], expression(name + 1, 1));
    for (int level = 0; level < levels; ++level) text += cell(level);
    return text;
  }

 private:
  static constexpr int levels = 4;

  /// It is always above zero.
  std::string term(size_t first_name, int depth) {
    if (depth == 0 || random_.chance(20)) {
      if (first_name >= names_.size() || random_.chance(30))
        return random_.pick<std::string>({"1", "2.5", "3", "1.5", "500m"});
      return names_[static_cast<size_t>(
          random_.between(static_cast<int>(first_name), static_cast<int>(names_.size()) - 1))];
    }
    const auto form = random_.pick<std::string>(
        {"{0}+{1}", "({0})*({1})", "({0})/({1})", "(1+nint({0}))", "(1+int({0}))", "max({0},{1})",
         "twice({0})", "(2**min({0},2)**2)", "(3*-2**2+{0})", "(-2**2+5+{0})", "(({0})>2.1?({1}):4)",
         "(1+(({0})>1.1&&({1})<3.1))", "(1+ceil({0})%3)", "sqrt({0})", "pwr(1.5,min({0},3))"});
    const std::string first = term(first_name, depth - 1);
    return fmt::format(fmt::runtime(form), first, term(first_name, depth - 1));
  }
  std::string expression(size_t first_name, int depth) { return "{" + term(first_name, depth) + "}"; }

  std::string cell(int level) {
    std::string header;
    std::string body;
    std::vector<size_t>& declared = declared_.emplace_back();
    for (size_t name = 0; name < names_.size(); ++name) {
      if (random_.chance(50)) continue;
      declared.push_back(name);
      const std::string definition = fmt::format(" {}={}", names_[name], expression(name + 1, 1));
      random_.chance(60) ? header += definition : body += ".param" + definition + "\n";
    }
    body += fmt::format("R1 a b {}\n", expression(0, 2));
    for (int call = 1; level > 0 && call <= 2; ++call) {
      const int called = random_.between(0, level - 1);
      std::vector<std::string> arguments;
      for (const size_t name : declared_[static_cast<size_t>(called)]) {
        if (random_.chance(50)) continue;
        const std::string argument = fmt::format("{}={}", names_[name], expression(name, 1));
        arguments.insert(random_.chance(50) ? arguments.begin() : arguments.end(), argument);
      }
      if (called == 0 && random_.chance(30)) arguments.emplace_back("m=3");
      body += fmt::format("X{} a b c{} {}\n", call, called, joined(arguments, " "));
    }
    if (level == 0 && random_.chance(30)) header += " m=1";
    return fmt::format(".subckt {} a b{}\n{}.ends\n", level + 1 == levels ? "top" : fmt::format("c{}", level),
                       header, body);
  }

  Random random_;
  std::vector<std::string> names_{"pa", "pb", "pc", "pd"};
  std::vector<std::vector<size_t>> declared_;
};

double ohms_in(const std::string& netlist) { return ours(netlist).begin()->second; }

}  // namespace

TEST_CASE("random hierarchies have the sizes of ngspice's expansion") {
  for (int seed = 0; seed < case_count(60); ++seed) {
    const std::string netlist = NetlistWriter(static_cast<unsigned>(seed)).write();
    INFO("seed ", seed, "\n", netlist);
    const Resistors right = ngspices(netlist);
    const Resistors found = ours(netlist);
    REQUIRE(found.size() == right.size());
    for (auto a = found.begin(), b = right.begin(); a != found.end(); ++a, ++b) {
      CHECK(a->first == b->first);
      CHECK(a->second == doctest::Approx(b->second).epsilon(1e-9));
    }
  }
}

TEST_CASE("where simulators differ, the file's own decides") {
  const std::string calls =
      ".param w=2\n.subckt leaf a b\nR1 a b {w}\n.ends\n.subckt top a b\n.param w=6\nX1 a b leaf\n.ends\n";
  CHECK(ohms_in(calls) == 6);
  CHECK(ohms_in(calls + ".backanno\n") == 2);
  const std::string powers = ".subckt top a b\nR1 a b {2**3**2+nint(2.5)}\n.ends\n";
  CHECK(ohms_in(powers) == 66);
  CHECK(ohms_in(powers + ".backanno\n") == 515);
  const std::string shadowed = ".param w=2\n.subckt top a b w=5\nR1 a b {w}\n.ends\n";
  CHECK(ohms_in(shadowed + ".option parhier=local\n") == 5);
  CHECK(ohms_in(shadowed + ".option parhier=global\n") == 2);
}

TEST_CASE("a library section overrides the parameters before it") {
  const TemporaryFolder folder;
  const std::string library =
      folder.write("sizes.lib", ".lib small\n.param w=1\n.endl\n.lib large\n.param w=8\n.endl\n");
  const std::string cell = ".subckt top a b\nR1 a b {w}\n.ends\n";
  CHECK(ohms_in(".param w=2\n.lib " + library + " large\n" + cell) == 8);
  CHECK(ohms_in(".lib " + library + " large\n.param w=2\n" + cell) == 2);
}

TEST_CASE("wires between ports join the caller's nets, and each port keeps its pin") {
  const std::string netlist =
      ".subckt tie low vss\nR0 low vss 0\nM1 vss vss vss vss nmos w=1u l=1u\n.ends\n"
      ".subckt top a y spare vss\nX1 spare vss tie\nV1 a g dc 0\nM1 y g spare vss nmos w=1u l=1u\n.ends\n";
  const Files files = Design({{"n.spice", netlist}, {}, {"sky130"}}).evaluate().layout_files({.lef = true});
  CHECK_CONTAINS(files.at("top.lvs.spice"), ".subckt top a y spare vss\nRtie_spare spare vss 0\n");
  CHECK_CONTAINS(files.at("top.lvs.spice"), " y a vss vss ");
  CHECK_CONTAINS(files.at("top.lef"), "PIN spare");
  CHECK(realize_symbolic({"s.json", files.at("top.symbolic.json")}).at("top.gds") == files.at("top.gds"));
}

TEST_CASE("sizes that are legal only in metres are read so, with a warning") {
  const auto design = [](const std::string& second) {
    return design_of(
        ".subckt top d g\nXM1 d g vss vss sky130_fd_pr__nfet_01v8 w=2u l=150n\n"
        "XM2 d g vss vss sky130_fd_pr__nfet_01v8 " +
            second + "\n.ends\n",
        "module top { transistor(M1) transistor(M2) }");
  };
  const Result result = design("w=1u l=1u").evaluate();
  CHECK(result.transistor("M1").w_um == 2);
  CHECK_CONTAINS(result.warnings(), "[unit_assumed]");
  CHECK_CONTAINS(result.warnings(), "'vss' is not a port");
  CHECK_CONTAINS(error_of([&] { design("w=1 l=1").evaluate(); }), "[bad_size]");
}
