#pragma once

#include <algorithm>
#include <map>

#include "core/layout/flatten.hpp"

namespace cairo {

/// The steady current that each device cell draws from one flat net. It is negative where it feeds the net.
struct SupplyLoads {
  NetId net = no_net;
  std::map<OccurrenceId, double> amps;
  bool is_estimated = false;  ///< No current was stated for the net or any device on it.

  /// What flows through the pin, or from device to device if that is more.
  double total() const;
};

/// The fullest piece of metal or group of cuts in some part of a net.
struct CurrentDensity {
  double share = 0;  ///< Of its electromigration limit.
  LayerId layer = no_layer;
  Point at;
};

/// A supply's network, solved for its loads.
struct SupplyDrop {
  struct Device {
    OccurrenceId occurrence;
    double amps = 0;
    double strap_ohms = 0;  ///< From the pin to the best point of the device's worst connector.
    double volts = 0;       ///< At its worst diffusion or tap, contacts included.
    CurrentDensity density;
  };

  NetId net = no_net;
  double amps = 0;
  bool is_estimated = false;
  CurrentDensity density;
  std::vector<Device> devices;  ///< There is at least one.

  const Device& worst(double Device::*figure) const { return *std::ranges::max_element(devices, {}, figure); }
};

/// Leaves out a net that reaches no device.
std::vector<SupplyDrop> solve_supplies(const FlatLayout& flat, const Technology& tech,
                                       const std::vector<SupplyLoads>& supplies);

/// What reports call a device cell: its path, and the first element that it draws, or else its own name.
std::string device_name(const Occurrence& occurrence);

}  // namespace cairo
