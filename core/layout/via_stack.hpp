#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// The side of the largest cut between two conductors, in either order.
Length stack_cut_size(const Technology& tech, LayerId from, LayerId to);

/// The least piece of `conductor` that holds a field of every cut of the stack that touches it.
Box stack_pad(const Technology& tech, LayerId from, LayerId to, LayerId conductor, const Box& field,
              Axis along);

/// Adds the cuts between two conductors, with a legal pad on each conductor in between.
/// The two ends are the caller's to draw.
void add_via_stack(Cell& cell, const Technology& tech, LayerId from, LayerId to, const Box& field, Axis along,
                   NetId net);

/// `box`, widened and then lengthened as far as the layer's least width and area need.
Box made_legal(const Technology& tech, LayerId layer, Box box, Axis along);

}  // namespace cairo
