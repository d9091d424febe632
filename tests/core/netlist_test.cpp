#include "core/netlist/deck.hpp"
#include "core/netlist/expression.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

Circuit circuit_of(const Deck& deck, const std::string& tech = "sky130") {
  return elaborate(deck, *deck.find("top"), technology(tech));
}

}  // namespace

TEST_CASE("SPICE numbers take their scale from the suffix and ignore the unit") {
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{
           {"1.5u", 1.5e-6}, {"2MEG", 2e6}, {"2m", 2e-3}, {"10pF", 1e-11}, {"1e-6", 1e-6}, {"3µ", 3e-6}})
    CHECK(parse_spice_number(text).value_or(0) / value == doctest::Approx(1));
  for (const char* text : {"", "u", "4k7", "nan"}) CHECK(!parse_spice_number(text));
}

TEST_CASE("a netlist is read as xschem saves it") {
  const Deck deck = deck_of(
      "** sch_path: top.sch\r\n"
      "**.subckt top in out VSS\r\n"
      "*.ipin in\r\n"
      "XM1 out in vss vss sky130_fd_pr__nfet_01v8 L=0.15 W={2 * unit} nf=2 ad='int((nf+1)/2) * W/nf * "
      "0.29'\r\n"
      "* a comment between the lines\r\n"
      "+ mult=1 m=3 ; and one after\r\n"
      "**.ends\r\n"
      ".param unit=half*2 half=1\r\n"
      ".control\r\nrun\r\n.endc\r\n.end\r\n");
  const Circuit circuit = circuit_of(deck);
  REQUIRE(circuit.elements.size() == 1);
  const Element& m1 = circuit.elements[0];
  CHECK(m1.width == Length(4000));
  CHECK(m1.length == Length(150));
  CHECK(m1.fingers == 2);
  CHECK(m1.copies == 3);
  CHECK(circuit.nets.size() == 3);
}

TEST_CASE("the unit of length is the technology's, and generic models are in metres everywhere") {
  const auto width = [](const std::string& card, const std::string& tech) {
    return circuit_of(deck_of(".subckt top d g s\n" + card + "\n.ends\n"), tech).elements[0].width;
  };
  CHECK(width("X1 d g s s sky130_fd_pr__nfet_01v8 w=2 l=1", "sky130") == Length(2000));
  CHECK(width("X1 d g s s nfet_03v3 w=2u l=1u", "gf180mcu") == Length(2000));
  for (const std::string& tech : technology_names())
    CHECK(width("M1 d g s s nmos w=2u l=1u", tech) == Length(2000));
}

TEST_CASE("includes are found beside the file that names them") {
  const TemporaryFolder folder;
  folder.write("my sizes.inc", ".param w=3u\n");
  const Deck deck = read_deck(read_source(folder.write(
      "top.spice", ".include \"my sizes.inc\"\n.subckt top d g s\nM1 d g s s nmos w={w} l=1u\n.ends\n")));
  CHECK(circuit_of(deck).elements[0].width == Length(3000));
  const std::string loop = folder.write("loop.spice", ".include loop.spice\n");
  CHECK_CONTAINS(error_of([&] { read_deck(read_source(loop)); }), "includes itself");
}

TEST_CASE("a byte-order mark and UTF-16 change nothing") {
  const std::string plain = ".subckt top d g s\nM1 d g s s nmos w=2u l=1u\n.ends\n";
  std::string wide = "\xFF\xFE";
  for (const char c : plain) wide += {c, '\0'};
  const TemporaryFolder folder;
  for (const std::string& bytes : {"\xEF\xBB\xBF" + plain, wide})
    CHECK(circuit_of(read_deck(read_source(folder.write("n.spice", bytes)))).elements[0].width ==
          Length(2000));
}

TEST_CASE("a micro sign is read in Latin-1 and in UTF-8, even in one file") {
  const Source file =
      make_source("n.spice", ".subckt top d g s\nM1 d g s s nmos w=2\xC2\xB5 l=1\xB5\n.ends\n");
  const Element drawn = circuit_of(read_deck(file)).elements[0];
  CHECK(drawn.width == Length(2000));
  CHECK(drawn.length == Length(1000));
}

TEST_CASE("a faulty card is an error at its line") {
  for (const auto& [card, code] : std::vector<std::pair<std::string, std::string>>{
           {"M1 d g s s nmoss w=2u l=1u", "unknown_model"},
           {"M1 d g s s nmos w=0.1u l=1u", "bad_size"},
           {"M1 d g s s nmos w=2u", "bad_size"},
           {"M1 d g s s nmos w=2u l=1u m=1.5", "bad_size"},
           {"M1 d g s s nmos w={nothing} l=1u", "bad_expression"},
           {"M1 d g s s nmos w={1u/0} l=1u", "bad_expression"},
           {"M1 d g s s nmos w=2u l=1u fold=2", "unknown_parameter"},
           {"M1 d g s nmos w=2u l=1u", "netlist_syntax"}}) {
    const std::string text = ".subckt top d g s\n" + card + "\n.ends\n";
    const std::string error = error_of([&] { circuit_of(deck_of(text)); });
    CHECK_CONTAINS(error, "n.spice:2:");
    CHECK_CONTAINS(error, "[" + code + "]");
  }
}
