#include <cairo_layout/cairo_layout.hpp>
#include <iostream>

int main() {
  try {
    const cairo::Design design({{"templates/ota5/ota5.spice"}, {"ota5"}, {"sky130"}});
    for (const double width : {5e-6, 10e-6, 20e-6}) {
      const cairo::Result result = design.evaluate({.sizes = {{"wi", width}}, .aspect = 1});
      std::cout << result.area_um2() << " um2, " << result.net("out").total_ff << " fF\n";
    }
    cairo::write_files("out", design.evaluate().layout_files());
  } catch (const cairo::Error& error) {
    std::cerr << error.what();
    return error.exit_status();
  }
}
