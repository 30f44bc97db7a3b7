#include "ensemble/dispatch/device_thread.hpp"

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <utility>
#include <vector>

#include "system/process.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

bool is_ready(const std::future<void>& ended, std::chrono::milliseconds time = {}) {
  return ended.wait_for(time) == std::future_status::ready;
}

class LeftThreads {
 public:
  /// Never destroyed, since the exit looks at it.
  static LeftThreads& all() {
    static auto* const threads = new LeftThreads;
    return *threads;
  }

  void add(int device, std::future<void> ended) {
    const std::lock_guard lock(mutex_);
    threads_.emplace_back(device, std::move(ended));
  }

  /// Of those that are still running.
  std::vector<int> devices() {
    const std::lock_guard lock(mutex_);
    std::erase_if(threads_, [](const auto& thread) { return is_ready(thread.second); });
    std::vector<int> numbers(threads_.size());
    std::ranges::transform(threads_, numbers.begin(), [](const auto& thread) { return thread.first; });
    return numbers;
  }

 private:
  std::mutex mutex_;
  std::vector<std::pair<int, std::future<void>>> threads_;
};

/// CUDA cleans up at exit, and would wait for the hung device there. Handlers run in reverse order, so this
/// one, being registered later, ends the process before that. Only systems with glibc have CUDA.
[[maybe_unused]] void exit_without_cuda_teardown(int status, void* /*unused*/) {
  if (LeftThreads::all().devices().empty()) return;
  std::fflush(nullptr);
  std::_Exit(status);
}

}  // namespace

DeviceThread::DeviceThread(int device, std::function<void()> work) : device_(device) {
  std::promise<void> ending;
  ended_ = ending.get_future();
  thread_ = std::thread([work = std::move(work), ending = std::move(ending)]() mutable {
    std::exchange(work, nullptr)();  // what it owns is gone before the thread counts as ended
    ending.set_value();
  });
}

DeviceThread::~DeviceThread() {
  if (!thread_.joinable()) return;
  if (is_ready(ended_)) {
    thread_.join();
    return;
  }
  thread_.detach();
  LeftThreads::all().add(device_, std::move(ended_));
#ifdef __GLIBC__
  on_exit(exit_without_cuda_teardown, nullptr);
#endif
}

bool DeviceThread::ends_within(std::chrono::milliseconds time) const { return is_ready(ended_, time); }

bool DeviceThread::is_left_with(int device) {
  return std::ranges::count(LeftThreads::all().devices(), device) > 0;
}

double hang_margin_seconds() {
  const std::string text = environment_variable("ASSORTSIM_HANG_SECONDS");
  if (text.empty()) return 10;
  const double seconds = io::parse_number(text).value_or(0);
  if (!(seconds > 0))
    io::refuse("ASSORTSIM_HANG_SECONDS is {}. Give a positive number or inf, or unset it", io::excerpt(text));
  return seconds;
}

}  // namespace assortsim
