// One call that needs a GPU, such as opening it. It runs in the background, since it may take minutes, or
// hang.
#pragma once

#include <utility>

#include "engine/launch_times.hpp"
#include "ensemble/dispatch/device_thread.hpp"
#include "ensemble/dispatch/watchdog.hpp"
#include "gpu/gpu_worker.hpp"
#include "io/stop_requests.hpp"
#include "text/text.hpp"

namespace assortsim {

template <class Result>
class DeviceCall {
 public:
  /// `call` has to own all that it touches. It may take `allowed_seconds`, and the usual margin.
  DeviceCall(const Device& device, std::function<Result()> call, double allowed_seconds = kCompilingSeconds)
      : device_(device), watchdog_(hang_margin_seconds()) {
    watchdog_.allow(allowed_seconds);
    if (DeviceThread::is_left_with(device.number)) return;
    const auto task = std::make_shared<std::packaged_task<Result()>>(std::move(call));
    result_ = task->get_future();
    thread_.emplace(device.number, [task] { (*task)(); });
  }

  /// Whether `result` would return or throw at once. It waits no longer than `time`.
  bool is_settled(std::chrono::milliseconds time = {}) {
    if (!thread_ || thread_->ends_within(time)) return true;
    watchdog_.pass_time(std::exchange(since_look_, {}).seconds(), false);
    return watchdog_.is_hung();
  }

  /// Waits for it. Throws what it threw, InputError if it hangs, and Interrupted if the observer asks.
  Result result(Observer& observer) {
    while (!is_settled(std::chrono::milliseconds(100))) throw_if_stop_requested(observer);
    if (!thread_) refuse("it has not come back from an earlier job of this process");
    if (!thread_->ends_within({})) refuse("it hangs");
    return result_.get();
  }

  /// For a call that is no longer wanted, and has not had its time: later jobs may try the device again.
  void excuse() {
    if (thread_) thread_->excuse();
  }
  const Device& device() const { return device_; }

 private:
  [[noreturn]] void refuse(const char* reason) const {
    io::refuse("GPU {} ({}) cannot be used: {}. Start a new process, or use --engine cpu", device_.number,
               device_.name, reason);
  }

  Device device_;
  Watchdog watchdog_;
  Stopwatch since_look_;
  std::future<Result> result_;
  std::optional<DeviceThread> thread_;
};

using DeviceOpening = DeviceCall<std::unique_ptr<Worker>>;

inline DeviceOpening open_device(const Device& device, const gpu::Tuning& tuning = {}) {
  return {device, [=] { return gpu::make_worker(device, tuning); }};
}

}  // namespace assortsim
