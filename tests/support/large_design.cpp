#include "support/large_design.hpp"

#include <fmt/core.h>

namespace cairo::testing {
namespace {

constexpr const char* buffer_netlist = R"(
.subckt clock_buffer a y vdd vss
MN y a vss vss nmos w=2u l=0.5u
MP y a vdd vdd pmos w=4u l=0.5u
.ends
)";

constexpr const char* cells = R"(
.subckt channel in out clk bias vdd vss win=8u
M1 x fb tail vss nmos w={win} l=0.5u
M2 y in tail vss nmos w={win} l=0.5u
M3 x x vdd vdd pmos w=6u l=0.5u
M4 y x vdd vdd pmos w=6u l=0.5u
M5 tail bias vss vss nmos w=8u l=1u
M6 amp bias vss vss nmos w=16u l=1u
M7 amp y vdd vdd pmos w=24u l=0.5u
MN amp clk out vss nmos w=2u l=0.5u
MP amp clkb out vdd pmos w=4u l=0.5u
MR fb clkb vss vss nmos w=1u l=0.5u
R1 amp fb 20k
R2 fb vss 10k
CC y amp 150f
XB clk clkb vdd vss clock_buffer
.ends

.subckt bank in out clk bias vdd vss win=8u
)";

constexpr const char* modules = R"(
import logic

module channel {
  slice {
    group { biaspair(M5, M6), transistor(MR) }
    diffpair(M1, M2, dummies: true)
    group with orient: flip_y { mirror(M3, M4), transistor(M7) }
  }
  slice {
    group { transmission_gate(), black_box(XB, file: "clock_buffer.gds") }
    resistor_array(R1, R2)
  }
  capacitor(CC)
  rail vss south
  rail vdd north
  pin in west
  pin out east
  pin clk, bias north
}

module rows_of(part, count, across) {
  slice {
    for row in range(ceil(count / across)) {
      group {
        for i in range(row * across, min(count, (row + 1) * across)) { part() on "X" + i }
      }
    }
  }
}

module bank { rows_of(channel, 10, 2) }
module chip(banks = BANKS) { rows_of(bank, banks, ceil(sqrt(banks))) }
)";

/// Instances X0, X1, ... in a chain from in to out.
std::string chain(int count, const std::string& cell, bool vary) {
  std::string cards;
  for (int i = 0; i < count; ++i) {
    cards += fmt::format("X{} {} {} clk bias vdd vss {} win={}\n", i, i == 0 ? "in" : fmt::format("n{}", i),
                         i + 1 == count ? "out" : fmt::format("n{}", i + 1), cell,
                         vary ? fmt::format("{:g}u", 8 + 0.04 * i) : "{win}");
  }
  return cards + ".ends\n";
}

}  // namespace

Setup write_large_design(const TemporaryFolder& folder, int banks, const std::string& technology) {
  const Design buffer({{"buffer.spice", buffer_netlist},
                       {"buffer.cairo", "import logic module clock_buffer { inverter() }"},
                       {technology}});
  folder.write("clock_buffer.gds", buffer.evaluate().layout_files().at("clock_buffer.gds"));
  std::string layout_template = modules;
  layout_template.replace(layout_template.find("BANKS"), std::string_view("BANKS").size(),
                          std::to_string(banks));
  const std::string netlist = std::string(buffer_netlist) + cells + chain(10, "channel", false) +
                              ".subckt chip in out clk bias vdd vss\n" + chain(banks, "bank", true);
  return {{folder.write("chip.spice", netlist)}, {folder.write("chip.cairo", layout_template)}, {technology}};
}

}  // namespace cairo::testing
