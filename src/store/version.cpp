#include "assortsim/version.hpp"

std::string_view assortsim::version() { return ASSORTSIM_VERSION; }
