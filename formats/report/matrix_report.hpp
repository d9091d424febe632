#pragma once

#include <string>

#include "generators/capacitor_array/placement.hpp"

namespace cairo {

/// A placement of unit capacitors, for people, for programs, and as a picture with its mismatch by angle.
std::string matrix_text(const MatrixProblem& problem, const Matrix& matrix, const MatrixQuality& quality);
std::string matrix_json(const MatrixProblem& problem, const Matrix& matrix, const MatrixQuality& quality);
std::string matrix_svg(const MatrixProblem& problem, const Matrix& matrix, const MatrixQuality& quality);

}  // namespace cairo
