#include "assortsim/devices.hpp"

#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "text/json.hpp"

namespace assortsim::cli {
namespace {

io::Json json_of(const Processor& processor, const DeviceList& list) {
  const auto unless_empty = [](const std::string& text) {
    return text.empty() ? io::Json() : io::Json(text);
  };
  io::Json gpus = io::Json::array();
  for (const Device& device : list.devices) {
    gpus.push_back({{"number", device.number},
                    {"name", device.name},
                    {"compute_capability", device.compute_capability / 10.0},
                    {"multiprocessors", device.multiprocessors},
                    {"memory_bytes", device.memory_bytes},
                    {"emulated", device.emulated},
                    {"problem", unless_empty(device.problem)}});
  }
  return {{"cpu",
           {{"name", processor.name},
            {"threads", processor.threads},
            {"vector_target", processor.vector_target}}},
          {"gpus", gpus},
          {"problem", unless_empty(list.problem)}};
}

}  // namespace

CommandLine devices_line() {
  CommandLine line("devices", "Lists the processor and the GPUs that can be used, or why none can.", "",
                   "  assortsim devices\n");
  line.add({"json", "", "", "", "Print them as JSON"});
  return line;
}

int devices_command(const CommandLine& line) {
  const Processor processor = describe_processor();
  Console console;
  const DeviceList list = list_devices(console);
  if (line.is_set("json")) {
    fmt::print("{}", io::json_text(json_of(processor, list)));
    return 0;
  }
  fmt::print("cpu: {}, {} threads, vector target {}\n", processor.name, processor.threads,
             processor.vector_target);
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
