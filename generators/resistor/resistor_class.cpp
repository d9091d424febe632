#include <set>

#include "core/technology/technology_keys.hpp"
#include "generators/resistor/resistor.hpp"

namespace cairo {
namespace {

double conducting_width_um(const DeviceType::Resistor& rules, Length width) {
  return (width - rules.width_loss).um() - rules.narrow_loss * max(0, rules.narrow_width - width).um();
}

void read_resistor_facts(TomlTable& table, const Technology& tech, DeviceType& type) {
  using namespace technology_keys;
  const auto pair_or_zeros = [&](const char* key) {
    return table.has(key) ? table.numbers(key, 2) : std::vector{0., 0.};
  };
  const std::vector<double> narrow = pair_or_zeros("narrow_loss");
  const std::vector<double> bend = pair_or_zeros("bend");
  type.resistor = {.has_bulk = table.flag_or("bulk", true),
                   .body = layer(table, "body", tech),
                   .marker = layer(table, "marker", tech),
                   .contact = cut(table, "contact", tech),
                   .contact_offset = length(table, "contact_offset", tech),
                   .space = positive_length(table, "space", tech),
                   .tap_space = length(table, "tap_space", tech),
                   .sheet_ohms = positive(table, "sheet_ohms"),
                   .head_ohm_um = table.number("head_ohm_um"),
                   .width_loss = offset_or_zero(table, "width_loss"),
                   .length_gain = offset_or_zero(table, "length_gain"),
                   .narrow_width = Length::from_um(narrow[0]),
                   .narrow_loss = narrow[1],
                   .head_width_gain = offset_or_zero(table, "head_width_gain"),
                   .bends_parameter = lower_case(table.text_or("bends_parameter", "")),
                   .squares_per_bend = bend[0],
                   .length_per_bend = Length::from_um(bend[1])};
  if (tech.cut(type.resistor.contact).lower != tech.poly)
    table.reject("contact", "must be a cut that stands on poly");
  if (conducting_width_um(type.resistor, type.min_width) + min(0, type.resistor.head_width_gain).um() <= 0)
    table.reject("width_loss", "must be less than min_width");
  type.avoids_deep_wells = table.flag_or("substrate_only", false);
  type.terminals = {{"p", Role::head}, {"n", Role::head}};
  if (type.resistor.has_bulk) type.terminals.push_back({"b", Role::tap, Bulk::either});
}

/// A resistor with bends becomes the straight one that the model gives the same value.
void read_resistor_sizes(CardReader& card, Element& element) {
  card.read_width_and_length();
  const DeviceType::Resistor& rules = element.type->resistor;
  if (rules.bends_parameter.empty()) return;
  const double bends = card.number(rules.bends_parameter).value_or(0);
  const std::optional<double> space = card.number("ps");
  const double per_bend_um = rules.squares_per_bend * conducting_width_um(rules, element.width) +
                             (space ? *space * element.reading.unit * 1e6 : rules.length_per_bend.um());
  const double length_um = (bends + 1) * element.length.um() + bends * per_bend_um;
  if (bends < 0 || bends != std::floor(bends) || std::abs(length_um) > largest_length.um())
    fail(Code::bad_size, element.where, "{} cannot have {:g} bends", element.name, bends);
  if (bends > 0) element.length = card.tech().snap(Length::from_um(length_um));
}

void recognise_resistors(MaskReader& masks, const DeviceClass& device_class) {
  std::set<std::vector<LayerId>> regions;
  for (const DeviceType& type : masks.tech().devices) {
    if (type.device_class != &device_class) continue;
    // Others draw a marker wider than its body, or one marker over several.
    regions.insert(masks.freehand() != nullptr ? std::vector{type.resistor.marker, type.resistor.body}
                                               : std::vector{type.resistor.marker});
  }
  for (const std::vector<LayerId>& layers : regions) {
    for (const MaskReader::Site& site : masks.sites({"body", layers})) {
      const DeviceType* type = type_at(masks, device_class, site.box);
      const std::optional<BodyEnds> ends = ends_of(masks, site, masks.tech().poly);
      if (type == nullptr || !ends || !masks.covers(type->resistor.body, site.box)) {
        masks.report("device", "this marker makes no known resistor", site);
        continue;
      }
      std::vector<NetId> nets{ends->low_net, ends->high_net};
      if (type->resistor.has_bulk) nets.push_back(masks.bulk_at(site.box));
      masks.found(*type, nets, ends->width, ends->length, site);
    }
  }
}

}  // namespace

double segment_ohms(const DeviceType& type, Length width, Length length) {
  const DeviceType::Resistor& rules = type.resistor;
  const double width_um = conducting_width_um(rules, width);
  return rules.sheet_ohms * (length + rules.length_gain).um() / width_um +
         2 * rules.head_ohm_um / (width_um + rules.head_width_gain.um());
}

const DeviceClass& resistor_class() {
  static const DeviceClass description{.section = "resistor",
                                       .noun = "a resistor",
                                       .kind = DeviceKind::resistor,
                                       .generator = "resistor",
                                       .pieces = Pieces::lengths_add,
                                       .swappable = {{pin::first_end, pin::second_end}},
                                       .read_facts = read_resistor_facts,
                                       .read_sizes = read_resistor_sizes,
                                       .write_sizes = write_plain_sizes,
                                       .recognise = recognise_resistors,
                                       .value_of = segment_ohms,
                                       .cdl_letter = 'R'};
  return description;
}

}  // namespace cairo
