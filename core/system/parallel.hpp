#pragma once

#include <cstddef>
#include <functional>

namespace cairo {

/// Calls `work` with every index below `count`, on all cores. After an exception no more are started, and the
/// one from the lowest index is thrown.
void in_parallel(size_t count, const std::function<void(size_t)>& work);

}  // namespace cairo
