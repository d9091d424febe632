#pragma once

#include "core/technology/device_class.hpp"
#include "generators/generator.hpp"

namespace cairo {

/// The description of MIM capacitors.
const DeviceClass& capacitor_class();

/// Whether one capacitor can lie on another, with the plate between them shared.
bool can_stack(const Technology& tech, const Element& lower, const Element& upper);

/// A plate capacitor, or several equal ones in parallel. A second one is stacked on the first.
GeneratorKind capacitor_kind();

}  // namespace cairo
