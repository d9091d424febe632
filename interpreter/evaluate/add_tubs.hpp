#pragma once

#include "interpreter/evaluate/module.hpp"

namespace cairo {

/// Puts each run of neighbours on a ground other than the substrate's into a node with a tub, and sets what
/// the whole module needs. Every device has its need already.
void add_tubs(Module& module, const Technology& tech);

}  // namespace cairo
