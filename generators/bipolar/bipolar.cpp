#include "generators/bipolar/bipolar.hpp"

#include "generators/banded/junction.hpp"

namespace cairo {
namespace {

void read_bipolar_facts(TomlTable& table, const Technology& tech, DeviceType& type) {
  read_junction_facts(table, tech, type);
  type.banded.has_fixed_size = type.banded.area_unit_um2 == 0;
}

void read_bipolar_sizes(CardReader& card, Element& element) {
  if (!element.type->banded.has_fixed_size) return read_junction_sizes(card, element);
  element.width = element.type->min_width;
  element.length = element.type->min_length;
}

std::string write_bipolar_sizes(const DrawnDevice& device, const Technology& tech, bool with_junctions) {
  return device.type->banded.has_fixed_size ? multiplier_text(device.copies)
                                            : write_junction_sizes(device, tech, with_junctions);
}

}  // namespace

const DeviceClass& bipolar_class() {
  static const DeviceClass description{.section = "bipolar",
                                       .noun = "a bipolar transistor",
                                       .generator = "bipolar",
                                       .may_turn = true,
                                       .is_matched = true,
                                       .read_facts = read_bipolar_facts,
                                       .read_sizes = read_bipolar_sizes,
                                       .write_sizes = write_bipolar_sizes,
                                       .recognise = recognise_bands,
                                       .cdl_letter = 'Q',
                                       .write_cdl_sizes = write_junction_cdl_sizes};
  return description;
}

}  // namespace cairo
