#pragma once

#include <string>

namespace cairo::testing {

/// Says why the current test leaves something out, and counts it as skipped unless it fails.
void skip(const std::string& reason);

}  // namespace cairo::testing
