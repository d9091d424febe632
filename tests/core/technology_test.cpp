#include "generators/device_classes.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

TEST_CASE("a faulty technology file gets an error that names the key") {
  struct Fault {
    std::string right;
    std::string wrong;
    std::string key;
  };
  const std::string text = read_source(source_path("tech/sky130.toml"))->text;
  for (const Fault& fault :
       std::vector<Fault>{{"format = 1", "format = 2", "format"},
                          {"grid = 0.005", "grid = \"fine\"", "grid"},
                          {"width = 0.84", "width = -0.84", "layers.nwell.width"},
                          {"width = 0.84", "width = 0.841", "layers.nwell.width"},
                          {"width = 0.84", "width = 0.84, spaec = 1", "layers.nwell.spaec"},
                          {"well = \"nwell\"", "well = \"nwel\"", "roles.well"},
                          {"sheet_ohms = 48.2", "", "electrical.poly.sheet_ohms"},
                          {"bottom = 1.0111", "bottom = 0.5", "stack.dielectrics[2].bottom"},
                          {"coats.m2", "coats.m9", "stack.coats.m9"},
                          {"gap = 0.02", "gap = 2", "stack.plates.capm"},
                          {"mcon = 23", "mcom = 23", "corners.hrhc.cut_ohms.mcom"},
                          {"gate_extension = 0.13", "", "mos.nfet.gate_extension"}}) {
    std::string faulty = text;
    faulty.replace(faulty.find(fault.right), fault.right.size(), fault.wrong);
    const std::string error = error_of([&] { read_technology(make_source("t.toml", faulty)); });
    CHECK_CONTAINS(error, "t.toml:");
    CHECK_CONTAINS(error, fault.key);
  }
}
