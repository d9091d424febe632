#pragma once

#include "flows/filter/specification.hpp"

namespace cairo::sc {

class Response;

/// A SWITCAP deck that meets the mask, with every amplifier peaking at 0 dB. Fails, naming the band, if none
/// is found.
std::string synthesise(const Specification& wanted);

/// The passband's ripple, and then each stopband's least loss from the passband's peak, on a fine grid.
std::vector<double> measure_mask(const Specification& wanted, const Response& response);

}  // namespace cairo::sc
