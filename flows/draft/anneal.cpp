// Simulated annealing over slicing trees (Wong and Liu 1986), on the tree itself in place of its Polish
// expression, so that one move can carry a whole subtree elsewhere.
#include <algorithm>
#include <span>

#include "core/numeric/random.hpp"
#include "flows/draft/arrangement.hpp"

namespace cairo {
namespace {

constexpr size_t none = Arrangement::none;

/// Moves in a run: so many for each ordered pair of blocks, but no more than makes this many block estimates,
/// which take a few seconds. The work is counted, not timed, so that the result is the same on every machine.
constexpr size_t moves_per_pair = 150;
constexpr size_t most_block_estimates = 3'000'000;
/// The first temperature, as a share of the cost, over the root of the number of blocks: one move changes
/// less of a larger layout.
constexpr double first_temperature = 0.2;
/// A run with more blocks than this is too short to recover from a hot start, so it starts cooler in
/// proportion.
constexpr double most_blocks_for_a_hot_start = 100;
/// The last temperature over the first.
constexpr double total_cooling = 0.005;
/// Random moves for each block, when the neighbours of a finished arrangement are listed.
constexpr size_t neighbours_per_block = 40;

/// Each entry is equally likely. A move that does not suit the node drawn becomes a regraft.
enum class Move { exchange, regraft, vary, vary_and_regraft_or_flip, vary_and_regraft_or_turn };
constexpr std::array move_mix{Move::exchange,
                              Move::exchange,
                              Move::exchange,
                              Move::regraft,
                              Move::regraft,
                              Move::regraft,
                              Move::regraft,
                              Move::vary,
                              Move::vary_and_regraft_or_flip,
                              Move::vary_and_regraft_or_turn};

void put_in_place_of(Arrangement& tree, size_t old, size_t parent, size_t node) {
  tree.nodes[node].parent = parent;
  (parent == none ? tree.root : *std::ranges::find(tree.nodes[parent].children, old)) = node;
}

size_t join(Arrangement& tree, size_t a, size_t b, Axis axis) {
  tree.nodes.push_back({{a, b}, none, axis});
  return tree.nodes[a].parent = tree.nodes[b].parent = tree.nodes.size() - 1;
}

/// Halves the list again and again. The cuts all go one way, or alternate.
size_t join_all(Arrangement& tree, std::span<const size_t> leaves, Axis axis, bool alternates) {
  if (leaves.size() == 1) return leaves[0];
  const Axis next = alternates ? other(axis) : axis;
  const size_t a = join_all(tree, leaves.first(leaves.size() / 2), next, alternates);
  return join(tree, a, join_all(tree, leaves.subspan(leaves.size() / 2), next, alternates), axis);
}

/// What needs the axis in a column, and the rest beside it in order of their distance in the circuit.
Arrangement first_arrangement(const NetGraph& graph, const std::vector<Block>& blocks) {
  const size_t count = graph.circuit().elements.size();
  std::vector<size_t> rank(count, count);
  for (size_t start = 0, next = 0; start < count; ++start) {
    if (rank[start] < count) continue;
    for (const size_t element : graph.neighbourhood(start)) rank[element] = next++;
  }
  std::array<std::vector<size_t>, 2> leaves;
  for (size_t i = 0; i < blocks.size(); ++i)
    leaves.at(blocks[i].variants[0].role == SymmetryRole::free ? 1 : 0).push_back(i);
  Arrangement tree{std::vector<Arrangement::Node>(blocks.size())};
  std::vector<size_t> parts;
  for (const bool is_free : {false, true}) {
    std::vector<size_t>& own = leaves.at(is_free ? 1 : 0);
    std::ranges::sort(own, {},
                      [&](size_t i) { return std::pair(blocks[i].is_flipped, rank[blocks[i].elements[0]]); });
    if (!own.empty()) parts.push_back(join_all(tree, own, Axis::y, is_free));
  }
  tree.root = join_all(tree, parts, Axis::x, false);
  return tree;
}

bool holds(const Arrangement& tree, size_t ancestor, size_t node) {
  while (node != none && node != ancestor) node = tree.nodes[node].parent;
  return node == ancestor;
}

bool exchange(Arrangement& tree, size_t a, size_t b) {
  if (holds(tree, a, b) || holds(tree, b, a)) return false;
  const size_t parent_of_a = tree.nodes[a].parent;
  const size_t parent_of_b = tree.nodes[b].parent;
  if (parent_of_a == parent_of_b) {
    std::ranges::reverse(tree.nodes[parent_of_a].children);
  } else {
    put_in_place_of(tree, a, parent_of_a, b);
    put_in_place_of(tree, b, parent_of_b, a);
  }
  return true;
}

/// Takes `moved` out, with its parent, and puts it on one side of `target`.
bool regraft(Arrangement& tree, size_t moved, size_t target, Side side) {
  const size_t joint = tree.nodes[moved].parent;
  if (joint == none || target == joint || holds(tree, moved, target)) return false;
  const std::array<size_t, 2> children = tree.nodes[joint].children;
  put_in_place_of(tree, joint, tree.nodes[joint].parent, children[children[0] == moved ? 1 : 0]);
  put_in_place_of(tree, target, tree.nodes[target].parent, joint);
  tree.nodes[joint].children = is_high(side) ? std::array{target, moved} : std::array{moved, target};
  tree.nodes[joint].axis = axis_of(side);
  tree.nodes[target].parent = joint;
  return true;
}

bool change(Arrangement& tree, const std::vector<Block>& blocks, SeededRandom& random) {
  const size_t a = random.below(tree.nodes.size());
  const size_t b = random.below(tree.nodes.size());
  Arrangement::Node& node = tree.nodes[a];
  const Move move = move_mix.at(random.below(move_mix.size()));
  if (move == Move::exchange) return exchange(tree, a, b);
  if (node.is_leaf() && move != Move::regraft && blocks[a].variants.size() > 1) {
    node.variant = (node.variant + 1) % blocks[a].variants.size();
    // Twins seldom suit the place that the pair had.
    if (move != Move::vary) regraft(tree, a, b, all_sides.at(random.below(all_sides.size())));
    return true;
  }
  if (move == Move::regraft || move == Move::vary || node.is_leaf())
    return regraft(tree, a, b, all_sides.at(random.below(all_sides.size())));
  if (move == Move::vary_and_regraft_or_flip) return exchange(tree, node.children[0], node.children[1]);
  node.axis = other(node.axis);
  return true;
}

Annealed judged(Estimator& estimator, const std::vector<Block>& blocks, const Arrangement& arrangement) {
  Annealed result{arrangement, estimator.cost_um2(arrangement), estimator.last_wire_um(), estimator.boxes()};
  result.arrangement.pin_side.reset();
  if (!estimator.is_off_centre(arrangement)) return result;
  Box cell = Box::none();
  for (const Box& box : result.boxes) cell = cell.hull(box);
  const auto first_pair = std::ranges::find_if(
      blocks, [](const Block& block) { return block.variants[0].role != SymmetryRole::free; });
  const bool is_high_up =
      result.boxes[static_cast<size_t>(first_pair - blocks.begin())].y.centre() > cell.y.centre();
  result.arrangement.pin_side = is_high_up ? Side::north : Side::south;
  return result;
}

}  // namespace

Annealed anneal(const NetGraph& graph, const std::vector<Block>& blocks, const Technology& tech,
                uint64_t seed) {
  const size_t count = blocks.size();
  const size_t moves = std::min(moves_per_pair * count * (count - 1), most_block_estimates / count);
  const double hot = first_temperature / std::sqrt(count) *
                     std::min(1.0, most_blocks_for_a_hot_start / static_cast<double>(count));
  const double cooling = std::pow(total_cooling, 1 / static_cast<double>(std::max<size_t>(1, moves)));

  SeededRandom random(seed);
  Estimator estimator(graph, blocks, tech);
  Arrangement current = first_arrangement(graph, blocks);
  double cost = estimator.cost_um2(current);
  Annealed best{current, cost};
  Arrangement next;
  double temperature = hot;
  for (size_t move = 0; move < moves; ++move, temperature *= cooling) {
    next = current;
    if (!change(next, blocks, random)) continue;
    const double next_cost = estimator.cost_um2(next);
    if (next_cost > cost * (1 - temperature * std::log(1 - random.fraction()))) continue;
    std::swap(current, next);
    cost = next_cost;
    if (cost < best.cost_um2) best = {current, cost};
  }
  return judged(estimator, blocks, best.arrangement);
}

std::vector<Annealed> neighbours(const NetGraph& graph, const std::vector<Block>& blocks,
                                 const Technology& tech, const Arrangement& arrangement) {
  SeededRandom random(0);
  Estimator estimator(graph, blocks, tech);
  std::vector<Annealed> found;
  for (size_t move = 0; move < neighbours_per_block * blocks.size(); ++move) {
    Arrangement next = arrangement;
    if (change(next, blocks, random) && std::isfinite(estimator.cost_um2(next)))
      found.push_back(judged(estimator, blocks, next));
  }
  std::ranges::stable_sort(found, {}, &Annealed::cost_um2);
  return found;
}

}  // namespace cairo
