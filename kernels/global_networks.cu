// The kernels for networks whose partners have to be in global memory.
#include "launcher.cuh"

template struct assortsim::gpu::Launcher<assortsim::u32, assortsim::gpu::kLargeBlock>;
