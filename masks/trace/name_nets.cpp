#include "masks/trace/name_nets.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "core/text/strings.hpp"
#include "masks/trace/trace.hpp"

namespace cairo {
namespace {

class NetNamer {
 public:
  NetNamer(const NetMap& nets, Diagnostics& warnings) : nets_(nets), tech_(nets.tech()), warnings_(warnings) {
    names_.renumbered.assign(nets.net_count(), no_net);
  }

  NetNames name(const std::vector<NetLabel>& labels, const std::vector<FoundDevice>& devices) && {
    place_labels(labels);
    name_labelled_nets();
    add_pins();
    name_other_nets(devices);
    return std::move(names_);
  }

 private:
  struct Placed {
    const NetLabel* label = nullptr;
    size_t node = 0;
    NetId net;
    bool is_a_port = false;
  };

  std::string label_text(const NetLabel& label) const {
    return fmt::format("'{}' on {} at {}", label.text, tech_[label.layer].name, place_text(label.at));
  }

  /// Keeps one label for each text on each net, with those of ports first.
  void place_labels(const std::vector<NetLabel>& labels) {
    std::vector<std::string> strays;
    for (const NetLabel& label : labels) {
      if (const std::optional<size_t> node = nets_.node_at(label.layer, label.at)) {
        placed_.push_back({&label, *node, nets_.net_of(*node), label.is_on_a_pin});
      } else {
        strays.push_back(label_text(label));
      }
    }
    warn_of_cases(warnings_, Code::label_on_nothing, "these labels lie on no conductor", std::move(strays));
    const bool has_pins = std::ranges::any_of(placed_, &Placed::is_a_port);
    for (Placed& placed : placed_) placed.is_a_port = placed.is_a_port || !has_pins;
    std::stable_partition(placed_.begin(), placed_.end(), [](const Placed& some) { return some.is_a_port; });
    std::set<std::pair<NetId, std::string>> seen;
    std::erase_if(placed_, [&](const Placed& some) {
      return !seen.emplace(some.net, lower_case(some.label->text)).second;
    });
    for (const Placed& placed : placed_) taken_.insert(lower_case(placed.label->text));
  }

  std::string unused_name(const std::string& wanted) {
    std::string name = wanted;
    for (int& count = repeats_[wanted]; !taken_.insert(lower_case(name)).second;)
      name = fmt::format("{}_{}", wanted, ++count + 1);
    return name;
  }

  void name_labelled_nets() {
    std::map<std::string, const Placed*> first_with_text;
    std::map<NetId, const Placed*> first_on_net;
    std::vector<std::string> repeated;
    for (const Placed& placed : placed_) {
      const Placed* namesake =
          first_with_text.try_emplace(lower_case(placed.label->text), &placed).first->second;
      const Placed* rival = first_on_net.try_emplace(placed.net, &placed).first->second;
      if (rival == &placed) {
        const NetId net = names_.renumbered[placed.net] =
            names_.names.add(namesake == &placed ? placed.label->text : unused_name(placed.label->text));
        names_.port_count += placed.is_a_port ? 1 : 0;
        if (namesake != &placed)
          repeated.push_back(fmt::format("{} is not joined to {}, so its net is called '{}'",
                                         label_text(*placed.label), label_text(*namesake->label),
                                         names_.names[net]));
        continue;
      }
      warn_of_short(*rival, placed);
      if (namesake != &placed) {
        repeated.push_back(
            fmt::format("{} is not joined to {}", label_text(*placed.label), label_text(*namesake->label)));
      } else if (placed.is_a_port) {
        names_.tied_ports.push_back({placed.label->text, names_.port_count + names_.tied_ports.size(),
                                     names_.renumbered[placed.net]});
      }
    }
    warn_of_cases(warnings_, Code::label_repeated, "separate nets have the same label", std::move(repeated));
  }

  void warn_of_short(const Placed& first, const Placed& second) {
    // Each search for a path takes in a whole net.
    constexpr size_t most_paths = 20;
    Diagnostic warning{
        Code::labels_shorted,
        {},
        fmt::format("{} is shorted to {}", label_text(*first.label), label_text(*second.label))};
    if (++short_count_ > most_paths || first.node == second.node)
      return warnings_.push_back(std::move(warning));
    std::vector<std::string> steps;
    const std::vector<size_t> path = nets_.path_between(first.node, second.node);
    for (size_t i = 1; i < path.size(); ++i) {
      const NetMap::Node from = nets_.describe(path[i - 1]);
      const NetMap::Node to = nets_.describe(path[i]);
      // Stairs would make a line for every step.
      if (from.layer == to.layer && to.box.thickness() < tech_[to.layer].width && i + 1 < path.size())
        continue;
      const auto name = [&](LayerId layer) {
        return layer == no_layer ? "the substrate" : tech_[layer].name;
      };
      const Box joint = from.layer == no_layer ? to.box
                        : to.layer == no_layer ? from.box
                                               : from.box.common(to.box);
      steps.push_back(
          fmt::format("{} meets {} at {}", name(from.layer), name(to.layer), place_text(joint.centre())));
    }
    warn_of_cases(warnings_, warning.code, std::move(warning.message), std::move(steps));
  }

  /// Resistances are measured from a net's first label on a conductor.
  void add_pins() {
    std::set<NetId> done;
    for (const Placed& placed : placed_) {
      const NetLabel& label = *placed.label;
      if (placed.is_a_port && nets_.conductors().conducts(label.layer) && done.insert(placed.net).second)
        names_.pins.push_back({names_.renumbered[placed.net], {{label.layer, Box::at(label.at)}}});
    }
  }

  void name_other_nets(const std::vector<FoundDevice>& devices) {
    using Corner = std::tuple<int, Length, Length, LayerId>;
    std::map<NetId, Corner> corners;
    const auto offer = [&](NetId net, LayerId layer, const Box& box) {
      if (names_.renumbered[net] != no_net) return;
      const Corner corner{-tech_[layer].level, box.y.low, box.x.low, layer};
      Corner& best = corners.try_emplace(net, corner).first->second;
      best = std::min(best, corner);
    };
    for (const LayerId layer : tech_.layers.ids()) {
      if (!nets_.conductors().conducts(layer)) continue;
      const BoxIndex& boxes = nets_.conductors().conductor(layer).boxes;
      for (size_t i = 0; i < boxes.size(); ++i) offer(nets_.net_of(layer, i), layer, boxes[i]);
    }
    const std::set<NetId> wired = [&] {
      std::set<NetId> all;
      for (const auto& entry : corners) all.insert(entry.first);
      return all;
    }();
    // What is left are wells with no tap. A substrate with none is ground.
    for (const FoundDevice& device : devices) {
      for (const NetId net : device.nets) {
        if (wired.contains(net) || names_.renumbered[net] != no_net) continue;
        if (net == nets_.substrate()) names_.renumbered[net] = names_.names.add(unused_name("0"));
        offer(net, tech_.well, device.box);
      }
    }
    std::vector<std::pair<Corner, NetId>> in_order;
    in_order.reserve(corners.size());
    for (const auto& [net, corner] : corners) in_order.emplace_back(corner, net);
    std::ranges::sort(in_order);
    const auto number = [](Length at) { return fmt::format("{}{}", at < 0 ? "n" : "", abs(at).nm()); };
    for (const auto& [corner, net] : in_order) {
      const auto& [depth, y, x, layer] = corner;
      names_.renumbered[net] =
          names_.names.add(unused_name(fmt::format("{}_{}_{}", tech_[layer].name, number(x), number(y))));
    }
  }

  const NetMap& nets_;
  const Technology& tech_;
  Diagnostics& warnings_;
  std::vector<Placed> placed_;
  std::set<std::string> taken_;
  std::map<std::string, int> repeats_;
  size_t short_count_ = 0;
  NetNames names_;
};

}  // namespace

NetNames name_nets(const SortedLayers& layers, const NetMap& nets, const std::vector<FoundDevice>& devices,
                   Diagnostics& warnings) {
  return NetNamer(nets, warnings).name(layers.labels, devices);
}

}  // namespace cairo
