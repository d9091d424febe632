// Device tables on disk, under XDG_CACHE_HOME. A cache that is missing, damaged or unwritable only costs
// time.
#pragma once

#include "flows/simulate/device_table.hpp"

namespace cairo {

/// Fills a table whose axes and sizes are already set. Returns false if there is no sound entry.
bool load_cached(uint64_t key, DeviceTable& table);
/// Saves a table for `load_cached`.
void store_in_cache(uint64_t key, const DeviceTable& table);

}  // namespace cairo
