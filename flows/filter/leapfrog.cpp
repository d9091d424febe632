#include "flows/filter/leapfrog.hpp"

#include <cmath>

namespace cairo::sc {
namespace {

using Kind = Leapfrog::Branch::Kind;

constexpr double assumed_gain = 10'000;

/// Builds the state equations E·dx/dt = A·x + b·u, in which E is the unswitched capacitors and A the switched
/// ones.
class Equations {
 public:
  Equations(Leapfrog& graph, std::vector<double> signs) : graph_(graph), signs_(std::move(signs)) {}

  void store(size_t to, size_t from, double value) {
    if (value != 0)
      graph_.branches.push_back(
          {Kind::unswitched, index(to), index(from), signs_[to] * signs_[from] * value});
  }
  void feed(size_t to, std::optional<size_t> from, double value) {
    const double gain = signs_[to] * (from ? signs_[*from] : -1) * value;
    if (value != 0)
      graph_.branches.push_back({gain < 0 ? Kind::inverting : Kind::non_inverting, index(to),
                                 from ? index(*from) : Leapfrog::input, std::abs(gain)});
  }

 private:
  static int index(size_t state) { return static_cast<int>(state); }
  Leapfrog& graph_;
  std::vector<double> signs_;
};

}  // namespace

Leapfrog leapfrog_of(const Ladder& ladder, double clock_hertz, double width, double centre) {
  const size_t order = ladder.elements.size();
  const size_t states = centre > 0 ? 2 * order : order;
  Leapfrog graph{.clock_hertz = clock_hertz, .output = static_cast<int>(order) - 1};
  // An unswitched capacitor can only invert, so every other shunt voltage changes its sign. Neighbours take
  // turns, which gives each loop of two integrators the one period of delay that makes it lossless.
  std::vector<double> signs;
  for (size_t state = 0; state < states; ++state) {
    signs.push_back(state % order % 4 < 2 ? 1 : -1);
    graph.is_late.push_back((state % order % 2 == 1) != (state >= order));
  }
  Equations equations(graph, signs);
  const auto bridge = [&](size_t inductor) {
    return inductor % 2 == 1 && inductor / 2 < ladder.bridges.size() ? ladder.bridges[inductor / 2] : 0;
  };
  for (size_t i = 0; i < order; ++i) {
    const double before = i > 0 ? bridge(i - 1) : 0;
    const double after = bridge(i + 1);
    const double own = (ladder.elements[i] + before + after) / width;
    double loss = i == 0 ? 1 / ladder.source_ohms : 0;
    if (i + 1 == order) loss += i % 2 == 0 ? 1 / ladder.load_ohms : ladder.load_ohms;
    // A damping branch acts on the new value and not on the mean, as if half of it were added to the
    // integrator.
    equations.store(i, i, std::max(own - loss / 2, own / 10));
    equations.feed(i, i, -loss);
    if (i == 0) equations.feed(i, std::nullopt, 2 / ladder.source_ohms);
    if (i > 0) equations.feed(i, i - 1, 1);
    if (i + 1 < order) equations.feed(i, i + 1, -1);
    for (const auto& [other, shared] : {std::pair{i - 2, before}, {i + 2, after}}) {
      if (shared == 0) continue;
      equations.store(i, other, -shared / width);
      if (centre > 0) equations.feed(i, order + other, centre * shared / width);
    }
    if (centre == 0) continue;
    equations.feed(i, order + i, -centre * own);
    equations.store(order + i, order + i, 1);
    equations.feed(order + i, i, centre);
  }
  return graph;
}

std::string Leapfrog::deck(double from_hertz, double to_hertz) const {
  std::string text = fmt::format(
      "TITLE: Leapfrog filter of order {};\nTIMING;\n  PERIOD {:.12E};\n  CLOCK PH 1 (0 1/2);\nEND;\n"
      "/* The top plate is on SUM during KS, and the bottom plate on DRV during KD. */\n"
      "SUBCKT (SUM DRV) BRANCH (K:KS K:KD P:VAL);\n  C (TOP BOT) VAL;\n  S1 (TOP SUM) KS;  S2 (TOP 0) #KS;\n"
      "  S3 (BOT DRV) KD;  S4 (BOT 0) #KD;\nEND;\nCIRCUIT;\n  VIN (IN 0);\n",
      is_late.size(), 1 / clock_hertz);
  for (size_t i = 1; i <= is_late.size(); ++i)
    text += fmt::format("  E{0} (OUT{0} 0 0 SUM{0}) {1};\n", i, assumed_gain);
  for (size_t i = 0; i < branches.size(); ++i) {
    const Branch& branch = branches[i];
    const std::string nodes = fmt::format(
        "(SUM{} {})", branch.to + 1, branch.from == input ? "IN" : fmt::format("OUT{}", branch.from + 1));
    const bool late = is_late[static_cast<size_t>(branch.to)];
    text += branch.kind == Kind::unswitched
                ? fmt::format("  C{} {} {:.9g};\n", i + 1, nodes, branch.units)
                : fmt::format("  X{} {} BRANCH ({} {} {:.9g});\n", i + 1, nodes, late ? "#PH" : "PH",
                              late == (branch.kind == Kind::inverting) ? "#PH" : "PH", branch.units);
  }
  return text + fmt::format(
                    "END;\nANALYZE SSS;\n  INFREQ {:.9g} {:.9g} LIN 401;\n  SET VIN AC 1.0 0.0;\n  SAMPLE "
                    "INPUT HOLD 1 0+;\n"
                    "  SAMPLE OUTPUT HOLD 1 1-;\n  PRINT VDB(OUT{});\nEND;\nEND;\n",
                    from_hertz, to_hertz, output + 1);
}

Circuit Leapfrog::circuit() const { return read_switcap(make_source("(leapfrog)", deck(0, 1))); }

}  // namespace cairo::sc
