// The kernels for networks with 16-bit node numbers that keep a large block busy.
#include "launcher.cuh"

template struct assortsim::gpu::Launcher<assortsim::u16, assortsim::gpu::kLargeBlock>;
