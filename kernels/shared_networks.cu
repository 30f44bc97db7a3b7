// The kernels for networks whose partners fit in shared memory.
#include "launcher.cuh"

template struct assortsim::gpu::Launcher<assortsim::u16, assortsim::gpu::kLargeBlock>;
