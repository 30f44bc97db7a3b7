// A thread that talks to a GPU.
//
// On a hung device any CUDA call may never return, and nothing can interrupt it. So this thread is not joined
// unless it has ended: it is left behind, and the process goes on without it and without its device.
#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <thread>

namespace assortsim {

class DeviceThread {
 public:
  /// For a thread that may only be slow, and does not spoil a device if it is left behind.
  static constexpr int kNoDevice = -1;

  /// `work` may outlive the caller, so it has to own all that it touches. It must not throw.
  DeviceThread(int device, std::function<void()> work);
  DeviceThread(DeviceThread&&) = default;
  /// Never waits for the device.
  ~DeviceThread();

  bool ends_within(std::chrono::milliseconds time) const;
  void excuse() { device_ = kNoDevice; }
  /// Whether a thread that was left behind with this device has still not come back.
  static bool is_left_with(int device);

 private:
  int device_;
  std::future<void> ended_;
  std::thread thread_;
};

/// The wait that a device always gets, beyond what its work may take: 10 s, or ASSORTSIM_HANG_SECONDS. Throws
/// InputError if that is not a positive number.
double hang_margin_seconds();

}  // namespace assortsim
