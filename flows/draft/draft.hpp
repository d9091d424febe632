#pragma once

#include "cairo_layout/for_flows.hpp"

namespace cairo {

/// The text of a template for the subcircuit and all that it calls. It is meant for any shape, and the same
/// request always gives the same text.
std::string draft_template(const DraftRequest& request);

}  // namespace cairo
