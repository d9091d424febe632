#include "support/flat_circuit.hpp"

#include <fmt/format.h>

namespace cairo::testing {

std::string flat_circuit(int amplifiers) {
  std::string text = fmt::format(".subckt flat s0 s{} ref bias en0 vdd vss\n", amplifiers);
  for (int i = 0; i < amplifiers; ++i) {
    text += fmt::format(
        "MA{0} x{0} s{0} t{0} vss nmos w={2}u l=0.5u\nMB{0} y{0} ref t{0} vss nmos w={2}u l=0.5u\n"
        "MC{0} x{0} x{0} vdd vdd pmos w={3}u l=1u\nMD{0} y{0} x{0} vdd vdd pmos w={3}u l=1u\n"
        "ME{0} t{0} bias vss vss nmos w=4u l=1u\nMF{0} s{1} y{0} vdd vdd pmos w={4}u l=0.5u\n"
        "MG{0} s{1} bias k{0} vss nmos w=6u l=1u\nMH{0} k{0} en{1} vss vss nmos w=2u l=0.35u\n"
        "MI{0} en{1} en{0} vss vss nmos w=1u l=0.35u\nMJ{0} en{1} en{0} vdd vdd pmos w=2u l=0.35u\n",
        i, i + 1, 6 + 2 * i, 4 + i % 3, 12 + i);
  }
  return text + ".ends\n";
}

}  // namespace cairo::testing
