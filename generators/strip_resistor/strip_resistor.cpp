#include "generators/strip_resistor/strip_resistor.hpp"

#include "generators/banded/bands.hpp"

namespace cairo {

const DeviceClass& strip_resistor_class() {
  static const DeviceClass description{.section = "strip_resistor",
                                       .noun = "a resistor of metal, diffusion or well",
                                       .generator = "strip_resistor",
                                       .swappable = {{0, 1}},
                                       .read_facts = read_bands,
                                       .read_sizes = read_plain_sizes,
                                       .write_sizes = write_plain_sizes,
                                       .recognise = recognise_bands};
  return description;
}

}  // namespace cairo
