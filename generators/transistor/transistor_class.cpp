#include <algorithm>

#include "core/technology/technology_keys.hpp"
#include "generators/transistor/transistor.hpp"

namespace cairo {
namespace {

void read_mos_facts(TomlTable& table, const Technology& tech, DeviceType& type) {
  using namespace technology_keys;
  type.fingers_parameter = lower_case(table.text_or("fingers_parameter", "nf"));
  type.mos = {.p_channel = table.choice("channel", {"n", "p"}) == 1,
              .gate_extension = positive_length(table, "gate_extension", tech),
              .contact_to_gate = length(table, "contact_to_gate", tech),
              .min_column = length(table, "min_column", tech),
              .poly_to_diffusion = length(table, "poly_to_diffusion", tech),
              .gate_contact_to_diffusion = length(table, "gate_contact_to_diffusion", tech),
              .tap_space = length(table, "tap_space", tech),
              .tap_width = tech.even(positive_length(table, "tap_width", tech)),
              .has_separate_gates = table.flag_or("separate_gates", false)};
  if (table.has("layout_parameters")) type.mos.layout_parameters = table.texts("layout_parameters");
  for (const std::string& name : type.mos.layout_parameters) {
    if (name != "sa" && name != "sb" && name != "sca" && name != "scb" && name != "scc")
      table.reject("layout_parameters", "may hold only sa, sb, sca, scb and scc");
  }
  if (table.has("mismatch")) {
    const std::vector<double> area = table.numbers("mismatch", 2);
    const std::vector<double> distance =
        table.has("gradient") ? table.numbers("gradient", 2) : std::vector{0., 0.};
    type.mismatch = {area[0], area[1], distance[0], distance[1]};
  }
  if (type.mos.p_channel != (std::ranges::count(type.covers, tech.well, &Cover::layer) > 0))
    table.reject("covers", "must hold the well layer for a p channel, and only then");
  const Bulk under_n_channel = table.flag_or("substrate_only", false) ? Bulk::substrate : Bulk::p_well;
  type.terminals = {
      {"d"}, {"g", Role::gate}, {"s"}, {"b", Role::tap, type.mos.p_channel ? Bulk::n_well : under_n_channel}};
}

void read_mos_sizes(CardReader& card, Element& element) {
  card.read_width_and_length();
  for (const std::string& name : {element.type->fingers_parameter, std::string("nf")}) {
    element.states_fingers = element.states_fingers || card.number(name);
    if (element.fingers == 1) element.fingers = card.count(name);
  }
  if (element.reading.width_is_per_finger) element.width = element.fingers * element.width;
}

/// ngspice may pick a model's bin by a card's whole W, so a card is no wider than the netlist's was.
std::string write_mos_sizes(const DrawnDevice& device, const Technology& tech, bool with_junctions) {
  const DeviceType& type = *device.type;
  const int copies = device.element.empty()                         ? device.fingers
                     : device.fingers % device.parallel_chains == 0 ? device.parallel_chains
                                                                    : 1;
  const double width_um = device.width.um() / (tech.width_is_per_finger ? device.fingers : copies);
  std::string text =
      fmt::format(" {}={} {}={} {}={}{}", type.width_parameter, tech.spice_size(width_um),
                  type.length_parameter, tech.spice_size(device.length.um()), type.fingers_parameter,
                  device.fingers / copies, multiplier_text(copies * device.copies));
  if (!with_junctions) return text;
  return text + fmt::format(" ad={} as={} pd={} ps={}", tech.spice_size(device.drain.area_um2 / copies, 2),
                            tech.spice_size(device.source.area_um2 / copies, 2),
                            tech.spice_size(device.drain.perimeter_um / copies),
                            tech.spice_size(device.source.perimeter_um / copies));
}

void recognise_transistors(MaskReader& masks, const DeviceClass& device_class) {
  const Technology& tech = masks.tech();
  for (const MaskReader::Site& site : masks.sites({"gate", {tech.diffusion, tech.poly}})) {
    const Box& gate = site.box;
    const DeviceType* type = type_at(masks, device_class, gate);
    const std::optional<BodyEnds> ends = ends_of(masks, site, tech.diffusion);
    if (type == nullptr || !ends) {
      masks.report("device", "poly crosses diffusion here without making a known transistor", site);
      continue;
    }
    if (!masks.covers(tech.poly, Enclosure{0, type->mos.gate_extension}.around(gate, other(ends->along))))
      masks.report("enclosure",
                   fmt::format("poly does not pass its gate by {:g} um", type->mos.gate_extension.um()),
                   site);
    masks.found(*type, {ends->low_net, masks.net_over(tech.poly, gate), ends->high_net, masks.bulk_at(gate)},
                ends->width, ends->length, site);
  }
}

}  // namespace

const DeviceClass& transistor_class() {
  static const DeviceClass description{.section = "mos",
                                       .noun = "a transistor",
                                       .kind = DeviceKind::mos,
                                       .generator = "transistor",
                                       .pieces = Pieces::widths_add,
                                       .swappable = {{pin::drain, pin::source}},
                                       .read_facts = read_mos_facts,
                                       .read_sizes = read_mos_sizes,
                                       .write_sizes = write_mos_sizes,
                                       .recognise = recognise_transistors,
                                       .cdl_letter = 'M'};
  return description;
}

}  // namespace cairo
