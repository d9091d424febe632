#pragma once

#include "interpreter/extract/extracted.hpp"

namespace cairo {

/// The standard deviations of the difference between two transistors (Pelgrom 1989).
struct Matching {
  std::string first;
  std::string second;
  double distance_um = 0;  ///< Between their centroids.
  double sigma_vth_mv = 0;
  double sigma_beta_percent = 0;
};

/// For each matched pair whose technology gives the coefficients.
std::vector<Matching> expected_matching(const Extracted& extracted);

/// A transistor's centroid in the top cell.
Point centroid_of(const Drawn& drawn);
/// What turns an area coefficient, which is for a pair, into this transistor's own deviation. Per micrometre.
double area_factor(const DrawnDevice& device);

}  // namespace cairo
