// The kernels for networks with 32-bit node numbers.
#include "launcher.cuh"

template struct assortsim::gpu::Launcher<assortsim::u32, assortsim::gpu::kLargeBlock>;
