#include "flows/budget/moves.hpp"

#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "interpreter/extract/matching.hpp"
#include "interpreter/parse/amend.hpp"

namespace cairo {
namespace {

using Kind = Parasitic::Kind;

class MoveList {
 public:
  MoveList(const Term& term, const Snapshot& layout, const DriftModel& model)
      : term_(term),
        layout_(layout),
        module_(layout.module()),
        model_(model),
        drawn_(drawn_elements(layout.extracted().flat)) {}

  std::vector<Steering> make(bool may_refold) {
    const Kind kind = term_.first.kind;
    const std::vector<std::string> nets = with_image(term_.first.net);
    const std::vector<std::string> others =
        kind == Kind::coupling ? with_image(term_.first.other) : std::vector<std::string>{};
    if (term_.form == Term::Form::excess) mirror_nets();
    for (const std::vector<std::string>* side : {&nets, &others}) {
      if (side->empty()) continue;
      if (kind != Kind::junction) route(*side, side == &nets ? others : nets);
      for (const std::vector<const Device*>& group : devices_on(*side)) redraw(group, may_refold);
    }
    return std::move(moves_);
  }

 private:
  /// Only the top cell's nets can be steered from its module.
  std::vector<std::string> with_image(const std::string& net) const {
    if (module_.circuit.find_net(net) == no_net) return {};
    return model_.images().contains(net) ? std::vector{net, model_.images().at(net)} : std::vector{net};
  }

  static Steering on_nets(const std::vector<std::string>& nets, const std::string& option,
                          const std::string& value) {
    Steering move;
    for (const std::string& net : nets)
      move[fmt::format("net {} {}", net, option)] =
          fmt::format("net {} with {}: {}", in_quotes(net), option, value);
    return move;
  }

  void route(const std::vector<std::string>& nets, const std::vector<std::string>& others) {
    const Technology& tech = layout_.extracted().tech;
    Steering first = on_nets(nets, "class", "\"sensitive\"");
    moves_.push_back(first);
    if (term_.first.kind == Kind::resistance) {
      for (const int times : {2, 4, 8})
        moves_.push_back(on_nets(nets, "width",
                                 fmt::format("{:g}um", (times * standard_width(tech, tech.metal(2))).um())));
    }
    if (term_.first.kind != Kind::coupling) return;
    first.merge(on_nets(others, "class", "\"noisy\""));
    moves_.push_back(first);
    if (!layout_.ground().empty()) moves_.push_back(on_nets(nets, "shield", in_quotes(layout_.ground())));
  }

  /// The mean x of the transistors on a net.
  double middle_of(NetId net) const {
    double sum = 0;
    double count = 0;
    for (const Drawn& drawn : drawn_) {
      for (const NetId local : drawn.device.nets) {
        if (drawn.device.gates.empty() || drawn.occurrence->flat(local) != net) continue;
        sum += centroid_of(drawn).x.um();
        ++count;
      }
    }
    return sum / std::max(count, 1.0);
  }

  /// Each pair alone, either way round, and all of them together, since one lopsided pair loads the others
  /// unevenly.
  void mirror_nets() {
    Steering all;
    for (const auto& [left, right] : model_.images()) {
      const NetId id = module_.circuit.find_net(left);
      const NetId image = module_.circuit.find_net(right);
      if (id == no_net || image == no_net) continue;
      const Steering one{{"symmetric " + std::min(left, right),
                          fmt::format("symmetric {}, {}", in_quotes(left), in_quotes(right))}};
      moves_.push_back(one);
      if (std::pair(middle_of(id), id) < std::pair(middle_of(image), image)) all.insert(*one.begin());
    }
    moves_.push_back(all);
  }

  /// Equal devices are changed together, which keeps twins alike.
  std::vector<std::vector<const Device*>> devices_on(const std::vector<std::string>& nets) const {
    std::map<std::tuple<std::string, std::string, Length, Length>, std::vector<const Device*>> groups;
    for (const Device& device : module_.devices) {
      if (device.kind == nullptr || device.kind->draws != DeviceKind::mos) continue;
      const auto is_on = [&](const std::string& net) {
        return std::ranges::count(device.nets, module_.circuit.find_net(net)) > 0;
      };
      const Element& first = module_.circuit.elements[device.elements[0]];
      if (std::ranges::any_of(nets, is_on))
        groups[{device.kind->name, first.type->name, first.total_width(), first.length}].push_back(&device);
    }
    std::vector<std::vector<const Device*>> list;
    list.reserve(groups.size());
    for (auto& entry : groups) list.push_back(std::move(entry.second));
    return list;
  }

  void prefer(const std::vector<const Device*>& group, const std::string& option, const std::string& value) {
    if (std::ranges::count(group[0]->kind->options, option, &OptionSpec::name) == 0) return;
    Steering& move = moves_.emplace_back();
    for (const Device* device : group) {
      const std::string& name = module_.circuit.elements[device->elements[0]].name;
      move[fmt::format("device {} {}", name, option)] =
          fmt::format("prefer({}, {}: {})", in_quotes(name), option, value);
    }
  }

  void redraw(const std::vector<const Device*>& group, bool may_refold) {
    const Technology& tech = layout_.extracted().tech;
    for (const char* side : {"\"drain\"", "\"source\""}) prefer(group, "minimize", side);
    prefer(group, "rows", "1");
    if (term_.first.kind == Kind::resistance) {
      for (const int times : {2, 4})
        prefer(group, "strap_width",
               fmt::format("{:g}um", (times * standard_width(tech, tech.metal(2))).um()));
    }
    if (!may_refold) return;
    const DrawnDevice& drawn =
        std::ranges::find(drawn_, module_.circuit.elements[group[0]->elements[0]].name, &Drawn::name)->device;
    const int now = drawn.fingers;
    for (const int fingers : std::set{now / 2, now / 4 * 2, now / 8 * 4, now - 2, now / 2 * 2 + 2, 2 * now}) {
      // Fingers beyond this are out of the reach of their taps.
      constexpr Length widest_finger = 12'000;
      if (fingers > 0 && drawn.width / fingers <= widest_finger)
        prefer(group, "fingers", std::to_string(fingers));
    }
    if (group[0]->kind->name == "stack")
      prefer(group, "max_finger", fmt::format("{:g}um", drawn.width.um() / now / 2));
  }

  const Term& term_;
  const Snapshot& layout_;
  const Module& module_;
  const DriftModel& model_;
  std::vector<Drawn> drawn_;
  std::vector<Steering> moves_;
};

}  // namespace

std::vector<Steering> moves_for(const Term& term, const Snapshot& layout, const DriftModel& model,
                                bool may_refold) {
  return MoveList(term, layout, model).make(may_refold);
}

}  // namespace cairo
