#include "interpreter/draft/draft_module.hpp"

#include <algorithm>
#include <utility>

namespace cairo {
namespace {

struct Candidate {
  std::vector<Block> blocks;
  Arrangement arrangement;
  double estimate_um2 = 0;
  double wire_um = 0;
};

/// How much searching a circuit of some size gets. Routing a trial costs far more than in proportion.
struct Effort {
  uint64_t seeds;
  size_t finalists;
  std::vector<ShapeGoal> goals;
};

Effort effort_for(size_t elements) {
  const auto aspect = [](double ratio) { return ShapeGoal{ShapeGoal::Kind::aspect, ratio}; };
  if (elements <= 24) return {5, 10, {{}, aspect(0.55), aspect(1), aspect(1.8)}};
  if (elements <= 60) return {2, 4, {{}, aspect(1)}};
  return {1, elements <= 200 ? 2U : 1U, {aspect(1)}};
}

std::vector<Block> drawable_blocks(const NetGraph& graph, const Symmetry& symmetry,
                                   const InstanceForms& instances, const ModulePrinter& printer,
                                   const Trials& trials, size_t stack_size) {
  for (std::vector<bool> apart(graph.circuit().elements.size());;) {
    std::vector<Block> blocks = group_elements(graph, symmetry, instances, stack_size, apart);
    trials.measure_forms(blocks, printer, graph, symmetry.nets);
    bool is_drawable = true;
    for (const Block& block : blocks) {
      if (!block.forms.empty()) continue;
      is_drawable = false;
      for (const size_t element : drawn_by(block, {})) apart[element] = true;
    }
    if (is_drawable) return blocks;
  }
}

/// A capacitor's top plate has its strap below, so it is turned over if that net's other devices lie higher.
void turn_capacitors(std::vector<Block>& blocks, const std::vector<Box>& boxes, const NetGraph& graph) {
  const auto height_of = [&](NetId net, size_t except) {
    if (net == graph.ground() || net == graph.power())
      return net == graph.ground() ? -largest_length : largest_length;
    Interval span = Box::none().y;
    for (size_t i = 0; i < blocks.size(); ++i) {
      const auto is_on_it = [&](size_t element) {
        return std::ranges::count(graph.element(element).nets, net) > 0;
      };
      if (i != except && std::ranges::any_of(drawn_by(blocks[i], {}), is_on_it)) span = span.hull(boxes[i].y);
    }
    return span.low > span.high ? boxes[except].y.centre() : span.centre();
  };
  for (size_t i = 0; i < blocks.size(); ++i) {
    const Element& element = graph.element(blocks[i].elements[0]);
    if (element.kind == DeviceKind::capacitor)
      blocks[i].is_flipped =
          height_of(element.nets[pin::top_plate], i) > height_of(element.nets[pin::bottom_plate], i);
  }
}

}  // namespace

DraftedModule draft_module(const NetGraph& graph, const Symmetry& symmetry, const InstanceForms& instances,
                           const ModulePrinter& printer, const Trials& trials) {
  const Technology& tech = *trials.inputs.tech;
  const Effort effort = effort_for(graph.circuit().elements.size());
  std::vector<Candidate> candidates;
  std::optional<Estimator> yardstick;
  std::vector<Block> first_blocks;
  size_t last_count = 0;
  for (const size_t stack_size : {1U, 3U, 8U}) {
    const size_t count = group_elements(graph, symmetry, instances, stack_size,
                                        std::vector<bool>(graph.circuit().elements.size()))
                             .size();
    if (std::exchange(last_count, count) == count) continue;
    const std::vector<Block> blocks =
        drawable_blocks(graph, symmetry, instances, printer, trials, stack_size);
    if (!yardstick) yardstick.emplace(graph, first_blocks = blocks, tech);
    for (uint64_t seed = 0; seed < effort.seeds; ++seed) {
      const Annealed annealed = anneal(graph, blocks, tech, seed);
      Candidate& candidate =
          candidates.emplace_back(Candidate{blocks, annealed.arrangement, annealed.cost_um2, annealed.wire_um});
      turn_capacitors(candidate.blocks, annealed.boxes, graph);
    }
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::estimate_um2);

  // If none can be routed, the first still shows the user where the trouble is.
  DraftedModule best{printer.module(candidates[0].blocks, candidates[0].arrangement, symmetry.nets),
                     symmetry.nets};
  double least = std::numeric_limits<double>::infinity();
  std::set<std::string> tried;
  for (const Candidate& candidate : candidates) {
    DraftedModule drafted{printer.module(candidate.blocks, candidate.arrangement, symmetry.nets),
                          symmetry.nets};
    if ((tried.size() >= effort.finalists && std::isfinite(least)) || tried.size() > 2 * effort.finalists)
      break;
    if (!tried.insert(drafted.text).second) continue;
    std::optional<Trials::Outcome> outcome = trials.lay_out(drafted.text, effort.goals);
    if (outcome && !outcome->unmirrored.empty()) {
      std::erase_if(drafted.symmetric, [&](const NetPair& pair) {
        return outcome->unmirrored.contains(printer.statement(pair));
      });
      drafted.text = printer.module(candidate.blocks, candidate.arrangement, drafted.symmetric);
      outcome = trials.lay_out(drafted.text, effort.goals);
    }
    if (!outcome) continue;
    constexpr double for_a_lost_symmetry = 1.15;
    // The estimate of wire still counts, since it alone knows that transistors belong near their rails.
 const double cost = yardstick->cost_um2(outcome->area_um2, candidate.wire_um + outcome->wire_um / 4) *
                        std::pow(for_a_lost_symmetry, symmetry.nets.size() - drafted.symmetric.size());
    if (cost >= least) continue;
    least = cost;
    best = std::move(drafted);
  }
  return best;
}

}  // namespace cairo
