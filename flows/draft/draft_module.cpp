#include "flows/draft/draft_module.hpp"

#include <algorithm>
#include <utility>

#include "core/technology/device_class.hpp"

namespace cairo {
namespace {

struct Candidate {
  std::vector<Block> blocks;
  Annealed annealed;
};

/// How much searching a circuit of some size gets. Routing a trial costs far more than in proportion.
struct Effort {
  uint64_t seeds;      ///< Runs of the annealer for each size of stack.
  size_t finalists;    ///< The best of those, which are placed and routed.
  size_t refinements;  ///< Further trials, one move away from the leader.
  std::vector<ShapeGoal> goals;
};

Effort effort_for(size_t elements) {
  const auto aspect = [](double ratio) { return ShapeGoal{ShapeGoal::Kind::aspect, ratio}; };
  if (elements <= 24) return {8, 12, 24, {{}, aspect(0.55), aspect(1), aspect(1.8)}};
  if (elements <= 60) return {2, 4, 4, {{}, aspect(1)}};
  return {1, elements <= 200 ? 2U : 1U, 0, {{}, aspect(1)}};
}

std::vector<Block> drawable_blocks(const NetGraph& graph, const Symmetry& symmetry,
                                   const InstanceVariants& instances, const ModulePrinter& printer,
                                   const Trials& trials, size_t stack_size) {
  for (std::vector<bool> apart(graph.circuit().elements.size());;) {
    std::vector<Block> blocks = group_elements(graph, symmetry, instances, stack_size, apart);
    trials.measure_variants(blocks, printer, graph, symmetry.nets);
    bool is_drawable = true;
    for (const Block& block : blocks) {
      if (!block.variants.empty()) continue;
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
    if (element.kind == DeviceKind::capacitor && blocks[i].elements.size() == 1)
      blocks[i].is_flipped =
          height_of(element.nets[pin::top_plate], i) > height_of(element.nets[pin::bottom_plate], i);
  }
}

/// Lays candidates out, and keeps the best.
class TrialRanking {
 public:
  TrialRanking(const Symmetry& symmetry, const ModulePrinter& printer, const Trials& trials,
               const Effort& effort, const Estimator& estimator)
      : symmetry_(symmetry), printer_(printer), trials_(trials), effort_(effort), estimator_(estimator) {}

  size_t entries() const { return entered_.size(); }
  bool has_a_routed_one() const { return std::isfinite(least_); }
  const Candidate& leader() const { return leader_; }
  const DraftedModule& best() const { return best_; }

  /// Returns whether it takes the lead.
  bool enter(const Candidate& candidate) {
    const auto print = [&](const std::vector<NetPair>& nets) {
      return printer_.module(candidate.blocks, candidate.annealed.arrangement, nets);
    };
    DraftedModule drafted{print(symmetry_.nets), symmetry_.nets};
    if (!entered_.insert(drafted.text).second) return false;
    // If none can be routed, the first still shows the user where the trouble is.
    if (best_.text.empty()) best_ = drafted;
    std::optional<Trials::Outcome> outcome = trials_.lay_out(drafted.text, effort_.goals);
    if (outcome && !outcome->unmirrored.empty()) {
      std::erase_if(drafted.symmetric, [&](const NetPair& pair) {
        return outcome->unmirrored.contains(printer_.statement(pair));
      });
      drafted.text = print(drafted.symmetric);
      outcome = trials_.lay_out(drafted.text, effort_.goals);
    }
    if (!outcome) return false;
    // Factors on the cost: a symmetric pair that was given up, and each unit of relative imbalance.
    constexpr double for_a_lost_symmetry = 1.15;
    constexpr double imbalance_weight = 2;
    constexpr double routed_wire_weight = 0.25;
    // The estimate of wire still counts, since it alone knows that transistors belong near their rails.
    const double cost = estimator_.cost_um2(outcome->area_um2, candidate.annealed.wire_um +
                                                                   routed_wire_weight * outcome->wire_um) *
                        (1 + imbalance_weight * outcome->imbalance) *
                        std::pow(for_a_lost_symmetry, symmetry_.nets.size() - drafted.symmetric.size());
    if (cost >= least_) return false;
    least_ = cost;
    leader_ = candidate;
    best_ = std::move(drafted);
    return true;
  }

 private:
  const Symmetry& symmetry_;
  const ModulePrinter& printer_;
  const Trials& trials_;
  const Effort& effort_;
  const Estimator& estimator_;
  std::set<std::string> entered_;
  double least_ = std::numeric_limits<double>::infinity();
  Candidate leader_;
  DraftedModule best_;
};

/// Wider gaps do nothing for wires that are crowded inside one block.
void make_room(TrialRanking& ranking, Candidate candidate) {
  for (size_t step = 0; !ranking.has_a_routed_one(); ++step) {
    bool has_changed = false;
    for (Block& block : candidate.blocks) {
      if (step >= block.roomier_options.size()) continue;
      for (Variant& variant : block.variants) variant.options = block.roomier_options[step];
      has_changed = true;
    }
    if (!has_changed) return;
    ranking.enter(candidate);
  }
}

/// What routing adds is hard to foresee, so the leader's near relatives get a trial too.
void refine(TrialRanking& ranking, const NetGraph& graph, const Technology& tech, size_t trials) {
  const size_t last = ranking.entries() + trials;
  for (bool has_improved = trials > 0 && ranking.has_a_routed_one(); has_improved;) {
    has_improved = false;
    for (size_t i = 0; i < ranking.leader().blocks.size() && ranking.entries() < last; ++i) {
      Candidate turned = ranking.leader();
      const Element& first = graph.element(turned.blocks[i].elements[0]);
      if (first.kind == DeviceKind::mos || first.kind == DeviceKind::cell ||
          first.type->device_class->stays_upright)
        continue;
      turned.blocks[i].is_flipped = !turned.blocks[i].is_flipped;
      ranking.enter(turned);
    }
    const Candidate leader = ranking.leader();
    for (const Annealed& neighbour : neighbours(graph, leader.blocks, tech, leader.annealed.arrangement)) {
      if (ranking.entries() >= last || (has_improved = ranking.enter({leader.blocks, neighbour}))) break;
    }
  }
}

}  // namespace

DraftedModule draft_module(const NetGraph& graph, const Symmetry& symmetry, const InstanceVariants& instances,
                           const ModulePrinter& printer, const Trials& trials) {
  const Technology& tech = *trials.inputs.tech;
  const Effort effort = effort_for(graph.circuit().elements.size());
  std::vector<Candidate> candidates;
  size_t last_count = 0;
  for (const size_t stack_size : {1U, 3U, 8U}) {
    const size_t count = group_elements(graph, symmetry, instances, stack_size,
                                        std::vector<bool>(graph.circuit().elements.size()))
                             .size();
    if (std::exchange(last_count, count) == count) continue;
    const std::vector<Block> blocks =
        drawable_blocks(graph, symmetry, instances, printer, trials, stack_size);
    for (uint64_t seed = 0; seed < effort.seeds; ++seed) {
      Candidate& candidate = candidates.emplace_back(Candidate{blocks, anneal(graph, blocks, tech, seed)});
      turn_capacitors(candidate.blocks, candidate.annealed.boxes, graph);
    }
  }
  const std::vector<Block> unstacked = candidates[0].blocks;
  const Estimator estimator(graph, unstacked, tech);
  std::ranges::stable_sort(candidates, {},
                           [](const Candidate& candidate) { return candidate.annealed.cost_um2; });

  TrialRanking ranking(symmetry, printer, trials, effort, estimator);
  for (const Candidate& candidate : candidates) {
    if (ranking.entries() < (ranking.has_a_routed_one() ? 1 : 2) * effort.finalists) ranking.enter(candidate);
  }
  make_room(ranking, candidates[0]);
  refine(ranking, graph, tech, effort.refinements);
  return ranking.best();
}

}  // namespace cairo
