// A kernel has to ask for more than 48 KiB of shared memory. That limit belongs to the kernel on one device,
// and every thread of the process shares it, so one that lowered it could spoil another's launch.
#pragma once

#include "model/portable.hpp"

namespace assortsim::gpu {

/// Lets the kernel have that much dynamic shared memory on the current device. It never lowers the limit.
void raise_shared_limit(const void* kernel, u32 bytes);

}  // namespace assortsim::gpu
