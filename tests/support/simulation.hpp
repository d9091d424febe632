#pragma once

#include <nlohmann/json.hpp>

#include "support/support.hpp"

namespace cairo::testing {

/// Runs the built program. `environment` holds NAME=VALUE words.
Finished run_cairo(const std::vector<std::string>& words, const std::vector<std::string>& environment = {});

nlohmann::json report_in(const TemporaryFolder& folder, const std::string& cell);

/// Runs ngspice directly on the generic models, a netlist and a bench, and returns what it prints as name =
/// value.
std::map<std::string, double> simulate_generic(const std::string& netlist, const std::string& bench);

}  // namespace cairo::testing
