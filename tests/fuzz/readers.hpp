// Each runs one parser, and what follows it, on any bytes. A `Failure` is the right answer to bad input.
#pragma once

#include <string>

namespace cairo::testing {

void try_netlist(const std::string& bytes);
void try_template(const std::string& bytes);
void try_switcap(const std::string& bytes);
void try_def(const std::string& bytes);
void try_gds(const std::string& bytes);
void try_symbolic(const std::string& bytes);

}  // namespace cairo::testing
