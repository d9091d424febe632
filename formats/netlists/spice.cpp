#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/technology/device_class.hpp"
#include "core/text/strings.hpp"
#include "formats/netlists/netlists.hpp"
#include "interpreter/extract/surroundings.hpp"

namespace cairo {
namespace {

enum class CardStyle { spice, netgen, cdl };

std::vector<Box> deep_wells_of(const Extracted& extracted) {
  std::vector<Box> wells;
  for (const Occurrence& occurrence : extracted.flat.occurrences) {
    for (const Shape& shape : occurrence.cell->shapes) {
      if (shape.layer == extracted.tech.isolation.deep_well) wells.push_back(occurrence.transform(shape.box));
    }
  }
  return wells;
}

/// Outside its HSPICE mode, ngspice picks a model's bin by a card's whole W, and stops if there is none. A
/// wider transistor is therefore written as the fewest equal copies that each find one.
DrawnDevice within_the_bins(DrawnDevice device, const Technology& tech) {
  const int64_t widest = tech.widest_card.nm();
  if (device.type->kind != DeviceKind::mos || widest == 0 || device.width.nm() <= widest) return device;
  const auto parts_of = [&](int64_t width) { return static_cast<int>((width + widest - 1) / widest); };
  device.fingers *= parts_of(device.width.nm() / device.fingers);
  const int step = device.fingers % device.parallel_chains == 0 ? device.parallel_chains : 1;
  int copies = step;
  while (copies < device.fingers && (copies < parts_of(device.width.nm()) || device.fingers % copies != 0))
    copies += step;
  device.parallel_chains = copies;
  return device;
}

class SpiceWriter {
 public:
  SpiceWriter(const Extracted& extracted, SpiceDetail detail, CardStyle style,
              LayoutEffects effects = LayoutEffects::left_out)
      : extracted_(extracted), tech_(extracted.tech), detail_(detail), style_(style), effects_(effects) {
    if (effects != LayoutEffects::left_out)
      finder_ = std::make_unique<SurroundingsFinder>(extracted.flat, tech_);
    if (style == CardStyle::cdl) deep_wells_ = deep_wells_of(extracted);
    for (const std::string& name : extracted.flat.nets) nodes_.push_back({unique(name, node_names_)});
    for (const NetId net : nodes_.ids()) {
      if (detail != SpiceDetail::resistance_and_capacitance) break;
      for (size_t node = 1; node < extracted.nets[net].node_shares.size(); ++node)
        nodes_[net].push_back(unique(fmt::format("{}.{}", nodes_[net][0], node), node_names_));
    }
  }

  std::string write() {
    const Cell& top = extracted_.top();
    constexpr std::array contents{"the devices as drawn", "devices, junctions and wiring capacitance",
                                  "devices, junctions, wiring resistance and capacitance"};
    text_ = fmt::format("* {} on {}: {}\n", plain_name(top.name), plain_name(tech_.name),
                        contents.at(static_cast<size_t>(detail_)));
    const auto declared = top.nets.begin() + static_cast<ptrdiff_t>(top.port_count - top.global_count);
    for (auto global = declared; global != declared + static_cast<ptrdiff_t>(top.global_count); ++global) {
      if (*global != "0") text_ += fmt::format(".global {}\n", *global);
    }
    std::vector<std::string> ports(top.nets.begin(), declared);
    for (const TiedPort& port : top.tied_ports)
      ports.insert(ports.begin() + static_cast<ptrdiff_t>(port.position), port.name);
    text_ += fmt::format(".subckt {} {}\n", top.name, joined(ports, " "));
    for (const TiedPort& port : top.tied_ports) {
      begin_card('R', "Rtie_" + port.name);
      text_ += fmt::format(" {} {} 0\n", port.name, extracted_.name(port.net));
    }
    for (const OccurrenceId index : extracted_.flat.occurrences.ids()) {
      const Cell& cell = *extracted_.flat.occurrences[index].cell;
      for (const DrawnDevice& device : cell.devices) {
        if (style_ == CardStyle::cdl) {
          add_cdl_device(index, device);
        } else {
          add_device(index, device);
        }
      }
      if (cell.black_box && !cell.black_box->model.empty()) add_black_box(index, *cell.black_box);
    }
    if (detail_ != SpiceDetail::devices) {
      for (const NetId net : nodes_.ids()) add_parasitics(net);
    }
    return text_ + ".ends\n" + definitions_;
  }

 private:
  /// SPICE ignores case, and made-up names may meet the user's own.
  static std::string unique(std::string name, std::set<std::string>& taken) {
    while (!taken.insert(lower_case(name)).second) name += '_';
    return name;
  }

  void begin_card(char prefix, const std::string& name) {
    text_ += unique(equal_ignoring_case(name.substr(0, 1), {&prefix, 1}) ? name : prefix + name, card_names_);
  }

  void add_node(OccurrenceId occurrence, NetId local, Role role) {
    const NetId net = extracted_.flat.occurrences[occurrence].flat(local);
    const std::vector<std::string>& nodes = nodes_[net];
    const TerminalNode* terminal = nodes.size() > 1 ? extracted_.terminal(occurrence, net, role) : nullptr;
    text_ += " " + nodes[terminal != nullptr ? terminal->node : 0];
  }

  void add_device(OccurrenceId occurrence, const DrawnDevice& device) {
    const DeviceType& type = *device.type;
    // A diode or a bipolar transistor is a model in some releases of a PDK, and a subcircuit in others.
    const bool keeps_letter = device.letter == 'd' || device.letter == 'q' || device.letter == 'x';
    begin_card(keeps_letter ? static_cast<char>(std::toupper(device.letter)) : type.prefix,
               extracted_.flat.occurrences[occurrence].path + device.name);
    add_terminals(occurrence, device);
    // Magic names a device of a standard width after that width, which then is no parameter.
    const auto named = std::ranges::find(type.aliases, device.width, &std::pair<std::string, Length>::second);
    if (style_ == CardStyle::netgen && device.width > 0 && named != type.aliases.end()) {
      text_ += fmt::format(" {} {}={}{}\n", named->first, type.length_parameter,
                           tech_.spice_size(device.length.um()), multiplier_text(device.copies));
      return;
    }

    text_ += " " + type.model;
    if (finder_ && !device.gates.empty()) return add_sizes_and_surroundings(occurrence, device);
    text_ += sizes_of(device) + '\n';
  }

  /// The rest of a transistor's card. Parameters that its model is not given follow in a comment.
  void add_sizes_and_surroundings(OccurrenceId occurrence, DrawnDevice device) {
    const GateSurroundings found = finder_->of(extracted_.flat.occurrences[occurrence], device);
    const auto distance = [&](double um) { return tech_.spice_size(std::round(1e3 * um) / 1e3); };
    const auto dose = [](double value) { return fmt::format("{:.4g}", value); };
    std::string given;
    std::string noted;
    for (const auto& [name, value] : {std::pair{"sa", distance(found.sa_um)},
                                      {"sb", distance(found.sb_um)},
                                      {"sca", dose(found.sca)},
                                      {"scb", dose(found.scb)},
                                      {"scc", dose(found.scc)}}) {
      const bool is_given = effects_ == LayoutEffects::simulated &&
                            std::ranges::count(device.type->mos.layout_parameters, name) > 0;
      (is_given ? given : noted) += fmt::format(" {}={}", name, value);
    }
    // A model would take the fingers of one card for a single row, so each is a copy.
    if (!given.empty()) device.parallel_chains = device.fingers;
    text_ += sizes_of(device) + given + (noted.empty() ? "\n" : "\n*" + noted + '\n');
  }

  std::string sizes_of(const DrawnDevice& device) const {
    return device.type->device_class->write_sizes(within_the_bins(device, tech_), tech_,
                                                  detail_ != SpiceDetail::devices);
  }

  /// The decks disagree on what `m` multiplies, so each copy has a card.
  void add_cdl_device(OccurrenceId id, const DrawnDevice& device) {
    const DeviceType& type = *device.type;
    const Occurrence& occurrence = extracted_.flat.occurrences[id];
    const auto is_on_first_net = [&](NetId net) {
      return occurrence.flat(net) == occurrence.flat(device.nets.front());
    };
    if (tech_.cdl_omits_shorted_devices && std::ranges::all_of(device.nets, is_on_first_net)) return;
    const Box middle = Box::at(occurrence.transform(occurrence.cell->box).centre());
    const bool is_isolated =
        !type.avoids_deep_wells &&
        std::ranges::any_of(deep_wells_, [&](const Box& well) { return well.contains(middle); });
    for (int copy = 1; copy <= device.copies; ++copy) {
      begin_card(type.device_class->cdl_letter,
                 occurrence.path + device.name + (device.copies > 1 ? fmt::format("_{}", copy) : ""));
      add_terminals(id, device);
      text_ += " " + (is_isolated ? type.cdl_model_in_deep_well : type.cdl_model) +
               type.device_class->write_cdl_sizes(device) + '\n';
    }
  }

  void add_terminals(OccurrenceId occurrence, const DrawnDevice& device) {
    for (const TerminalId i : device.nets.ids())
      add_node(occurrence, device.nets[i], device.type->terminals[i].role);
  }

  void add_black_box(OccurrenceId occurrence, const BlackBox& box) {
    // A diode or a bipolar transistor calls a model, not a subcircuit.
    const std::string& name = extracted_.flat.occurrences[occurrence].box_name();
    const char letter = static_cast<char>(std::toupper(name[0]));
    begin_card(letter == 'D' || letter == 'Q' ? letter : 'X',
               extracted_.flat.occurrences[occurrence].path + name);
    for (const NetId net : box.nets) add_node(occurrence, net, Role::fixed);
    text_ += " " + box.model + "\n";
    // Two cells may call the same subcircuit, which must be defined once.
    bool is_new = false;
    for (const std::string& line : split(box.definition, '\n')) {
      if (line.starts_with(".subckt")) is_new = defined_.insert(lower_case(line)).second;
      if (is_new && !line.empty())
        definitions_ += (style_ == CardStyle::cdl ? as_cdl_card(line) : line) + '\n';
    }
  }

  /// A library's cells call their devices as subcircuits, which CDL has letters for.
  std::string as_cdl_card(const std::string& line) const {
    std::vector<std::string> words = split(line, ' ');
    const auto parameters = std::ranges::find_if(
        words, [](const std::string& word) { return word.find('=') != std::string::npos; });
    if (!equal_ignoring_case(line.substr(0, 1), "x") || parameters == words.begin()) return line;
    std::string& model = *std::prev(parameters);
    const auto type = std::ranges::find_if(
        tech_.devices, [&](const DeviceType& t) { return equal_ignoring_case(t.model, model); });
    if (type == tech_.devices.end()) return line;
    model = type->cdl_model;
    // The decks read no expressions, and a library's sizes are plain numbers.
    for (auto word = parameters; word != words.end(); ++word)
      std::erase_if(*word, [](char c) { return c == '{' || c == '}'; });
    return type->device_class->cdl_letter + joined(words, " ");
  }

  void add_part(char prefix, const std::string& a, const std::string& b, double value, const char* scale) {
    begin_card(prefix, fmt::format("{}par{}", prefix, ++part_count_));
    text_ += fmt::format(" {} {} {:.6g}{}\n", a, b, value, scale);
  }

  void add_parasitics(NetId id) {
    constexpr double least_ohms = 1e-3;  // Smaller values only harm the simulator's matrix.
    const NetParasitics& net = extracted_.net(id);
    const std::vector<std::string>& nodes = nodes_[id];
    const std::string ground = extracted_.substrate == no_net ? "0" : nodes_[extracted_.substrate][0];
    for (size_t node = 0; node < nodes.size(); ++node) {
      const double share = nodes.size() == 1 ? 1 : net.node_shares[node];
      if (share * (net.ground_ff + net.well_ff) > 0)
        add_part('C', nodes[node], ground, share * (net.ground_ff + net.well_ff), "f");
      for (const auto& [other, femtofarads] : net.coupling_ff) {
        if (other < id && share > 0) add_part('C', nodes[node], main_node(other), share * femtofarads, "f");
      }
    }
    for (size_t i = 0; nodes.size() > 1 && i < net.resistors.size(); ++i) {
      const Resistor& resistor = net.resistors[i];
      add_part('R', nodes[resistor.from], nodes[resistor.to], std::max(least_ohms, resistor.ohms), "");
    }
  }

  const std::string& main_node(NetId id) {
    const std::vector<std::string>& nodes = nodes_[id];
    if (nodes.size() == 1) return nodes[0];
    const auto [known, is_new] = main_nodes_.try_emplace(id);
    if (is_new) known->second = extracted_.net(id).main_node();
    return nodes[known->second];
  }

  const Extracted& extracted_;
  const Technology& tech_;
  SpiceDetail detail_;
  CardStyle style_;
  LayoutEffects effects_;
  std::unique_ptr<SurroundingsFinder> finder_;  ///< Null if they are left out.
  std::vector<Box> deep_wells_;
  ByNet<std::vector<std::string>> nodes_;  ///< By net, then by node of its network.
  std::map<NetId, size_t> main_nodes_;
  std::set<std::string> node_names_;
  std::set<std::string> card_names_;
  std::set<std::string> defined_;
  size_t part_count_ = 0;
  std::string text_;
  std::string definitions_;
};

}  // namespace

std::string write_cdl(const Extracted& extracted) {
  return SpiceWriter(extracted, SpiceDetail::devices, CardStyle::cdl).write();
}

std::string write_netgen_spice(const Extracted& extracted) {
  return SpiceWriter(extracted, SpiceDetail::devices, CardStyle::netgen).write();
}

std::string write_spice(const Extracted& extracted, SpiceDetail detail, LayoutEffects effects) {
  return SpiceWriter(extracted, detail, CardStyle::spice, effects).write();
}

}  // namespace cairo
