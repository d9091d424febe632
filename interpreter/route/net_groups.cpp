// Symmetric routing as in ANAGRAM II (Cohn, Garrod, Rutenbar and Carley 1991): one half is routed and
// reflected. Terminals that have no image are joined afterwards, so a partly symmetric net is mirrored as far
// as it can be.
#include "interpreter/route/net_groups.hpp"

#include <algorithm>

#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

NetGroup::Remainder whole_net(const RoutingProblem& problem, NetId net) {
  return {net, std::vector<bool>(problem.net(net).terminals.size()), problem.net(net).pins};
}

/// The metal of `left` that reaches `margin` left of the axis and whose image is metal of `right`.
Patches shared_metal(const Patches& left, const Patches& right, Length axis, Length margin,
                     const Technology& tech) {
  Patches shared;
  for (const Patch& own : left) {
    for (const Patch& other : right) {
      const Box common = own.box.common(reflected(other.box, axis));
      if (own.layer != other.layer || own.box.long_axis() != other.box.long_axis() || !common.has_area() ||
          common.x.low >= axis - margin)
        continue;
      if (common.thickness() >= min(own.box.thickness(), other.box.thickness()) &&
          common.thickness() >= tech[own.layer].width)
        shared.push_back({own.layer, common});
    }
  }
  return shared;
}

bool are_images(const PinGoal& left, const PinGoal& right, Length axis) {
  if (!left.side || !right.side) return !left.side && !right.side;
  if (left.layer != right.layer || left.through != right.through ||
      left.at.has_value() != right.at.has_value())
    return false;
  if (axis_of(*left.side) == Axis::y)
    return left.side == right.side && (!left.at || (*left.at + *right.at == 2 * axis && *left.at <= axis));
  return left.side == Side::west && right.side == Side::east && left.at == right.at && !left.through;
}

void mirror_pins(NetGroup& group, Length axis, bool declared) {
  std::vector<PinGoal>& own = group.remainders.front().pins;
  std::erase_if(own, [&](PinGoal pin) {
    if (group.image != group.net) {
      std::vector<PinGoal>& other = group.remainders.back().pins;
      const auto image = std::ranges::find_if(
          other, [&](const PinGoal& candidate) { return are_images(pin, candidate, axis); });
      if (image == other.end()) return false;
      other.erase(image);
    } else if (pin.side && axis_of(*pin.side) == Axis::x) {
      // Its image is a pin on the far side, which only a pin that feeds through, or a declared symmetry, asks
      // for.
      if (!pin.through && !declared) return false;
      pin.side = Side::west;
      pin.through = false;
    } else if (pin.at && *pin.at > axis) {
      return false;
    }
    group.mirrored_pins.push_back(pin);
    return true;
  });
}

NetGroup mirrored_group(const RoutingProblem& problem, const Technology& tech, NetId net, NetId image) {
  const Length axis = *problem.axis;
  NetGroup group{
      .net = net, .image = image, .must_reach_axis = net == image, .remainders = {whole_net(problem, net)}};
  if (image != net) group.remainders.push_back(whole_net(problem, image));
  std::vector<bool>& own_joined = group.remainders.front().joined;
  std::vector<bool>& image_joined = group.remainders.back().joined;
  for (size_t i = 0; i < own_joined.size(); ++i) {
    for (size_t j = 0; j < image_joined.size() && !own_joined[i]; ++j) {
      if (image_joined[j]) continue;
      Patches shared = shared_metal(problem.net(net).terminals[i], problem.net(image).terminals[j], axis,
                                    net == image ? 0 : routing_pitch(tech), tech);
      if (shared.empty()) continue;
      group.mirrored_terminals.push_back(std::move(shared));
      own_joined[i] = image_joined[j] = true;
      group.must_reach_axis = group.must_reach_axis && i != j;
    }
  }
  group.is_complete_image =
      std::ranges::count(own_joined, false) + std::ranges::count(image_joined, false) == 0;
  if (group.mirrored_terminals.empty()) {
    group.image = no_net;
    return group;
  }
  mirror_pins(group, axis, problem.net(net).mirror != no_net);
  if (image != net && (!group.remainders.front().pins.empty() || !group.remainders.back().pins.empty()))
    group.is_complete_image = false;
  return group;
}

NetGroup group_for(const RoutingProblem& problem, const Technology& tech, NetId net) {
  const NetId partner = problem.net(net).mirror;
  if (problem.axis && partner != no_net) {
    NetGroup group = mirrored_group(problem, tech, net, partner);
    NetGroup swapped = mirrored_group(problem, tech, partner, net);
    return swapped.mirrored_terminals.size() > group.mirrored_terminals.size() ? swapped : group;
  }
  // A lopsided neighbour would load one of two symmetric nets more, so whatever can be mirrored is.
  if (problem.axis && problem.mirror_undeclared) {
    NetGroup group = mirrored_group(problem, tech, net, net);
    if (group.is_complete_image) return group;
  }
  return {.net = net, .remainders = {whole_net(problem, net)}};
}

/// A net that is routed early gets the direct path. Supplies are wide and mind a detour least.
enum class Priority { shielded, sensitive, symmetric, plain, supply };

Priority priority(const NetGoal& net) {
  if (net.shielded) return Priority::shielded;
  if (net.net_class == NetClass::sensitive) return Priority::sensitive;
  if (net.mirror != no_net) return Priority::symmetric;
  return net.net_class == NetClass::supply ? Priority::supply : Priority::plain;
}

}  // namespace

std::vector<NetGroup> group_nets(const RoutingProblem& problem, const Technology& tech) {
  std::vector<NetGroup> groups;
  for (const NetId net : problem.nets.ids()) {
    const NetGoal& goal = problem.net(net);
    const bool in_a_pair = problem.axis && goal.mirror != no_net && goal.mirror != net;
    if (in_a_pair ? goal.mirror > net : goal.terminals.size() > 1 || !goal.pins.empty())
      groups.push_back(group_for(problem, tech, net));
  }
  std::ranges::stable_sort(groups, {},
                           [&](const NetGroup& group) { return priority(problem.net(group.net)); });
  return groups;
}

}  // namespace cairo
