#pragma once

// Devices that a technology describes as bands round a core: the core is W high and L wide.

#include "core/layout/cell.hpp"
#include "core/technology/device_class.hpp"

namespace cairo {

/// A solid band's one box, or a ring's sides from the south.
std::vector<Box> boxes_of(const Band& band, const Box& core);

/// The terminal on a device's deep well, if the process wants a ring of substrate taps round that well and
/// the device has no terminal for one. Its units then share one deep well, and the module rings that.
std::optional<TerminalId> unringed_deep_well(const Technology& tech, const DeviceType& type);

/// `read_facts` and `recognise` for a class of such devices.
void read_bands(TomlTable& table, const Technology& tech, DeviceType& type);
void recognise_bands(MaskReader& masks, const DeviceClass& device_class);

/// One device with its core's lower left corner at the origin, and an m2 connector for each terminal. Its
/// nets are the terminals' positions.
Cell draw_bands(const Technology& tech, const DeviceType& type, Length width, Length length);

}  // namespace cairo
