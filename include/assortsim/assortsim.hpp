// The whole public API. It needs no CUDA headers.
#pragma once

#include "assortsim/benchmark.hpp"
#include "assortsim/describe.hpp"
#include "assortsim/devices.hpp"
#include "assortsim/errors.hpp"
#include "assortsim/fit.hpp"
#include "assortsim/inspect.hpp"
#include "assortsim/paper.hpp"
#include "assortsim/power.hpp"
#include "assortsim/run.hpp"
#include "assortsim/validate.hpp"
#include "assortsim/version.hpp"
