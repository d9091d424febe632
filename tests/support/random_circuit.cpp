#include "support/random_circuit.hpp"

#include <algorithm>

#include "core/geometry/transform.hpp"
#include "core/text/strings.hpp"

namespace cairo::testing {
namespace {

class Composer {
 public:
  Composer(const Technology& tech, unsigned seed) : tech_(tech), random_(seed) {}

  Random& random() { return random_; }
  std::string cards() const { return cards_; }

  std::string tree(int devices, int depth) {
    if (devices == 1) return device() + placement();
    std::string body;
    for (int left = devices; left > 0;) {
      const int share = random_.between(1, std::min(left, devices - 1));
      body += tree(share, depth + 1) + "\n";
      left -= share;
    }
    const bool ringed = random_.chance(10);
    return fmt::format("{} {{\n{}}}",
                       ringed           ? random_.pick<std::string>({"guard_ring(vss)", "guard_ring(vdd)"})
                       : depth % 2 == 0 ? "slice"
                                        : "group",
                       body);
  }

 private:
  std::string size(double micrometres) const {
    return fmt::format("{:.6g}", micrometres * 1e-6 / tech_.spice_unit);
  }
  std::string net() {
    return random_.pick<std::string>({"a", "b", "c", "d", "n1", "n2", "n3", "n4", "vss", "vdd"});
  }
  std::string net_other_than(const std::vector<std::string>& taken) {
    while (true) {
      std::string chosen = net();
      if (std::ranges::count(taken, chosen) == 0) return chosen;
    }
  }
  std::string option(int percent, const std::vector<std::string>& choices) {
    return random_.chance(percent) ? ", " + random_.pick(choices) : "";
  }
  std::string placement() {
    return random_.chance(30)
               ? " with orient: " +
                     std::string(orientation_names.at(static_cast<size_t>(random_.between(0, 7))))
               : "";
  }

  const DeviceType& type_of(DeviceKind kind) {
    std::vector<const DeviceType*> types;
    for (const DeviceType& type : tech_.devices) {
      // One wafer cannot hold two types that differ only by an option of the process.
      if (type.kind == kind && type.recognised_as == type.model) types.push_back(&type);
    }
    return *random_.pick(types);
  }

  std::string card(const DeviceType& type, const std::string& nets, double width, double length,
                   int copies = 1) {
    std::string name = fmt::format("X{}", ++count_);
    cards_ += fmt::format("{} {} {} {}={} {}={} m={}\n", name, nets, type.model, type.width_parameter,
                          size(width), type.length_parameter, size(length), copies);
    return name;
  }

  /// In steps of 10 nm, and often at the very minimum.
  double at_least(Length least, double most) {
    return random_.chance(25) ? least.um() : std::ceil(random_.scale(least.um(), most) * 100) / 100;
  }

  std::string transistors() {
    const DeviceType& type = type_of(DeviceKind::mos);
    const std::string bulk = !type.mos.p_channel ? "vss" : random_.pick<std::string>({"vdd", "vdd", "n1"});
    const std::string source = random_.chance(50) ? bulk : net();
    const std::string gate = net_other_than({bulk});
    const double width = at_least(type.min_width, 60);
    const double length = at_least(type.min_length, 3);
    const auto add = [&](const std::string& own_gate, const std::string& own_source, int ratio) {
      return card(type, joined({net_other_than({own_source}), own_gate, own_source, bulk}, " "),
                  width * (ratio % 2 == 0 ? 1 : ratio), length, ratio % 2 == 0 ? ratio : 1);
    };
    std::string options = option(40, {"dummies: true"});
    options += option(40, {"bulk: ring", "bulk: strip"});
    options += option(20, {"strap_width: 0.9um", "strap_layer: m3", "max_finger: 3um", "separate_well: true",
                           "double_cuts: false", "contact_gap: pitch / 2"});
    // A pair that lies on its side needs m4 for this.
    if (tech_.top_routing_metal >= 4) options += option(30, {"clear_gates: true"});
    const int kind = random_.between(0, 3);
    const std::string first = add(gate, source, kind == 0 ? random_.between(1, 4) : 1);
    if (kind == 0 && options.find("clear_gates") == std::string::npos)
      options += option(30, {"both_ends: true"});
    if (kind == 0)
      return fmt::format("transistor({}{}{})", first, options,
                         option(30, {"minimize: source", "minimize: drain", "strap_order: drain_first"}));
    if (kind == 1) {
      const std::string second = add(gate, source, random_.between(1, 5));
      return fmt::format("mirror({}, {}, {}{})", first, second, add(gate, source, random_.between(1, 4)),
                         options);
    }
    const std::string second_gate = net_other_than({bulk});
    const std::string second = add(second_gate, kind == 2 ? source : net(), 1);
    if (kind == 3) return fmt::format("pair({}, {}{})", first, second, options);
    return fmt::format("diffpair({}, {}{}{})", first, second, options,
                       option(60, {"pattern: common_centroid", "pattern: interdigitated", "pattern: mirrored",
                                   "minimize: source", "equal_stress: true"}));
  }

  std::string stack() {
    const DeviceType& type = type_of(DeviceKind::mos);
    const std::string bulk = type.mos.p_channel ? "vdd" : "vss";
    std::vector<std::string> names;
    std::string last = net();
    for (int left = random_.between(1, 6); left > 0; --left) {
      // Some are in series, on nets that nothing else uses.
      const std::string source = last;
      last = left > 1 && random_.chance(30) ? fmt::format("inner{}", count_) : net();
      const std::string gate = net_other_than({bulk});
      const double width = at_least(type.min_width, 12);
      const double length = at_least(type.min_length, 2);
      names.push_back(card(type, joined({last, gate, source, bulk}, " "), width, length,
                           random_.pick<int>({1, 1, 1, 2})));
      if (!last.starts_with("inner") && random_.chance(50)) last = net();
    }
    return fmt::format("stack({}{})", joined(names), option(20, {"strap_width: 0.9um", "max_finger: 3um"}));
  }

  std::string resistors() {
    const DeviceType& type = type_of(DeviceKind::resistor);
    const double width = at_least(type.min_width, 3);
    const double length = at_least(type.min_length, 40);
    const std::string bulk = !type.resistor.has_bulk ? "" : random_.chance(20) ? " vdd" : " vss";
    const auto add = [&](int ratio) {
      // Both ends are ports, so that no comparison takes two resistors for one in series.
      const auto ends = random_.pick<std::string>({"a b", "b c", "c d", "a d"});
      return card(type, ends + bulk, width, length * ratio);
    };
    const std::string first = add(1);
    const std::string options = option(40, {"dummies: true"});
    return random_.chance(50)
               ? fmt::format("resistor({}{})", first, options)
               : fmt::format("resistor_array({}, {}{})", first, add(random_.between(1, 3)), options);
  }

  std::string device() {
    if (random_.chance(25)) return stack();
    if (random_.chance(76)) return transistors();
    if (random_.chance(50)) return resistors();
    const DeviceType& type = type_of(DeviceKind::capacitor);
    const std::string top = net();
    const std::string nets = top + " " + net_other_than({top});
    const double width = at_least(type.min_width, 15);
    const double length = at_least(type.min_length + 10, 15);
    return fmt::format("capacitor({})", card(type, nets, width, length, random_.pick<int>({1, 1, 2, 6})));
  }

  const Technology& tech_;
  Random random_;
  std::string cards_;
  int count_ = 0;
};

}  // namespace

RandomCircuit::RandomCircuit(const Technology& tech, unsigned seed, int devices) {
  Composer composer(tech, seed);
  Random& random = composer.random();
  std::string body = composer.tree(devices, 0);
  const std::vector<std::pair<int, std::string>> extras{
      {60, "rail vss south"},         {40, "rail vdd north"},
      {15, "rail vdd east"},          {40, "pin a west"},
      {30, "pin b east through"},     {30, "pin c north"},
      {25, "symmetric a, d"},         {20, "net c with current: 0.1mA, width: 0.7um"},
      {20, "net a with shield: vss"}, {20, "net b with class: noisy net d with class: sensitive"}};
  for (const auto& [percent, statement] : extras) body += random.chance(percent) ? "\n" + statement : "";
  // One NMOS says which net the substrate is on, and ties any well on n1.
  netlist = fmt::format(".subckt random a b c d vdd vss\n{0}XM0 n1 b vss vss {1} w={2:g} l={2:g}\n.ends\n",
                        composer.cards(), tech.generic("nmos").model, 1e-6 / tech.spice_unit);
  layout_template = fmt::format("module random {{\ntransistor(M0)\n{}\n}}\n", body);
  if (random.chance(80)) sizing.aspect = std::round(random.scale(30, 300)) / 100;
}

bool is_only_antennas(const std::string& error) {
  const std::vector<std::string> lines = split(error, '\n');
  return !error.empty() && std::ranges::none_of(lines, [](const std::string& line) {
    return contains(line, "error:") && !contains(line, "antenna ratio");
  });
}

}  // namespace cairo::testing
