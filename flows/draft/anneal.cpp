// Simulated annealing over slicing trees (Wong and Liu 1986), on the tree itself in place of its Polish
// expression, so that one move can carry a whole subtree elsewhere.
#include <algorithm>
#include <span>

#include "core/numeric/random.hpp"
#include "flows/draft/arrangement.hpp"

namespace cairo {
namespace {

constexpr size_t none = Arrangement::none;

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
    leaves.at(blocks[i].forms[0].stance == Stance::free ? 1 : 0).push_back(i);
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
  const size_t move = random.below(10);
  if (move < 3) return exchange(tree, a, b);
  if (node.is_leaf() && move >= 7 && blocks[a].forms.size() > 1) {
    node.form = (node.form + 1) % blocks[a].forms.size();
    // Twins seldom suit the place that the pair had.
    if (move > 7) regraft(tree, a, b, all_sides.at(random.below(4)));
    return true;
  }
  if (move < 8 || node.is_leaf()) return regraft(tree, a, b, all_sides.at(random.below(4)));
  if (move == 8) return exchange(tree, node.children[0], node.children[1]);
  node.axis = other(node.axis);
  return true;
}

Annealed judged(Estimator& estimator, const std::vector<Block>& blocks, const Arrangement& arrangement) {
  Annealed result{arrangement, estimator.cost_um2(arrangement), estimator.last_wire_um(), estimator.boxes()};
  result.arrangement.pin_side.reset();
  if (!estimator.is_off_centre(arrangement)) return result;
  Box cell = Box::none();
  for (const Box& box : result.boxes) cell = cell.hull(box);
  const auto first_pair =
      std::ranges::find_if(blocks, [](const Block& block) { return block.forms[0].stance != Stance::free; });
  const bool is_high_up =
      result.boxes[static_cast<size_t>(first_pair - blocks.begin())].y.centre() > cell.y.centre();
  result.arrangement.pin_side = is_high_up ? Side::north : Side::south;
  return result;
}

}  // namespace

Annealed anneal(const NetGraph& graph, const std::vector<Block>& blocks, const Technology& tech,
                uint64_t seed) {
  // The work is counted, not timed, so that the result is the same on every machine.
  const size_t count = blocks.size();
  const size_t moves = std::min(150 * count * (count - 1), 3'000'000 / count);
  const double hot = 0.2 / std::sqrt(count) * std::min(1.0, 100.0 / static_cast<double>(count));
  const double cooling = std::pow(0.005, 1 / static_cast<double>(std::max<size_t>(1, moves)));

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
  for (size_t move = 0; move < 40 * blocks.size(); ++move) {
    Arrangement next = arrangement;
    if (change(next, blocks, random) && std::isfinite(estimator.cost_um2(next)))
      found.push_back(judged(estimator, blocks, next));
  }
  std::ranges::stable_sort(found, {}, &Annealed::cost_um2);
  return found;
}

}  // namespace cairo
