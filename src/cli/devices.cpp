#include "assortsim/devices.hpp"

#include <fmt/format.h>

#include "cli/command_line.hpp"

namespace assortsim::cli {

int devices_command(Arguments arguments) {
  CommandLine line("devices", "Lists the processor and the GPUs that can be used, or why none can.", "",
                   "  assortsim devices\n");
  if (!line.parse(arguments)) return 0;
  const Processor processor = describe_processor();
  fmt::print("cpu: {}, {} threads, vector target {}\n", processor.name, processor.threads,
             processor.vector_target);
  const DeviceList list = list_devices();
  for (const Device& device : list.devices) {
    fmt::print("gpu {}: {}, compute capability {}.{}, {} multiprocessors, {:.1f} GiB{}\n", device.number,
               device.name, device.compute_capability / 10, device.compute_capability % 10,
               device.multiprocessors, static_cast<double>(device.memory_bytes) / 0x1p30,
               device.problem.empty() ? "" : "; cannot be used: " + device.problem);
  }
  if (!list.problem.empty()) fmt::print("no GPU can be used: {}\n", list.problem);
  return 0;
}

}  // namespace assortsim::cli
