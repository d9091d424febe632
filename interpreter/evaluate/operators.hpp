#pragma once

#include "interpreter/evaluate/value.hpp"

namespace cairo {

/// Arithmetic and comparison. `and`, `or` and `on` are the evaluator's, as they do not always evaluate both
/// sides.
Value apply_binary(const std::string& op, const Operand& left, const Operand& right, const Location& where);
/// A sign, or `not`.
Value apply_unary(const std::string& op, const Operand& operand);

/// A position, or a length as a distance.
Position to_position(const Operand& operand);
/// A position that is worked out from others once the devices are placed.
Position combine(Coordinate::Kind kind, std::vector<Position> operands, const Location& where,
                 double factor = 0);

/// The functions that need nothing but their arguments: min, sqrt, range and so on.
const std::vector<std::string>& plain_function_names();
/// Calls one of them.
Value call_plain_function(const std::string& name, const std::vector<Operand>& arguments,
                          const Location& where);

}  // namespace cairo
