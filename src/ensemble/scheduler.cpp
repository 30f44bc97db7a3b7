#include "ensemble/scheduler.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "assortsim/errors.hpp"
#include "ensemble/ledger.hpp"

namespace assortsim {
namespace {

using namespace std::chrono_literals;

/// While a slow disk leaves this much unwritten, no more work is handed out.
constexpr size_t kMostWaitingBytes = 128 << 20;

/// The ledger, for many threads.
class Exchange {
 public:
  Exchange(const std::vector<Hand>& hands, const std::vector<Batch>& ranges)
      : ledger_(hands, ranges), working_(hands.size()) {}

  std::optional<Assignment> next(size_t hand) {
    std::unique_lock lock(mutex_);
    while (!failure_ && !ledger_.finished() && !ledger_.has_left(hand)) {
      if (ledger_.accepted_bytes() < kMostWaitingBytes) {
        if (auto assignment = ledger_.assign(hand, clock_.seconds())) return assignment;
      }
      if (ledger_.holds_assignment(hand)) break;
      for_workers_.wait_for(lock, 20ms);  // a claim can become overdue without any event
    }
    return std::nullopt;
  }

  /// Calls `change(ledger, now)`, and wakes those whom it may concern.
  template <class Change>
  void update(Change change) {
    const std::lock_guard lock(mutex_);
    change(ledger_, clock_.seconds());
    if (ledger_.stranded()) {
      note(
          std::make_exception_ptr(Error("no GPU is left. All that is committed was confirmed by the CPU. Run "
                                        "the same command again to go on, "
                                        "with --engine auto or --engine cpu if this happens again")));
    }
    for_workers_.notify_all();
    if (ledger_.accepted_bytes() > kMostWaitingBytes / 4) for_caller_.notify_one();
  }

  void fail(std::exception_ptr failure) {
    const std::lock_guard lock(mutex_);
    note(std::move(failure));
    for_workers_.notify_all();
  }

  void leave() {
    const std::lock_guard lock(mutex_);
    if (--working_ == 0) for_caller_.notify_one();
  }

  struct News {
    std::vector<BatchResult> results;
    std::vector<std::string> messages;
    bool working;
    bool failed;
  };

  /// What happens within a moment.
  News collect() {
    std::unique_lock lock(mutex_);
    if (working_ > 0) for_caller_.wait_for(lock, 100ms);
    for_workers_.notify_all();
    return {ledger_.take_accepted(), ledger_.take_messages(), working_ > 0, failure_ != nullptr};
  }

  // For when the threads have ended.
  std::vector<WorkDone> work_done() const { return ledger_.work_done(); }
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void note(std::exception_ptr failure) {
    if (!failure_) failure_ = std::move(failure);
    ledger_.stop_all();
  }

  std::mutex mutex_;
  std::condition_variable for_workers_;
  std::condition_variable for_caller_;
  Ledger ledger_;
  size_t working_;
  Stopwatch clock_;
  std::exception_ptr failure_;
};

class SourceForHand final : public WorkSource {
 public:
  SourceForHand(Exchange& exchange, size_t hand) : exchange_(exchange), hand_(hand) {}

  std::optional<Assignment> next() override { return exchange_.next(hand_); }
  void deliver(u64 ticket, BatchResult result, Timing timing) override {
    exchange_.update(
        [&](Ledger& ledger, double now) { ledger.deliver(ticket, std::move(result), timing, now); });
  }
  void give_back(u64 ticket) override {
    exchange_.update([&](Ledger& ledger, double now) { ledger.give_back(ticket, now); });
  }
  void remark(std::string text) override {
    exchange_.update([&](Ledger& ledger, double /*now*/) { ledger.remark(hand_, text); });
  }

 private:
  Exchange& exchange_;
  size_t hand_;
};

void serve(const Hand& hand, size_t number, Exchange& exchange) {
  try {
    try {
      SourceForHand source(exchange, number);
      hand.worker->work(source);
    } catch (const std::exception& failure) {
      if (!hand.is_checked()) throw;
      exchange.update([&](Ledger& ledger, double now) { ledger.note_failure(number, failure.what(), now); });
    }
  } catch (...) {
    exchange.fail(std::current_exception());
  }
  exchange.leave();
}

}  // namespace

void run_batches(const std::vector<Hand>& hands, const std::vector<Batch>& ranges,
                 const Callbacks& callbacks) {
  Exchange exchange(hands, ranges);
  {
    std::vector<std::jthread> threads;
    for (size_t number = 0; number < hands.size(); ++number) {
      try {
        threads.emplace_back(serve, std::cref(hands[number]), number, std::ref(exchange));
      } catch (const std::system_error& failure) {
        exchange.fail(std::make_exception_ptr(
            Error(std::string("cannot start a thread: ") + failure.what() + ". Lower --threads")));
        exchange.leave();
      }
    }
    for (bool working = true; working;) {
      Exchange::News news = exchange.collect();
      working = news.working;
      try {
        for (BatchResult& result : news.results) callbacks.accept(std::move(result));
        for (const std::string& message : news.messages) callbacks.message(message);
        if (!news.failed) callbacks.tick();
      } catch (...) {
        exchange.fail(std::current_exception());
      }
    }
  }
  callbacks.report(exchange.work_done());
  exchange.rethrow_failure();
}

std::vector<Hand> unchecked_hands(const Workers& workers) {
  std::vector<Hand> hands;
  for (const auto& worker : workers)
    hands.push_back({worker.get(), Hand::Duty::compute_and_check, std::nullopt});
  return hands;
}

}  // namespace assortsim
