#pragma once

#include "core/netlist/elements.hpp"

namespace cairo {

/// Marks a name in an instance's arguments as one that the callee sees in its callers, and was not passed.
constexpr char inherited_mark = '^';

/// Works out the arguments and the copies of an instance of a defined subcircuit, as the deck's simulator
/// would. `overrides` replace what the card says.
void pass_arguments(const Card& card, const ElementContext& context, const Sizes& overrides,
                    Element& instance, Diagnostics& warnings);

}  // namespace cairo
