#pragma once

#include "assortsim/errors.hpp"
#include "assortsim/observer.hpp"

namespace assortsim {

inline void throw_if_stop_requested(Observer& observer) {
  if (observer.stop_requested()) throw Interrupted("stopped");
}

}  // namespace assortsim
