#include "ensemble/driver.hpp"

#include <atomic>
#include <utility>

#include "cpu/loops/vector_loops.hpp"
#include "ensemble/dispatch/device_thread.hpp"
#include "ensemble/dispatch/watchdog.hpp"
#include "gpu/gpu_worker.hpp"
#include "io/stop_requests.hpp"
#include "system/machine.hpp"
#include "system/process.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

using Seconds = std::chrono::duration<double>;

struct DriverStart {
  std::int64_t process = process_number();
  Stopwatch since;
  /// Set once, by the thread. Not a future, whose lock a fork could copy while it is held.
  std::atomic<const DeviceList*> devices = nullptr;
};

/// Never destroyed, since the thread may outlast the exit handlers.
const DriverStart& driver_start() {
  static const DriverStart* const start = [] {
    auto* begun = new DriverStart;
    const DeviceThread left_to_itself(DeviceThread::kNoDevice,
                                      [begun] { begun->devices = new DeviceList(gpu::ask_for_devices()); });
    left_to_itself.ends_within(std::chrono::milliseconds(5));  // enough where there is no driver
    return begun;
  }();
  return *start;
}

}  // namespace

std::optional<DeviceList> devices_if_driver_is_ready() {
  const DriverStart& start = driver_start();
  if (start.process != process_number()) {
    const DeviceList* of_parent = start.devices;
    return of_parent != nullptr && of_parent->devices.empty() ? *of_parent
                                                              : DeviceList{{}, gpu::kForkedProcess};
  }
  const DeviceList* list = start.devices;
  return list != nullptr ? std::optional(*list) : std::nullopt;
}

double seconds_since_driver_was_asked() { return driver_start().since.seconds(); }

double head_start_seconds() {
  const std::string text = environment_variable("ASSORTSIM_DRIVER_SECONDS");
  if (text.empty()) return 0.15;
  const double seconds = io::parse_number(text).value_or(-1);
  if (!(seconds >= 0))
    io::refuse("ASSORTSIM_DRIVER_SECONDS is {}. Give a number of seconds or inf, or unset it",
               io::excerpt(text));
  return seconds;
}

DeviceList list_devices(Observer& observer) {
  constexpr double kStep = 0.002;
  constexpr double kSecondsInSilence = 3;
  const double patience = 6 * hang_margin_seconds();
  Watchdog watchdog(patience);
  for (bool has_said = false; !watchdog.is_hung(); watchdog.pass_time(kStep, false)) {
    if (auto list = devices_if_driver_is_ready()) return *list;
    throw_if_stop_requested(observer);
    if (watchdog.silent_seconds() > kSecondsInSilence && !std::exchange(has_said, true))
      observer.message("waiting for NVIDIA's driver to start");
    std::this_thread::sleep_for(Seconds(kStep));
  }
  return {{},
          fmt::format(
              "NVIDIA's driver has not started within {:g} s. See whether nvidia-smi answers; if it is only "
              "slow, raise ASSORTSIM_HANG_SECONDS",
              patience)};
}

Processor describe_processor() {
  return {processor_name(), cpu::target_name(cpu::best_vector_loops()), usable_threads()};
}

DeviceList list_devices() {
  Observer silent;
  return list_devices(silent);
}

}  // namespace assortsim
