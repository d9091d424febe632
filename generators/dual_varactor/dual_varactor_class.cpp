#include "core/layout/cell.hpp"
#include "core/technology/technology_keys.hpp"
#include "generators/dual_varactor/combs.hpp"
#include "generators/dual_varactor/dual_varactor.hpp"

namespace cairo::dual_varactor {
namespace {

void read_facts(TomlTable& table, const Technology& tech, DeviceType& type) {
  using technology_keys::layer;
  const auto size = [&](const char* key) { return technology_keys::positive_length(table, key, tech); };
  constexpr double most_pairs = 1000;
  type.own_facts = Facts{
      .marker = layer(table, "marker", tech),
      .deep_well = layer(table, "deep_well", tech),
      .tie_implant = layer(table, "tie_implant", tech),
      .max_width = size("max_width"),
      .max_length = size("max_length"),
      .max_pairs = static_cast<int>(std::min(most_pairs, technology_keys::positive(table, "max_pairs"))),
      .finger_space = size("finger_space"),
      .bar_width = size("bar_width"),
      .under_bars = size("under_bars"),
      .contact_side = size("contact_side"),
      .far_side = size("far_side"),
      .well_enclosure = size("well_enclosure"),
      .tie_width = size("tie_width"),
      .tie_length = size("tie_length"),
      .tie_pitch = size("tie_pitch"),
      .tie_implant_reach = size("tie_implant_reach"),
      .tap_space = size("tap_space")};
  type.fingers_parameter = lower_case(table.text("pairs_parameter"));
  type.terminals = {{"g1", Role::gate},
                    {"w", Role::tap, Bulk::n_well},
                    {"g2", Role::gate},
                    {"b", Role::tap, Bulk::substrate}};
  type.avoids_deep_wells = true;
}

/// The element's fingers are its pairs, and its width is that of one comb.
void read_sizes(CardReader& card, Element& element) {
  const DeviceType& type = *element.type;
  const Facts& facts = facts_of(type);
  card.read_width_and_length();
  element.fingers = card.count(type.fingers_parameter);
  if (element.width < type.min_width || element.width > facts.max_width ||
      element.length > facts.max_length || element.fingers > facts.max_pairs) {
    fail_with_hint(
        Code::bad_size, element.where,
        fmt::format(
            "{} is outside its model: W must be {:g} to {:g} um, L {:g} to {:g} um, and {} at most {}",
            element.name, type.min_width.um(), facts.max_width.um(), type.min_length.um(),
            facts.max_length.um(), type.fingers_parameter, facts.max_pairs),
        "use several in parallel, with m=");
  }
  element.width = element.fingers * element.width;
}

std::string write_sizes(const DrawnDevice& device, const Technology& tech, bool with_junctions) {
  DrawnDevice one_pair = device;
  one_pair.width = device.width / device.fingers;
  return write_plain_sizes(one_pair, tech, with_junctions) +
         fmt::format(" {}={}", device.type->fingers_parameter, device.fingers);
}

std::string write_cdl_sizes(const DrawnDevice& device) {
  return fmt::format(" w={:.9g}u l={:.9g}u {}={}", device.width.um() / device.fingers, device.length.um(),
                     device.type->fingers_parameter, device.fingers);
}

/// The nets of the terminals, if the masks hold exactly these combs once they are placed; else empty.
ByTerminal<NetId> nets_of(const MaskReader& masks, const Combs& combs, const Transform& place) {
  const Technology& tech = masks.tech();
  if (!masks.covers(tech.diffusion, place(combs.diffusion())) ||
      !masks.covers(combs.facts.deep_well, place(combs.diffusion())))
    return {};
  const ByTerminal<NetId> nets{
      masks.net_over(tech.poly, place(combs.bar(lower_gate))),
      masks.net_over(tech.diffusion, place({{-combs.facts.contact_side, 0}, combs.inside().y})),
      masks.net_over(tech.poly, place(combs.bar(upper_gate))),
      masks.bulk_at(place(Box::at({0, -combs.facts.under_bars - combs.facts.tap_space})))};
  std::vector<Box> bare{combs.inside()};
  for (int i = 0; i < 2 * combs.pairs; ++i) {
    const Box finger = place(combs.finger(i));
    if (!masks.covers(tech.poly, finger) || masks.net_over(tech.poly, finger) != nets[Combs::owner(i)])
      return {};
    subtract(bare, combs.finger(i));
  }
  const bool has_more_poly =
      std::ranges::any_of(bare, [&](const Box& box) { return masks.overlaps(tech.poly, place(box)); });
  return has_more_poly ? ByTerminal<NetId>() : nets;
}

/// The marker gives the outer size. Each orientation and number of pairs is then tried against the masks.
bool recognise_at(MaskReader& masks, const DeviceType& type, MaskReader::Site site) {
  const Facts& facts = facts_of(type);
  // In a file the marker is only a text, which stands for the well that it lies on.
  const auto outline = [&](const Combs& combs) {
    return masks.freehand() != nullptr ? combs.diffusion().grown(facts.well_enclosure) : combs.marker();
  };
  for (size_t index = 0; index < orientation_names.size(); ++index) {
    const Transform turn{Orientation::from_index(index)};
    const Box upright = turn(site.box);
    for (int pairs = 1; pairs <= facts.max_pairs; ++pairs) {
      const Box least = outline({facts, 0, 0, pairs});
      const Combs combs{facts, upright.height() - least.height(),
                        (upright.width() - least.width()) / (2 * pairs), pairs};
      if (combs.width <= 0 || combs.length <= 0) break;
      const Box turned = turn(outline(combs));
      const Transform place{turn.orientation, {site.box.x.low - turned.x.low, site.box.y.low - turned.y.low}};
      if (place(outline(combs)) != site.box) continue;
      ByTerminal<NetId> nets = nets_of(masks, combs, place);
      if (nets.empty()) continue;
      site.fingers = pairs;
      masks.found(type, std::move(nets), pairs * combs.width, combs.length, site);
      return true;
    }
  }
  return false;
}

void recognise(MaskReader& masks, const DeviceClass& device_class) {
  for (const DeviceType& type : masks.tech().devices) {
    if (type.device_class != &device_class) continue;
    for (const MaskReader::Site& site : masks.sites({type.name, {facts_of(type).marker}})) {
      if (!recognise_at(masks, type, site))
        masks.report("device", "this marker makes no known varactor", site);
    }
  }
}

}  // namespace
}  // namespace cairo::dual_varactor

namespace cairo {

const DeviceClass& dual_varactor_class() {
  static const DeviceClass description{.section = "dual_varactor",
                                       .noun = "a differential varactor",
                                       .generator = "dual_varactor",
                                       .stays_upright = true,
                                       .read_facts = dual_varactor::read_facts,
                                       .read_sizes = dual_varactor::read_sizes,
                                       .write_sizes = dual_varactor::write_sizes,
                                       .recognise = dual_varactor::recognise,
                                       .cdl_letter = 'C',
                                       .write_cdl_sizes = dual_varactor::write_cdl_sizes};
  return description;
}

}  // namespace cairo
