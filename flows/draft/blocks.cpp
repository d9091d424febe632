#include "flows/draft/blocks.hpp"

#include <algorithm>
#include <set>

#include "core/technology/device_class.hpp"
#include "core/text/strings.hpp"
#include "flows/draft/banks.hpp"
#include "flows/draft/print.hpp"
#include "generators/capacitor/capacitor.hpp"

namespace cairo {
namespace {

using Kind = MatchedPair::Kind;

class Grouper {
 public:
  Grouper(const NetGraph& graph, const Symmetry& symmetry, const InstanceVariants& instances,
          const std::vector<bool>& apart)
      : graph_(graph), symmetry_(symmetry), instances_(instances), apart_(apart), is_taken_(apart.size()) {}

  std::vector<Block> group(size_t stack_size) {
    add_logic_rows();
    add_resistor_banks();
    add_stacked_capacitors();
    for (const TerminalId plate : {pin::top_plate, pin::bottom_plate}) add_capacitor_arrays(plate);
    add_matched_units();
    for (const MatchedPair& pair : symmetry_.devices) {
      if (is_free(pair.left) && is_free(pair.right)) add_pair(pair);
    }
    add_mirrors();
    add_cascodes();
    add_dividers();
    for (size_t index = 0; index < is_taken_.size(); ++index) {
      if (is_taken_[index]) continue;
      add({.name = feeds_a_pair(index) ? "tail" : "",
           .elements = {index},
           .variants = {alone(index, role_of({index}))}});
    }
    stack_small_transistors(stack_size);
    return std::move(blocks_);
  }

 private:
  const Element& element(size_t index) const { return graph_.element(index); }
  NetId net(size_t index, TerminalId terminal) const { return graph_.net(index, terminal); }
  std::string quoted(size_t index, TerminalId terminal) const {
    return "'" + graph_.circuit().net_name(net(index, terminal)) + "'";
  }
  std::string polarity(size_t index) const { return element(index).type->mos.p_channel ? "p" : "n"; }
  bool is_free(size_t index) const { return !is_taken_[index] && !apart_[index]; }
  bool is_a_dummy(size_t index) const { return net(index, pin::drain) == net(index, pin::source); }
  bool is_a_diode(size_t index) const { return net(index, pin::drain) == net(index, pin::gate); }

  /// Otherwise it is a switch, whose matching matters little: its gate is short or also drives the other
  /// polarity.
  bool is_a_current_source(size_t index) const {
    if (graph_.is_supply(net(index, pin::gate))) return false;
    bool is_logic = 2 * element(index).length < 3 * element(index).type->min_length;
    for (const NetGraph::Contact& other : graph_.contacts(net(index, pin::gate))) {
      if (!graph_.is_mos(other.element) || other.terminal != pin::gate || is_a_dummy(other.element)) continue;
      if (is_a_diode(other.element)) return true;
      is_logic = is_logic || polarity(other.element) != polarity(index);
    }
    return !is_logic;
  }

  bool feeds_a_pair(size_t index) const {
    return graph_.is_mos(index) && !is_a_dummy(index) &&
           std::ranges::any_of(symmetry_.devices, [&](const MatchedPair& pair) {
             return pair.is_on_the_axis && pair.kind == Kind::differential &&
                    net(pair.left, pin::source) == net(index, pin::drain);
           });
  }

  SymmetryRole role_of(const std::vector<size_t>& members) const {
    const auto needs_the_axis = [&](size_t index) {
      return (members.size() <= 2 && feeds_a_pair(index)) ||
             std::ranges::any_of(symmetry_.devices, [&](const MatchedPair& pair) {
               return pair.is_on_the_axis && pair.left == index &&
                      std::ranges::count(members, pair.right) > 0;
             });
    };
    return std::ranges::any_of(members, needs_the_axis) ? SymmetryRole::self_symmetric : SymmetryRole::free;
  }

  Variant alone(size_t index, SymmetryRole role) const {
    Variant variant = element(index).kind == DeviceKind::cell
                          ? instances_.at(index)
                          : Variant{element(index).type->device_class->generator};
    variant.role = role;
    return variant;
  }

  void add(Block block) {
    const size_t first = block.elements[0];
    block.is_flipped = graph_.is_mos(first) && element(first).type->mos.p_channel;
    for (const std::vector<size_t>* members : {&block.elements, &block.images}) {
      for (const size_t index : *members) is_taken_[index] = true;
    }
    blocks_.push_back(std::move(block));
  }

  /// Interleaved with dummies if that costs little, and side by side only if it saves much.
  static std::vector<Variant> matched_variants(const char* generator, SymmetryRole role) {
    return {{generator, "dummies: true", role},
            {generator, "", role, 1.2},
            {generator, "pattern: mirrored", role, 1.7}};
  }

  void add_pair(const MatchedPair& pair) {
    const size_t a = pair.left;
    const size_t b = pair.right;
    const SymmetryRole role = pair.is_on_the_axis ? SymmetryRole::self_symmetric : SymmetryRole::free;
    Block block{.elements = {a}, .images = {b}};
    if (a == b) return add({.elements = {a}, .variants = {alone(a, role)}});
    if (!graph_.is_mos(a)) {
      block.name = element(a).kind == DeviceKind::resistor    ? "resistor"
                   : element(a).kind == DeviceKind::capacitor ? "capacitor"
                   : element(a).kind == DeviceKind::cell      ? "half"
                                                              : "unit";
      block.variants = {alone(a, SymmetryRole::paired)};
      if (pair.is_on_the_axis) add(std::move(block));
      return;
    }
    const bool shares_bulk = net(a, pin::bulk) == net(b, pin::bulk);
    const bool shares_source = net(a, pin::source) == net(b, pin::source);
    const bool shares_gate = net(a, pin::gate) == net(b, pin::gate);
    const bool has_symmetric_drains =
        std::ranges::count(symmetry_.nets, NetPair{net(a, pin::drain), net(b, pin::drain)}) > 0;
    if (shares_gate && shares_source && shares_bulk && is_a_current_source(a) && !has_symmetric_drains)
      return;  // Part of a mirror.
    if (!shares_bulk || is_a_dummy(a)) {
      block.name = is_a_dummy(a) ? "dummies" : "device";
    } else if (pair.kind == Kind::differential) {
      block.is_kept_clear = graph_.circuit().is_port(net(a, pin::gate));
      block.name = block.is_kept_clear ? "input" : "differential";
      block.remark = "differential pair on " + quoted(a, pin::source);
      block.variants = matched_variants("diffpair", role);
    } else if (shares_gate && shares_source && is_a_current_source(a)) {
      block.name = polarity(a) + "_sources";
      block.remark = "equal currents, set by " + quoted(a, pin::gate);
      block.variants = matched_variants("biaspair", role);
    } else {
      block.name = pair.kind == Kind::cross_coupled ? polarity(a) + "_latch"
                   : graph_.is_cascode(a)           ? polarity(a) + "_cascodes"
                                                    : polarity(a) + "_pair";
      block.remark = pair.kind == Kind::cross_coupled ? "cross-coupled"
                     : shares_gate                    ? "both gates on " + quoted(a, pin::gate)
                                                      : "";
      block.variants = {{"pair", "", role}, {"pair", "pattern: mirrored", role, 1.3}};
    }
    const bool has_a_crossing = std::ranges::count(symmetry_.nets, net(a, pin::gate), &NetPair::right) > 0;
    const bool may_part = block.variants.empty() || (block.variants[0].generator == "pair" &&
                                                     pair.kind == Kind::other && !has_a_crossing);
    if (may_part && pair.is_on_the_axis) block.variants.push_back(alone(a, SymmetryRole::paired));
    if (!block.variants.empty()) add(std::move(block));
  }

  /// The free elements for which `key` gives something, in sets of two or more with equal keys.
  template <class KeyOf>
  std::vector<std::vector<size_t>> families(KeyOf key) const {
    std::vector<std::vector<size_t>> found;
    std::map<typename std::invoke_result_t<KeyOf, size_t>::value_type, size_t> position;
    for (size_t index = 0; index < is_taken_.size(); ++index) {
      const auto own = is_free(index) ? key(index) : std::nullopt;
      if (!own) continue;
      const auto [entry, is_new] = position.try_emplace(*own, found.size());
      if (is_new) found.emplace_back();
      found[entry->second].push_back(index);
    }
    std::erase_if(found, [](const std::vector<size_t>& members) { return members.size() < 2; });
    return found;
  }

  auto gate_key(size_t index, NetId source) const {
    return std::tuple(element(index).type, element(index).length, net(index, pin::gate),
                      net(index, pin::bulk), source);
  }

  void add_mirrors() {
    const auto key = [&](size_t index) {
      const bool counts = graph_.is_mos(index) && !is_a_dummy(index) && is_a_current_source(index);
      return counts ? std::optional(gate_key(index, net(index, pin::source))) : std::nullopt;
    };
    for (std::vector<size_t>& members : families(key)) {
      const SymmetryRole role = role_of(members);
      std::stable_partition(members.begin(), members.end(), [&](size_t index) { return is_a_diode(index); });
      Block block{.name = polarity(members[0]) + "_mirror",
                  .remark = "currents set by " + quoted(members[0], pin::gate),
                  .elements = members};
      block.variants = matched_variants("mirror", role);
      block.variants.insert(block.variants.end(),
                            {{"stack", "pattern: common_centroid", role, 1.5}, {"stack", "", role, 1.9}});
      add(std::move(block));
    }
  }

  void add_cascodes() {
    const auto key = [&](size_t index) {
      return graph_.is_cascode(index) && is_a_current_source(index) ? std::optional(gate_key(index, no_net))
                                                                    : std::nullopt;
    };
    for (const std::vector<size_t>& members : families(key)) {
      add({.name = polarity(members[0]) + "_cascodes",
           .remark = "all gates on " + quoted(members[0], pin::gate),
           .elements = members,
           .variants = {{"pair"}, {"stack", "", SymmetryRole::free, 1.2}}});
    }
  }

  /// Capacitors with one plate on a common signal set ratios. An array's shield needs a ground.
  void add_capacitor_arrays(TerminalId plate) {
    const auto key = [&](size_t index) {
      const Element& own = element(index);
      const bool counts = own.kind == DeviceKind::capacitor && !graph_.is_supply(own.nets[plate]) &&
                          graph_.ground() != no_net;
      return counts ? std::optional(std::tuple(own.type, own.width, own.length, own.nets[plate]))
                    : std::nullopt;
    };
    for (const std::vector<size_t>& members : families(key)) {
      // One of two is a load as often as not, if it goes to a supply.
      const auto ends_on_a_supply = [&](size_t index) {
        return graph_.is_supply(net(index, plate == pin::top_plate ? pin::bottom_plate : pin::top_plate));
      };
      if (!is_free(members[0]) || (members.size() == 2 && std::ranges::any_of(members, ends_on_a_supply)))
        continue;
      Block block{
          .name = "capacitors", .remark = "in ratio on " + quoted(members[0], plate), .elements = members};
      for (const size_t index : members) {
        for (const MatchedPair& pair : symmetry_.devices) {
          const size_t image = pair.left == index ? pair.right : pair.right == index ? pair.left : index;
          if (pair.is_on_the_axis && std::ranges::count(members, image) == 0) block.images.push_back(image);
        }
      }
      if (block.images.size() != members.size()) block.images.clear();
      if (!block.images.empty() && std::ranges::count(symmetry_.devices, members[0], &MatchedPair::right) > 0)
        std::swap(block.elements, block.images);
      block.variants = {{"capacitor_array", "shield: " + as_word(graph_.circuit().net_name(graph_.ground())),
                         block.images.empty() ? SymmetryRole::free : SymmetryRole::paired}};
      add(std::move(block));
    }
  }

  void add_logic_rows() {
    constexpr size_t most_cells = 20;
    const auto key = [&](size_t index) {
      const auto found = graph_.logic_cells.find(index);
      return found == graph_.logic_cells.end() ? std::nullopt : std::optional(found->second);
    };
    for (const std::vector<size_t>& members : families(key)) {
      for (const std::vector<size_t>& row : in_chains(graph_, members, most_cells))
        add({.name = "logic",
             .remark = "abutted, on shared rails",
             .elements = row,
             .variants = {{"logic_row"}},
             .roomier_options = {"rows: 2", "rows: 1"}});
    }
  }

  /// Up to four equal resistors may be the two halves of a differential circuit.
  void add_resistor_banks() {
    constexpr size_t fewest = 5;
    const auto key = [&](size_t index) {
      const Element& own = element(index);
      if (own.kind != DeviceKind::resistor)
        return std::optional<std::tuple<const DeviceType*, Length, Length, double, NetId>>();
      return std::optional(
          std::tuple(own.type, own.width, own.length, own.value,
                     own.nets.has(pin::resistor_bulk) ? own.nets[pin::resistor_bulk] : no_net));
    };
    for (const std::vector<size_t>& members : families(key)) {
      if (members.size() < fewest) continue;
      for (const std::vector<size_t>& bank :
           in_chains(graph_, members, resistors_per_bank(element(members[0]), members.size())))
        add({.name = "resistors",
             .remark = "equal, side by side",
             .elements = bank,
             .variants = {{"resistor_array", "pattern: chained"}}});
    }
  }

  void add_stacked_capacitors() {
    for (size_t lower = 0; lower < is_taken_.size(); ++lower) {
      if (element(lower).kind != DeviceKind::capacitor) continue;
      for (const NetGraph::Contact& upper : graph_.contacts(net(lower, pin::top_plate))) {
        if (is_free(lower) && is_free(upper.element) &&
            cairo::can_stack(*graph_.tech, element(lower), element(upper.element)))
          add({.name = "stacked",
               .remark = "one on the other",
               .elements = {lower, upper.element},
               .variants = {{"capacitor"}}});
      }
    }
  }

  /// Bipolar transistors of one type, on one bulk.
  void add_matched_units() {
    const auto key = [&](size_t index) -> std::optional<std::pair<const DeviceType*, std::vector<NetId>>> {
      const DeviceType* type = element(index).type;
      if (type == nullptr || !type->device_class->is_matched) return std::nullopt;
      std::vector<NetId> bulks;
      for (const TerminalId i : type->terminals.ids()) {
        if (type->terminals[i].bulk == Bulk::substrate) bulks.push_back(net(index, i));
      }
      return std::pair(type, bulks);
    };
    for (const std::vector<size_t>& members : families(key)) {
      const std::string& generator = element(members[0]).type->device_class->generator;
      add({.name = generator + "s",
           .remark = "with a common centroid",
           .elements = members,
           .variants = {{generator}}});
    }
  }

  /// Two resistors that alone carry the current through a net set a ratio.
  void add_dividers() {
    for (const NetId middle : graph_.circuit().nets.ids()) {
      std::vector<size_t> members;
      for (const NetGraph::Contact& c : graph_.contacts(middle)) {
        if (!graph_.is_mos(c.element) || c.terminal != pin::gate) members.push_back(c.element);
      }
      const auto is_a_resistor = [&](size_t index) {
        return is_free(index) && element(index).kind == DeviceKind::resistor;
      };
      if (graph_.is_supply(middle) || members.size() != 2 || members[0] == members[1] ||
          !std::ranges::all_of(members, is_a_resistor))
        continue;
      add({.name = "divider",
           .remark = "interleaved, for the ratio at '" + graph_.circuit().net_name(middle) + "'",
           .elements = members,
           .variants = {{"resistor_array"}}});
    }
  }

  /// A mirror of long, narrow gates gains nothing from fingers side by side, and is better off as rows.
  bool can_stack(const Block& block, size_t stack_size) const {
    constexpr Length widest = 12'000;
    const Element& first = element(block.elements[0]);
    const Variant& variant = block.variants.back();
    if (variant.generator == "stack")
      return variant.role == SymmetryRole::free && stack_size > 2 * block.elements.size() &&
             first.length > 4 * first.total_width();
    return variant.generator == "transistor" && variant.role != SymmetryRole::self_symmetric &&
           !apart_[block.elements[0]] && first.total_width() <= widest;
  }

  /// Shared diffusion counts most, then shared wires.
  int affinity(size_t a, size_t b) const {
    if (element(a).type != element(b).type || net(a, pin::bulk) != net(b, pin::bulk)) return 0;
    int score = 0;
    for (const TerminalId i : {pin::drain, pin::gate, pin::source}) {
      for (const TerminalId j : {pin::drain, pin::gate, pin::source}) {
        if (net(a, i) == net(b, j))
          score += graph_.is_supply(net(a, i)) ? 1 : i != pin::gate && j != pin::gate ? 6 : 3;
      }
    }
    return score;
  }

  void stack_small_transistors(size_t stack_size) {
    std::vector<std::tuple<int, size_t, size_t>> links;
    for (size_t i = 0; i < blocks_.size(); ++i) {
      for (size_t j = 0; j < i && can_stack(blocks_[i], stack_size); ++j) {
        if (!can_stack(blocks_[j], stack_size) || blocks_[i].images.empty() != blocks_[j].images.empty())
          continue;
        int score = 0;
        for (const size_t a : blocks_[i].elements) {
          for (const size_t b : blocks_[j].elements) score = std::max(score, affinity(a, b));
        }
        if (score > 0) links.emplace_back(-score, j, i);
      }
    }
    std::ranges::sort(links);
    std::vector<size_t> home(blocks_.size());
    for (size_t i = 0; i < home.size(); ++i) home[i] = i;
    for (const auto& [score, i, j] : links) {
      Block& kept = blocks_[home[i]];
      Block& merged = blocks_[home[j]];
      if (&kept == &merged || kept.elements.size() + merged.elements.size() > stack_size) continue;
      const auto is_matched = [](const Block& block) {
        return block.variants.size() > 1 && block.variants.back().generator == "stack";
      };
      const bool keeps_matching = is_matched(kept) || is_matched(merged);
      kept.elements.insert(kept.elements.end(), merged.elements.begin(), merged.elements.end());
      kept.images.insert(kept.images.end(), merged.images.begin(), merged.images.end());
      kept.name = polarity(kept.elements[0]) + "_stack";
      kept.remark = "chained through shared diffusion";
      kept.variants = {{"stack", "", kept.images.empty() ? SymmetryRole::free : SymmetryRole::paired}};
      if (keeps_matching)
        kept.variants = {{"stack", "pattern: common_centroid"}, {"stack", "", SymmetryRole::free, 1.5}};
      merged = {};
      std::ranges::replace(home, size_t{home[j]}, size_t{home[i]});
    }
    std::erase_if(blocks_, [](const Block& block) { return block.elements.empty(); });
  }

  const NetGraph& graph_;
  const Symmetry& symmetry_;
  const InstanceVariants& instances_;
  const std::vector<bool>& apart_;
  std::vector<bool> is_taken_;
  std::vector<Block> blocks_;
};

}  // namespace

std::vector<Block> group_elements(const NetGraph& graph, const Symmetry& symmetry,
                                  const InstanceVariants& instances, size_t stack_size,
                                  const std::vector<bool>& apart) {
  return Grouper(graph, symmetry, instances, apart).group(stack_size);
}

}  // namespace cairo
