#include "assortsim/devices.hpp"

#include "commands/command.hpp"
#include "text/json.hpp"

namespace assortsim::commands {
namespace {

io::Json json_of(const Processor& processor, const DeviceList& list) {
  io::Json gpus = io::Json::array();
  for (const Device& device : list.devices) {
    gpus.push_back({{"number", device.number},
                    {"name", device.name},
                    {"compute_capability", device.compute_capability / 10.0},
                    {"multiprocessors", device.multiprocessors},
                    {"memory_bytes", device.memory_bytes},
                    {"emulated", device.emulated},
                    {"problem", io::unless_empty(device.problem)}});
  }
  return {{"cpu",
           {{"name", processor.name},
            {"threads", processor.threads},
            {"vector_target", processor.vector_target}}},
          {"gpus", gpus},
          {"problem", io::unless_empty(list.problem)}};
}

Outcome do_devices(Call& call) {
  const Processor processor = describe_processor();
  const DeviceList list = list_devices(call.observer);
  Outcome out{"", io::json_text(json_of(processor, list))};
  if (call.take("json") == "true") return {out.json};
  out.print("cpu: {}, {} threads, vector target {}\n", processor.name, processor.threads,
            processor.vector_target);
  for (const Device& device : list.devices) {
    out.print("gpu {}: {}, compute capability {}.{}, {} multiprocessors, {:.1f} GiB{}\n", device.number,
              device.name, device.compute_capability / 10, device.compute_capability % 10,
              device.multiprocessors, static_cast<double>(device.memory_bytes) / 0x1p30,
              device.problem.empty() ? "" : "; cannot be used: " + device.problem);
  }
  if (!list.problem.empty()) out.print("no GPU can be used: {}\n", list.problem);
  return out;
}

}  // namespace

Command devices_command() {
  return {"devices",
          "list the hardware that can be used",
          "Lists the processor and the GPUs that can be used, or why none can.",
          "  assortsim devices\n",
          {{"json", "", "", "", "Print them as JSON"}},
          do_devices};
}

}  // namespace assortsim::commands
