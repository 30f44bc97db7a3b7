#include "ensemble/dispatch/scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <thread>
#include <utility>

#include "assortsim/errors.hpp"
#include "ensemble/dispatch/device_thread.hpp"
#include "ensemble/dispatch/dispatcher.hpp"
#include "ensemble/dispatch/watchdog.hpp"

namespace assortsim {
namespace {

using namespace std::chrono_literals;

/// While a slow disk leaves this much unwritten, no more work is handed out.
constexpr size_t kMostWaitingBytes = 128 << 20;

/// The dispatcher, for many threads. The thread of a hung device may call it long after the job has ended,
/// and is then ignored.
class SharedDispatcher {
 public:
  SharedDispatcher(const std::vector<WorkerWithRole>& workers, const std::vector<Batch>& ranges)
      : dispatcher_(workers, ranges) {
    for (const WorkerWithRole& listed : workers) watch(listed);
  }

  /// Returns its number.
  size_t join(const WorkerWithRole& newcomer) {
    const std::lock_guard lock(mutex_);
    watch(newcomer);
    return dispatcher_.roster().add(newcomer);
  }

  /// `adopt(assignment)` runs under the lock, and so while the job's experiments surely exist.
  template <class Adopt>
  std::optional<Assignment> next(size_t worker, Adopt adopt) {
    std::unique_lock lock(mutex_);
    Thread& thread = threads_[worker];
    while (thread.is_awaited && !is_over() && !dispatcher_.roster().is_dropped(worker)) {
      if (dispatcher_.accepted_bytes() < kMostWaitingBytes) {
        if (auto assignment = dispatcher_.assign(worker, clock_.seconds()))
          return adopt(std::move(*assignment));
      }
      if (dispatcher_.roster().holds_assignment(worker)) break;
      if (thread.watchdog) thread.watchdog->allow(0);
      for_workers_.wait_for(lock, 20ms);  // its watchdog has to hear from a device that is idle
    }
    return std::nullopt;
  }

  /// Calls `change(dispatcher, now)` for that worker, and wakes those whom it may concern.
  template <class Change>
  void update(size_t worker, Change change) {
    const std::lock_guard lock(mutex_);
    if (!threads_[worker].is_awaited) return;
    change(dispatcher_, clock_.seconds());
    after_change();
  }

  void allow(size_t worker, double seconds) {
    const std::lock_guard lock(mutex_);
    if (auto& watchdog = threads_[worker].watchdog) watchdog->allow(seconds);
  }

  void fail(std::exception_ptr failure) {
    const std::lock_guard lock(mutex_);
    note(std::move(failure));
    for_workers_.notify_all();
  }

  /// The worker has ended, by `failure` unless that is null.
  void leave(size_t worker, const std::exception_ptr& failure) {
    const std::lock_guard lock(mutex_);
    if (!threads_[worker].is_awaited) return;
    threads_[worker].has_ended = true;
    stop_awaiting(worker, failure);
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
    if (is_working()) for_caller_.wait_for(lock, 100ms);
    give_up_on_silent_devices();
    for_workers_.notify_all();
    return {dispatcher_.take_accepted(), dispatcher_.roster().take_messages(), is_working(),
            failure_ != nullptr};
  }

  // For when no thread is awaited any more.
  bool has_ended(size_t worker) const { return threads_[worker].has_ended; }
  std::vector<WorkDone> work_done() { return dispatcher_.roster().work_done(); }
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct Thread {
    bool is_checked;
    bool is_awaited = true;
    bool has_ended = false;
    std::optional<Watchdog> watchdog = std::nullopt;  ///< for a device
  };

  void watch(const WorkerWithRole& listed) {
    Thread thread{listed.role == Role::compute_checked};
    if (listed.worker->device() != nullptr) thread.watchdog.emplace(hang_margin_seconds());
    threads_.push_back(thread);
  }

  bool is_over() const { return failure_ || dispatcher_.finished(); }
  bool is_working() const { return std::ranges::any_of(threads_, &Thread::is_awaited); }

  void give_up_on_silent_devices() {
    const double seconds = std::exchange(since_watch_, {}).seconds();
    for (size_t worker = 0; worker < threads_.size(); ++worker) {
      auto& watchdog = threads_[worker].watchdog;
      if (!watchdog || !threads_[worker].is_awaited) continue;
      // A worker that holds nothing at the end is only freeing its memory, which may take a moment.
      watchdog->pass_time(
          seconds, failure_ || (dispatcher_.finished() && dispatcher_.roster().holds_assignment(worker)));
      if (watchdog->is_hung()) {
        stop_awaiting(worker, std::make_exception_ptr(Error(
                                  fmt::format("the GPU hangs: it has not answered for {:.0f} s, far longer "
                                              "than its work should take. If it is "
                                              "only shared with other programs, raise ASSORTSIM_HANG_SECONDS",
                                              watchdog->silent_seconds()))));
      } else if (watchdog->outstays_the_job()) {
        stop_awaiting(
            worker, std::make_exception_ptr(Error(
                        "the GPU had not answered when the job ended, and may hang. It is not waited for")));
      }
    }
  }

  void stop_awaiting(size_t worker, const std::exception_ptr& failure) {
    threads_[worker].is_awaited = false;
    try {
      if (failure) std::rethrow_exception(failure);
    } catch (const std::exception& reason) {
      if (!threads_[worker].is_checked) note(failure);
      if (threads_[worker].is_checked) dispatcher_.note_failure(worker, reason.what(), clock_.seconds());
    } catch (...) {
      note(failure);
    }
    after_change();
    if (!is_working()) for_caller_.notify_one();
  }

  void after_change() {
    if (dispatcher_.stranded()) {
      note(std::make_exception_ptr(
          Error("no GPU is left. All that is committed was confirmed by the CPU. Run the same command again "
                "to go on, with --engine auto or --engine cpu if this happens again")));
    }
    for_workers_.notify_all();
    if (dispatcher_.accepted_bytes() > kMostWaitingBytes / 4) for_caller_.notify_one();
  }

  void note(std::exception_ptr failure) {
    if (!failure_) failure_ = std::move(failure);
    dispatcher_.stop_all();
  }

  std::mutex mutex_;
  std::condition_variable for_workers_;
  std::condition_variable for_caller_;
  Dispatcher dispatcher_;
  std::deque<Thread> threads_;  ///< a worker that waits keeps a reference while others join
  Stopwatch clock_;
  Stopwatch since_watch_;
  std::exception_ptr failure_;
};

/// A device works on copies of the experiments, because a hung one may wake up after the job's own are gone.
class SourceForWorker final : public WorkSource {
 public:
  SourceForWorker(SharedDispatcher& shared, size_t worker, bool is_device)
      : shared_(shared), worker_(worker), is_device_(is_device) {}

  std::optional<Assignment> next() override {
    return shared_.next(worker_, [&](Assignment assignment) {
      const Experiment*& experiment = assignment.batch.experiment;
      if (!is_device_) return assignment;
      const Experiment* copy = &copies_.try_emplace(experiment, *experiment).first->second;
      originals_[copy] = std::exchange(experiment, copy);
      return assignment;
    });
  }
  void deliver(u64 ticket, BatchResult result, Timing timing) override {
    if (is_device_) result.batch.experiment = originals_.at(result.batch.experiment);
    shared_.update(worker_, [&](Dispatcher& dispatcher, double now) {
      dispatcher.deliver(ticket, std::move(result), timing, now);
    });
  }
  void give_back(u64 ticket) override {
    shared_.update(worker_, [&](Dispatcher& dispatcher, double now) { dispatcher.give_back(ticket, now); });
  }
  void remark(std::string text) override {
    shared_.update(
        worker_, [&](Dispatcher& dispatcher, double /*now*/) { dispatcher.roster().remark(worker_, text); });
  }
  void allow(double seconds) override { shared_.allow(worker_, seconds); }

 private:
  SharedDispatcher& shared_;
  size_t worker_;
  bool is_device_;
  std::map<const Experiment*, Experiment> copies_;
  std::map<const Experiment*, const Experiment*> originals_;
};

/// Apple's library has no std::jthread.
struct JoiningThread : std::thread {
  using std::thread::thread;
  ~JoiningThread() { join(); }
};

void serve(Worker& own, size_t worker, SharedDispatcher& shared) {
  std::exception_ptr failure;
  try {
    SourceForWorker source(shared, worker, own.device() != nullptr);
    own.work(source);
  } catch (...) {
    failure = std::current_exception();
  }
  shared.leave(worker, failure);
}

}  // namespace

void run_batches(const std::vector<WorkerWithRole>& workers, const std::vector<Batch>& ranges,
                 const Callbacks& callbacks) {
  const auto shared = std::make_shared<SharedDispatcher>(workers, ranges);
  {
    std::list<JoiningThread> threads;
    std::map<size_t, DeviceThread> device_threads;
    const auto start = [&](const std::shared_ptr<Worker>& worker, size_t number) {
      const auto work = [worker, number, shared] { serve(*worker, number, *shared); };
      try {
        if (const Device* device = worker->device()) {
          device_threads.try_emplace(number, device->number, work);
        } else {
          threads.emplace_back(work);
        }
      } catch (const std::system_error& failure) {
        shared->fail(std::make_exception_ptr(
            Error(std::string("cannot start a thread: ") + failure.what() + ". Lower --threads")));
        shared->leave(number, nullptr);
      }
    };
    for (size_t number = 0; number < workers.size(); ++number) start(workers[number].worker, number);
    for (bool working = true; working;) {
      SharedDispatcher::News news = shared->collect();
      working = news.working;
      try {
        for (BatchResult& result : news.results) callbacks.accept(std::move(result));
        for (const std::string& message : news.messages) callbacks.message(message);
        if (news.failed) continue;
        callbacks.tick();
        if (!working) continue;
        for (const WorkerWithRole& newcomer : callbacks.newcomers())
          start(newcomer.worker, shared->join(newcomer));
      } catch (...) {
        shared->fail(std::current_exception());
      }
    }
    for (const auto& [number, thread] : device_threads) {
      if (shared->has_ended(number)) thread.ends_within(10s);  // it is past its last call of CUDA
    }
  }
  callbacks.report(shared->work_done());
  shared->rethrow_failure();
}

std::vector<WorkerWithRole> with_role(const Workers& workers, Role role) {
  std::vector<WorkerWithRole> all;
  for (const auto& worker : workers) all.push_back({worker, role});
  return all;
}

}  // namespace assortsim
