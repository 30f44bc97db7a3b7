// The start of NVIDIA's driver, once in a process. It can take seconds or never end, and no signal interrupts
// it, so a thread of its own waits for it.
#pragma once

#include <optional>

#include "assortsim/devices.hpp"

namespace assortsim {

/// Has the driver start, unless that has been done. Returns nothing while it is still starting. In a forked
/// process, the list says why there are no devices.
std::optional<DeviceList> devices_if_driver_is_ready();
double seconds_since_driver_was_asked();

/// How long `auto` waits for its GPUs before it begins without them: 0.15 s, or ASSORTSIM_DRIVER_SECONDS.
/// Throws InputError if that is not a number of seconds.
double head_start_seconds();

}  // namespace assortsim
