#include "generators/mos_capacitor/mos_capacitor.hpp"

#include "generators/banded/bands.hpp"

namespace cairo {

const DeviceClass& mos_capacitor_class() {
  static const DeviceClass description{.section = "mos_capacitor",
                                       .noun = "a MOS capacitor",
                                       .generator = "mos_capacitor",
                                       .read_facts = read_bands,
                                       .read_sizes = read_plain_sizes,
                                       .write_sizes = write_plain_sizes,
                                       .recognise = recognise_bands,
                                       .cdl_letter = 'C'};
  return description;
}

}  // namespace cairo
