#include "flows/filter/structure.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "flows/filter/response.hpp"

namespace cairo::sc {
namespace {

enum class NodeRole { switched, earth, source, output, summing, follower_input };
using Throws = std::set<std::pair<NodeId, Phase>>;

class Finder {
 public:
  explicit Finder(Circuit circuit) : result_{.circuit = std::move(circuit)}, circuit_(result_.circuit) {}

  Structure find() {
    result_.switches_given = circuit_.switches.size();
    assign_duties();
    require_no_floating_node();
    check_stability();
    check_strays();
    name_input_stage();
    share_switches();
    gather_capacitors();
    gather_switches();
    order_blocks();
    return std::move(result_);
  }

 private:
  void assign_duties() {
    duties_.assign(circuit_.nodes.size(), NodeRole::switched);
    duties_[ground] = NodeRole::earth;
    duties_[circuit_.input] = NodeRole::source;
    if (circuit_.amplifiers.empty())
      fail(Code::unsupported_filter, circuit_.where, "the circuit has no amplifier");
    for (const Amplifier& amplifier : circuit_.amplifiers) {
      const bool is_follower = amplifier.minus == amplifier.out;
      if (!is_follower && amplifier.plus != ground)
        fail_with_hint(Code::unsupported_filter, amplifier.name.where,
                       amplifier.name.text + " is neither an integrator's amplifier nor a follower",
                       "write E (out 0 0 sum), or E (out 0 in out)");
      for (const auto& [node, duty] :
           {std::pair{amplifier.out, NodeRole::output},
            {amplifier.sense(), is_follower ? NodeRole::follower_input : NodeRole::summing}}) {
        if (std::exchange(duties_[node], duty) != NodeRole::switched)
          fail(Code::unsupported_filter, amplifier.name.where,
               "{} shares node {} with ground, the source or another amplifier", amplifier.name.text,
               circuit_.nodes[node].text);
      }
      result_.blocks.push_back({result_.blocks.size()});
    }
  }

  Throws throws_of(NodeId node) const {
    Throws throws;
    for (const Switch& element : circuit_.switches) {
      if (element.a == node || element.b == node)
        throws.emplace(element.a == node ? element.b : element.a, element.phase);
    }
    return throws;
  }

  /// The duties of all that a node reaches through switches, stopping at held nodes.
  void reach(NodeId node, std::set<NodeId>& seen) const {
    for (const auto& entry : throws_of(node)) {
      if (seen.insert(entry.first).second && duties_[entry.first] == NodeRole::switched)
        reach(entry.first, seen);
    }
  }
  std::set<NodeId> reached_from(NodeId node) const {
    std::set<NodeId> seen{node};
    if (duties_[node] == NodeRole::switched) reach(node, seen);
    std::erase_if(seen, [&](NodeId other) { return duties_[other] == NodeRole::switched; });
    return seen;
  }

  void require_no_floating_node() const {
    for (NodeId node = 1; node < duties_.size(); ++node) {
      std::vector<const Word*> attached;
      for (const Capacitor& capacitor : circuit_.capacitors) {
        if (capacitor.top == node || capacitor.bottom == node) attached.push_back(&capacitor.name);
      }
      for (const Switch& element : circuit_.switches) {
        if (element.a == node || element.b == node) attached.push_back(&element.name);
      }
      if (duties_[node] == NodeRole::output ||
          (duties_[node] != NodeRole::switched ? !attached.empty()
                                               : attached.size() > 1 && !reached_from(node).empty()))
        continue;
      fail(Code::floating_node, attached.empty() ? circuit_.nodes[node].where : attached[0]->where,
           "node {}{} {}", circuit_.nodes[node].text, attached.empty() ? "" : " of " + attached[0]->text,
           attached.size() > 1 ? "is never switched to a held node" : "leads nowhere");
    }
  }

  void check_stability() {
    const std::optional<NodeId> node = Response(circuit_).runaway();
    if (!node) return;
    const std::set<NodeId> near = reached_from(*node);
    const auto found = std::ranges::find_if(
        circuit_.amplifiers, [&](const Amplifier& amplifier) { return near.contains(amplifier.out); });
    const Word& name = (found != circuit_.amplifiers.end() ? *found : circuit_.amplifiers[0]).name;
    result_.warnings.push_back(
        {Code::unstable_filter, name.where,
         fmt::format("the filter is unstable: the output of {} grows without limit", name.text)});
  }

  /// A stray on a plate is harmless unless it carries charge from a signal to an amplifier's input.
  void check_strays() {
    result_.feels_strays.resize(duties_.size());
    for (const Capacitor& capacitor : circuit_.capacitors) {
      for (const NodeId plate : {capacitor.top, capacitor.bottom}) {
        if (duties_[plate] != NodeRole::switched) continue;
        const std::set<NodeId> ends = reached_from(plate);
        const auto count = [&](std::initializer_list<NodeRole> wanted) {
          return std::ranges::count_if(
              ends, [&](NodeId node) { return std::ranges::count(wanted, duties_[node]) > 0; });
        };
        if (count({NodeRole::summing, NodeRole::follower_input}) == 0 ||
            count({NodeRole::summing, NodeRole::follower_input, NodeRole::source, NodeRole::output}) == 1)
          continue;
        result_.warnings.push_back(
            {Code::stray_sensitive, capacitor.name.where,
             fmt::format("{} is sensitive to strays: any capacitance on node {} adds to it",
                         capacitor.name.text, circuit_.nodes[plate].text)});
        result_.feels_strays[plate] = true;
        if (ends.contains(circuit_.input)) result_.input_stage = "Lee";
      }
    }
  }

  void name_input_stage() {
    if (std::ranges::count(duties_, NodeRole::follower_input) > 0) result_.input_stage = "Datar-Sedra";
    const auto branches = std::ranges::count_if(circuit_.capacitors, [&](const Capacitor& capacitor) {
      return reached_from(capacitor.top).contains(circuit_.input) ||
             reached_from(capacitor.bottom).contains(circuit_.input);
    });
    if (result_.input_stage.empty()) result_.input_stage = branches == 1 ? "Martin" : "AROMA";
  }

  /// Nodes that are on the same held node at every moment are one node. A gap between their phases is no
  /// obstacle, since charge that they share then goes on to the same place.
  void share_switches() {
    std::map<Throws, NodeId> first_with;
    for (NodeId node = 1; node < duties_.size(); ++node) {
      const Throws throws = throws_of(node);
      const auto is_held = [&](const auto& entry) {
        return duties_[entry.first] != NodeRole::switched && duties_[entry.first] != NodeRole::follower_input;
      };
      if (duties_[node] != NodeRole::switched || node == circuit_.output || throws.size() < 2 ||
          !std::ranges::all_of(throws, is_held))
        continue;
      const NodeId kept = first_with.try_emplace(throws, node).first->second;
      if (kept == node) continue;
      Circuit trial = circuit_;
      std::erase_if(trial.switches,
                    [&](const Switch& element) { return element.a == node || element.b == node; });
      for (Capacitor& capacitor : trial.capacitors) {
        if (capacitor.top == node) capacitor.top = kept;
        if (capacitor.bottom == node) capacitor.bottom = kept;
      }
      // That argument fails for a node that is left open while the far plates move.
      if (is_always_held(throws) || same_response(trial)) circuit_ = std::move(trial);
    }
  }

  static bool is_always_held(const Throws& throws) {
    return throws.size() == 2 && throws.begin()->second.clock == throws.rbegin()->second.clock &&
           throws.begin()->second != throws.rbegin()->second;
  }

  bool same_response(const Circuit& trial) const {
    const Response before(circuit_);
    const Response after(trial);
    return std::ranges::all_of(std::array{0.003, 0.04, 0.31}, [&](double share) {
      return std::abs(before.gain_db(share / circuit_.period) - after.gain_db(share / circuit_.period)) <
             1e-3;
    });
  }

  std::optional<size_t> block_reached(NodeId node, bool by_output) const {
    const std::set<NodeId> ends = reached_from(node);
    for (size_t i = 0; i < circuit_.amplifiers.size(); ++i) {
      if (ends.contains(by_output ? circuit_.amplifiers[i].out : circuit_.amplifiers[i].sense())) return i;
    }
    return std::nullopt;
  }

  void gather_capacitors() {
    for (NodeId node = 0; node < duties_.size(); ++node)
      result_.is_sensitive.push_back(block_reached(node, false).has_value());
    for (size_t index = 0; index < circuit_.capacitors.size(); ++index) {
      Capacitor& capacitor = circuit_.capacitors[index];
      if (!result_.is_sensitive[capacitor.top]) std::swap(capacitor.top, capacitor.bottom);
      const std::optional<size_t> block = block_reached(capacitor.top, false);
      if (!block || capacitor.top == capacitor.bottom)
        fail(Code::unsupported_filter, capacitor.name.where, "{} passes no charge to an amplifier's input",
             capacitor.name.text);
      result_.blocks[*block].capacitors.push_back(index);
    }
    for (const Block& block : result_.blocks) {
      const Amplifier& amplifier = circuit_.amplifiers[block.amplifier];
      const auto holds_charge = [&](size_t index) {
        const Capacitor& capacitor = circuit_.capacitors[index];
        return duties_[amplifier.sense()] == NodeRole::follower_input ||
               reached_from(capacitor.bottom).contains(amplifier.out);
      };
      if (std::ranges::none_of(block.capacitors, holds_charge))
        fail(Code::unsupported_filter, amplifier.name.where, "{} has no integrating capacitor",
             amplifier.name.text);
    }
  }

  void gather_switches() {
    std::map<NodeId, SwitchCell> cells;
    for (const Switch& element : circuit_.switches) {
      const auto rank = [&](NodeId node) {
        return duties_[node] == NodeRole::switched ? 0 : result_.is_sensitive[node] ? 1 : 2;
      };
      const bool a_is_common = rank(element.a) <= rank(element.b);
      SwitchCell& cell = cells[a_is_common ? element.a : element.b];
      cell.common = a_is_common ? element.a : element.b;
      const NodeId far = a_is_common ? element.b : element.a;
      cell.throws.emplace_back(far, element.phase);
      cell.carries_signal = cell.carries_signal || (far != ground && duties_[far] != NodeRole::summing);
    }
    for (auto& [node, cell] : cells) {
      std::ranges::sort(cell.throws, std::greater());
      const std::optional<size_t> sensing = block_reached(node, false);
      const std::optional<size_t> driving = block_reached(node, true);
      (sensing   ? result_.blocks[*sensing].top_switches
       : driving ? result_.blocks[*driving].output_switches
                 : result_.input_switches)
          .push_back(cell);
    }
  }

  void order_blocks() {
    const auto count = static_cast<int>(result_.blocks.size());
    std::vector<std::vector<int>> nets(duties_.size());
    nets[circuit_.input].push_back(-1);
    nets[circuit_.output].push_back(count);
    const auto touch = [&](const std::vector<SwitchCell>& cells, int block) {
      for (const SwitchCell& cell : cells) {
        nets[cell.common].push_back(block);
        for (const auto& entry : cell.throws) nets[entry.first].push_back(block);
      }
    };
    touch(result_.input_switches, -1);
    for (int index = 0; index < count; ++index) {
      const Block& block = result_.blocks[static_cast<size_t>(index)];
      nets[circuit_.amplifiers[block.amplifier].out].push_back(index);
      for (const size_t capacitor : block.capacitors)
        nets[circuit_.capacitors[capacitor].bottom].push_back(index);
      touch(block.top_switches, index);
      touch(block.output_switches, index);
    }
    nets[ground].clear();
    std::vector<Block> ordered;
    for (const size_t index : best_order(result_.blocks.size(), nets))
      ordered.push_back(std::move(result_.blocks[index]));
    result_.blocks = std::move(ordered);
  }

  Structure result_;
  Circuit& circuit_;
  std::vector<NodeRole> duties_;
};

}  // namespace

Structure find_structure(Circuit circuit) { return Finder(std::move(circuit)).find(); }

}  // namespace cairo::sc
