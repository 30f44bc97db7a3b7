// The kernels for networks too small to keep a large block busy.
#include "launcher.cuh"

template struct assortsim::gpu::Launcher<assortsim::u16, assortsim::gpu::kSmallBlock>;
