#pragma once

#include "interpreter/evaluate/module_builder.hpp"

namespace cairo {

/// Adds the diodes and dummy transistors that `inputs.protections` asks of this module, and places them
/// beside the devices that they protect. Their elements come after all others.
void protect_gates(ModuleBuilder& builder, const Inputs& inputs, DiagnosticLog& log);

}  // namespace cairo
