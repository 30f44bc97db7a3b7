#include "ensemble/scheduler.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "assortsim/errors.hpp"

namespace assortsim {
namespace {

class Exchange final : public WorkSource {
 public:
  Exchange(std::vector<Batch> ranges, size_t workers)
      : ranges_(std::move(ranges)), workers_(workers), working_(workers) {
    std::erase_if(ranges_, [](const Batch& range) { return range.count == 0; });
  }

  std::optional<Batch> next(const BatchSize& wanted) override {
    const std::lock_guard lock(mutex_);
    if (stop_.requested() || current_ == ranges_.size()) return std::nullopt;
    Batch& range = ranges_[current_];
    Batch batch = range;
    // The last range is shared out, so that no worker is left alone with a large batch.
    const size_t sharers = current_ + 1 == ranges_.size() ? workers_ : 1;
    batch.count =
        std::min(wanted(*range.experiment), static_cast<u32>(divide_up<size_t>(range.count, sharers)));
    range.first = range.realization(batch.count);
    range.count -= batch.count;
    if (range.count == 0) ++current_;
    return batch;
  }

  /// Waits while a slow disk leaves too much unwritten.
  void deliver(BatchResult result) override {
    constexpr size_t kMostWaitingBytes = 128 << 20;
    std::unique_lock lock(mutex_);
    waiting_bytes_ += result.bytes();
    finished_.push_back(std::move(result));
    if (waiting_bytes_ > kMostWaitingBytes / 4) changed_.notify_all();
    changed_.wait(lock, [&] { return waiting_bytes_ < kMostWaitingBytes || stop_.requested(); });
  }

  const StopFlag& stop() const override { return stop_; }

  void fail(std::exception_ptr failure) {
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::move(failure);
    stop_.request();
    changed_.notify_all();
  }

  void leave() {
    const std::lock_guard lock(mutex_);
    --working_;
    changed_.notify_all();
  }

  /// The batches finished within a moment, and whether any worker is still at work.
  std::pair<std::vector<BatchResult>, bool> collect() {
    std::unique_lock lock(mutex_);
    if (working_ > 0) changed_.wait_for(lock, std::chrono::milliseconds(100));
    waiting_bytes_ = 0;
    changed_.notify_all();
    return {std::exchange(finished_, {}), working_ > 0};
  }

  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Batch> ranges_;
  size_t current_ = 0;
  size_t workers_;
  size_t working_;
  std::vector<BatchResult> finished_;
  size_t waiting_bytes_ = 0;
  StopFlag stop_;
  std::exception_ptr failure_;
};

void serve(Worker& worker, Exchange& exchange) {
  try {
    worker.work(exchange);
  } catch (const Abandoned&) {
    // Whoever asked for the stop has recorded why.
  } catch (...) {
    exchange.fail(std::current_exception());
  }
  exchange.leave();
}

}  // namespace

void run_batches(std::span<const std::unique_ptr<Worker>> workers, std::vector<Batch> ranges,
                 const std::function<void(BatchResult)>& accept, const std::function<void()>& tick) {
  Exchange exchange(std::move(ranges), workers.size());
  {
    std::vector<std::jthread> threads;
    for (const auto& worker : workers) {
      try {
        threads.emplace_back(serve, std::ref(*worker), std::ref(exchange));
      } catch (const std::system_error& failure) {
        exchange.fail(std::make_exception_ptr(
            Error(std::string("cannot start a thread: ") + failure.what() + ". Lower --threads")));
        exchange.leave();
      }
    }
    for (bool working = true; working;) {
      std::vector<BatchResult> results;
      std::tie(results, working) = exchange.collect();
      try {
        for (BatchResult& result : results) accept(std::move(result));
        if (!exchange.stop().requested()) tick();
      } catch (...) {
        exchange.fail(std::current_exception());
      }
    }
  }
  exchange.rethrow_failure();
}

}  // namespace assortsim
