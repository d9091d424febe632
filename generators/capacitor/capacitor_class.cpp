#include <set>

#include "core/technology/technology_keys.hpp"
#include "generators/capacitor/capacitor.hpp"
#include "generators/capacitor/plates.hpp"

namespace cairo {
namespace {

void read_capacitor_facts(TomlTable& table, const Technology& tech, DeviceType& type) {
  using namespace technology_keys;
  const CutId contact = cut(table, "contact", tech);
  type.capacitor = {.bottom = layer(table, "bottom", tech),
                    .plate = tech.cut(contact).lower,
                    .contact = contact,
                    .enclosure = length(table, "enclosure", tech),
                    .clearance = length(table, "clearance", tech),
                    .via_space = length(table, "via_space", tech),
                    .max_area = std::llround(table.number_or("max_area", 0) * 1e6),
                    .bottom_from_above = table.flag_or("bottom_from_above", false),
                    .may_be_covered = table.flag_or("may_be_covered", false),
                    .ff_per_um2 = positive(table, "ff_per_um2"),
                    .ff_per_um = table.number_or("ff_per_um", 0),
                    .ff_per_plate = table.number_or("ff_per_plate", 0)};
  const int level = tech[type.capacitor.bottom].level;
  if (level < 1 || tech[tech.cut(contact).upper].level != level + 1)
    table.reject("bottom", "must be the conductor just below the one that the contact rises to");
  type.terminals = {{"p", Role::plate}, {"n", Role::plate}};
}

void recognise_capacitors(MaskReader& masks, const DeviceClass& device_class) {
  // Plates on two layers may lie one over the other, so all are listed before any is taken.
  std::vector<std::pair<const DeviceType*, MaskReader::Site>> plates;
  std::set<LayerId> seen;
  for (const DeviceType& type : masks.tech().devices) {
    if (type.device_class != &device_class || !seen.insert(type.capacitor.plate).second) continue;
    for (const MaskReader::Site& site : masks.sites({"plate", {type.capacitor.plate}}))
      plates.emplace_back(&type, site);
  }
  for (const auto& [type, site] : plates) {
    const DeviceType::Capacitor& rules = type->capacitor;
    if (rules.max_area > 0 && site.box.area() > rules.max_area)
      masks.report(
          "area",
          fmt::format("this plate is larger than {:g} um2", static_cast<double>(rules.max_area) / 1e6), site);
    const Point sides = sides_of(masks, site);
    masks.found(*type, {site.net, masks.net_over(rules.bottom, site.box)}, sides.x, sides.y, site);
  }
}

double farads_of_plate(const DeviceType& type, Length width, Length length) {
  return plate_farads(type, {width, length});
}

}  // namespace

const DeviceClass& capacitor_class() {
  static const DeviceClass description{.section = "capacitor",
                                       .noun = "a capacitor",
                                       .kind = DeviceKind::capacitor,
                                       .generator = "capacitor",
                                       .may_turn = true,
                                       .read_facts = read_capacitor_facts,
                                       .read_sizes = read_plain_sizes,
                                       .write_sizes = write_plain_sizes,
                                       .recognise = recognise_capacitors,
                                       .value_of = farads_of_plate,
                                       .cdl_letter = 'C'};
  return description;
}

}  // namespace cairo
