#include "generators/diode/diode.hpp"

#include "generators/banded/junction.hpp"

namespace cairo {

const DeviceClass& diode_class() {
  static const DeviceClass description{.section = "diode",
                                       .noun = "a diode",
                                       .generator = "diode",
                                       .may_turn = true,
                                       .read_facts = read_junction_facts,
                                       .read_sizes = read_junction_sizes,
                                       .write_sizes = write_junction_sizes,
                                       .recognise = recognise_bands,
                                       .cdl_letter = 'D',
                                       .write_cdl_sizes = write_junction_cdl_sizes};
  return description;
}

}  // namespace cairo
