#pragma once

#include <stdexcept>

#include "assortsim/api.hpp"

namespace assortsim {

/// Something failed while running: a full disk, a device fault. Committed work is kept. Exit status 1.
class ASSORTSIM_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The options or the input files are at fault. The message names the cause and the remedy. Exit status 2.
class ASSORTSIM_API InputError : public Error {
 public:
  using Error::Error;
};

/// `Observer::stop_requested` returned true. Committed work is kept.
class ASSORTSIM_API Interrupted : public Error {
 public:
  using Error::Error;
};

}  // namespace assortsim
