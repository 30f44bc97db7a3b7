#include "io/in_order.hpp"

namespace assortsim::io {

InOrder::~InOrder() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
  }
  has_work_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void InOrder::add(std::function<void()> work, std::function<void()> then) {
  std::packaged_task<void()> task(std::move(work));
  tasks_.push_back({task.get_future(), std::move(then)});
  size_t waiting = 0;
  {
    const std::lock_guard lock(mutex_);
    work_.push_back(std::move(task));
    waiting = work_.size();
  }
  has_work_.notify_one();
  if (waiting > 1 && helpers_.size() + 1 < threads_) {
    helpers_.emplace_back([this] {
      while (do_some_work(true)) {
      }
    });
  }
  while (tasks_.size() > 3 * threads_) advance();
}

void InOrder::finish() {
  while (!tasks_.empty()) advance();
}

/// Ends the oldest task. While that is with another thread, the caller works on later ones.
void InOrder::advance() {
  const auto is_done = [&] {
    return tasks_.front().done.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  };
  while (!is_done() && do_some_work(false)) {
  }
  Task task = std::move(tasks_.front());
  tasks_.pop_front();
  task.done.get();
  task.then();
}

bool InOrder::do_some_work(bool waits) {
  std::unique_lock lock(mutex_);
  if (waits) has_work_.wait(lock, [&] { return is_ending_ || !work_.empty(); });
  if (is_ending_ || work_.empty()) return false;
  std::packaged_task<void()> task = std::move(work_.front());
  work_.pop_front();
  lock.unlock();
  task();
  return true;
}

}  // namespace assortsim::io
