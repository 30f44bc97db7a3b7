#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "assortsim/observer.hpp"

namespace assortsim {

struct Device {
  int number = 0;
  std::string name;
  int compute_capability = 0;  ///< 89 for 8.9
  int multiprocessors = 0;
  std::size_t memory_bytes = 0;
  std::size_t shared_bytes_per_block = 0;
  bool emulated = false;  ///< its times mean nothing
  std::string problem;    ///< why it cannot be used; empty if it can
};

struct DeviceList {
  std::vector<Device> devices;
  std::string problem;          ///< why no device can be used; empty if one can
  bool has_no_driver = false;   ///< as on any machine without an NVIDIA card, where that is no fault
  int driver_cuda_version = 0;  ///< the newest that the driver runs, as 12040 for 12.4; 0 if unknown
};

struct Processor {
  std::string name;
  std::string vector_target;  ///< the instruction set that the cpu engine uses here
  unsigned threads = 1;       ///< what this process may use, given its affinity and CPU quota
};

/// Both wait for NVIDIA's driver to start, and give that as the problem if it takes over a minute. The second
/// throws Interrupted if the observer asks.
ASSORTSIM_API DeviceList list_devices();
ASSORTSIM_API DeviceList list_devices(Observer& observer);
ASSORTSIM_API Processor describe_processor();

}  // namespace assortsim
