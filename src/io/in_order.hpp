// Work that any thread may do, with a part that has to be done in order: rows are formatted side by side, and
// then written one after another.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <thread>
#include <vector>

namespace assortsim::io {

class InOrder {
 public:
  /// The caller is one of the `threads`. The others start when there is work for them.
  explicit InOrder(size_t threads) : threads_(threads) {}
  InOrder(const InOrder&) = delete;
  InOrder& operator=(const InOrder&) = delete;
  /// Waits for the work that has begun, and drops the rest.
  ~InOrder();

  /// `work` runs on any thread. `then` runs after it, in the order of the calls, inside a later call of `add`
  /// or `finish`, which also throw what either throws. Only a few tasks for each thread are ever waiting.
  void add(std::function<void()> work, std::function<void()> then);
  void finish();

 private:
  struct Task {
    std::future<void> done;
    std::function<void()> then;
  };

  void advance();
  /// Returns false if there is none.
  bool do_some_work(bool waits);

  size_t threads_;
  std::deque<Task> tasks_;

  std::mutex mutex_;
  std::condition_variable has_work_;
  std::deque<std::packaged_task<void()>> work_;
  bool is_ending_ = false;
  std::vector<std::thread> helpers_;
};

}  // namespace assortsim::io
