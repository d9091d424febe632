#include "interpreter/floorplan/equal_units.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace cairo {
namespace {

class ShapeChooser {
 public:
  ShapeChooser(const Module& module, const SlicingTree& tree, const ShapeGoal& goal, ChosenUnits& chosen)
      : module_(module), tree_(tree), goal_(goal), chosen_(chosen) {
    std::map<UnitKey, size_t> position;
    const auto add = [&](const UnitKey& key, Member member) {
      const auto [entry, is_new] = position.try_emplace(key, groups_.size());
      if (is_new) groups_.push_back({key});
      groups_[entry->second].members.push_back(member);
    };
    for (const InstanceId index : module.devices.ids()) {
      const Device& device = module.devices[index];
      if (device.module) add({device.module.get(), 0, 0, 0, 0}, {index, 0});
      for (size_t i = 0;
           device.generator && !device.generator->outline().units.empty() && i < device.elements.size();
           ++i) {
        if (const std::optional<UnitKey> key = unit_key(module.circuit.elements[device.elements[i]]))
          add(*key, {index, i});
      }
    }
  }

  ByInstance<size_t> choose(const Point& size) {
    shapes_ = by_device(tree_.choose(size));
    const auto is_settled = [&](const Group& group) { return agrees(group); };
    if (!std::ranges::all_of(groups_, is_settled)) make_equal();
    if (!twins_agree()) hold_twins();
    for (const Group& group : groups_) {
      const Length taken = unit(group.members[0], shapes_[group.members[0].device]);
      std::set<Length>& open = chosen_[group.key];
      if (open.empty() || open.contains(taken)) open = {taken};
    }
    return shapes_;
  }

 private:
  struct Member {
    InstanceId device;
    size_t element;
  };
  struct Group {
    UnitKey key;
    std::vector<Member> members;
  };
  /// The shapes that each device may still take.
  using Allowed = ByInstance<std::vector<size_t>>;

  Length unit(const Member& member, size_t shape) const {
    const Device& device = module_.devices[member.device];
    return device.module ? Length(shape) : device.generator->outline().units[shape][member.element];
  }

  bool agrees(const Group& group) const {
    const auto earlier = chosen_.find(group.key);
    const Length wanted = unit(group.members[0], shapes_[group.members[0].device]);
    if (earlier != chosen_.end() && !earlier->second.contains(wanted)) return false;
    return std::ranges::all_of(group.members,
                               [&](const Member& m) { return unit(m, shapes_[m.device]) == wanted; });
  }

  bool twins_agree() const {
    for (const InstanceId index : shapes_.ids()) {
      if (shapes_[index] != shapes_[module_.devices[index].twin.value_or(index)]) return false;
    }
    return true;
  }

  ByInstance<size_t> by_device(const std::vector<size_t>& by_node) const {
    ByInstance<size_t> shapes;
    shapes.reserve(module_.devices.size());
    for (const Device& device : module_.devices) shapes.push_back(by_node[device.node]);
    return shapes;
  }

  void allow_everything() {
    for (const InstanceId index : IdRange<InstanceId>{allowed_.size(), module_.devices.size()}) {
      std::vector<size_t>& shapes =
          allowed_.emplace_back(tree_.nodes()[module_.devices[index].node].sizes.size());
      std::iota(shapes.begin(), shapes.end(), 0);
    }
  }

  /// The best shapes among those allowed, and the size that they make.
  std::pair<ByInstance<size_t>, Point> solve(const Allowed& allowed) const {
    std::vector<SlicingNode> nodes = tree_.nodes();
    for (const InstanceId index : allowed.ids()) {
      std::vector<Point>& sizes = nodes[module_.devices[index].node].sizes;
      const std::vector<Point> all = std::exchange(sizes, {});
      for (const size_t shape : allowed[index]) sizes.push_back(all[shape]);
    }
    const SlicingTree tree(std::move(nodes), module_.root);
    const Point size = best_size(tree.curve(), goal_);
    ByInstance<size_t> shapes = by_device(tree.choose(size));
    for (const InstanceId index : shapes.ids()) shapes[index] = allowed[index][shapes[index]];
    return {std::move(shapes), size};
  }

  std::set<Length> common_units(const Group& group, const Allowed& allowed) const {
    std::set<Length> common;
    for (const Member& member : group.members) {
      std::set<Length> own;
      for (const size_t shape : allowed[member.device]) {
        if (&member == group.members.data() || common.contains(unit(member, shape)))
          own.insert(unit(member, shape));
      }
      common = std::move(own);
    }
    return common;
  }

  /// Leaves `allowed` as it is, and returns false, if a device would have no shape left.
  bool restrict(const Group& group, const std::set<Length>& units, Allowed& allowed) const {
    Allowed fewer = allowed;
    for (const Member& member : group.members) {
      std::erase_if(fewer[member.device], [&](size_t shape) { return !units.contains(unit(member, shape)); });
      if (fewer[member.device].empty()) return false;
    }
    allowed = std::move(fewer);
    return true;
  }

  /// One generator may draw members of two groups, so what one group allows narrows the other.
  void propagate(Allowed& allowed) const {
    for (Allowed before; before != allowed;) {
      before = allowed;
      for (const Group& group : groups_) {
        if (group.members.size() > 1) restrict(group, common_units(group, allowed), allowed);
      }
    }
  }

  /// Those that the members have now, or else their nearest neighbours.
  std::set<Length> units_to_try(const Group& group) const {
    const std::set<Length> common = common_units(group, allowed_);
    std::set<Length> units;
    for (const Member& member : group.members) {
      const Length now = unit(member, shapes_[member.device]);
      const auto above = common.lower_bound(now);
      if (above != common.end()) units.insert(*above);
      if (above != common.begin() && !common.contains(now)) units.insert(*std::prev(above));
    }
    return units;
  }

  void make_equal() {
    allow_everything();
    for (const Group& group : groups_) {
      if (chosen_.contains(group.key)) restrict(group, chosen_.at(group.key), allowed_);
    }
    propagate(allowed_);
    shapes_ = solve(allowed_).first;
    std::vector<bool> is_fixed(groups_.size());
    for (size_t index = 0; index < groups_.size();) {
      if (is_fixed[index] || agrees(groups_[index])) {
        ++index;
        continue;
      }
      fix(groups_[index]);
      is_fixed[std::exchange(index, 0)] = true;
    }
  }

  void fix(const Group& group) {
    std::vector<std::pair<Allowed, ByInstance<size_t>>> tried;
    ShapeFunction sizes;
    for (const Length candidate : units_to_try(group)) {
      Allowed allowed = allowed_;
      if (!restrict(group, {candidate}, allowed)) continue;
      propagate(allowed);
      auto [shapes, size] = solve(allowed);
      tried.emplace_back(std::move(allowed), std::move(shapes));
      sizes.push_back(size);
    }
    if (!tried.empty())
      std::tie(allowed_, shapes_) =
          tried[static_cast<size_t>(std::ranges::find(sizes, best_size(sizes, goal_)) - sizes.begin())];
  }

  /// Twins in one row, or in equal slices, agree by construction. Others are held to the leader's shape, and
  /// the rest is optimised again round them.
  void hold_twins() {
    allow_everything();
    for (const Group& group : groups_) {
      if (group.members.size() > 1 || chosen_.contains(group.key))
        restrict(group, {unit(group.members[0], shapes_[group.members[0].device])}, allowed_);
    }
    for (const InstanceId index : shapes_.ids()) {
      if (const std::optional<InstanceId> leader = module_.devices[index].twin)
        allowed_[index] = allowed_[*leader] = {shapes_[*leader]};
    }
    shapes_ = solve(allowed_).first;
  }

  const Module& module_;
  const SlicingTree& tree_;
  const ShapeGoal& goal_;
  ChosenUnits& chosen_;
  std::vector<Group> groups_;
  Allowed allowed_;
  ByInstance<size_t> shapes_;
};

}  // namespace

std::optional<UnitKey> unit_key(const Element& element) {
  if (element.type == nullptr ||
      std::ranges::count(element.nets, element.nets.front()) == std::ssize(element.nets))
    return std::nullopt;
  return UnitKey{element.type, element.width, element.length, element.value,
                 element.states_fingers ? element.fingers : 0};
}

ChosenUnits units_common_to(const Module& top) {
  ChosenUnits common;
  std::map<UnitKey, int> users;
  std::vector<const Module*> modules{&top};
  std::set<const Module*> seen;
  for (size_t next = 0; next < modules.size(); ++next) {
    for (const Device& device : modules[next]->devices) {
      if (device.module && seen.insert(device.module.get()).second) modules.push_back(device.module.get());
      for (size_t i = 0; device.generator && i < device.elements.size(); ++i) {
        const std::optional<UnitKey> key = unit_key(modules[next]->circuit.elements[device.elements[i]]);
        if (!key || device.generator->outline().units.empty()) continue;
        const bool is_first = ++users[*key] == 1;
        std::set<Length> own;
        for (const std::vector<Length>& units : device.generator->outline().units) {
          if (is_first || common[*key].contains(units[i])) own.insert(units[i]);
        }
        common[*key] = std::move(own);
      }
    }
  }
  std::erase_if(common, [&](const auto& entry) { return entry.second.empty() || users[entry.first] == 1; });
  return common;
}

ByInstance<size_t> choose_equal_shapes(const Module& module, const SlicingTree& tree, const Point& size,
                                       const ShapeGoal& goal, ChosenUnits& chosen) {
  return ShapeChooser(module, tree, goal, chosen).choose(size);
}

}  // namespace cairo
