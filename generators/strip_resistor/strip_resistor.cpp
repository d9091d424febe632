#include "generators/strip_resistor/strip_resistor.hpp"

#include "generators/banded/bands.hpp"

namespace cairo {

const DeviceClass& strip_resistor_class() {
  static const DeviceClass description{.section = "strip_resistor",
                                       .noun = "a resistor of metal, diffusion or well",
                                       .generator = "strip_resistor",
                                       .swappable = {{pin::first_end, pin::second_end}},
                                       .read_facts = read_bands,
                                       .read_sizes = read_plain_sizes,
                                       .write_sizes = write_plain_sizes,
                                       .recognise = recognise_bands,
                                       .cdl_letter = 'R'};
  return description;
}

}  // namespace cairo
