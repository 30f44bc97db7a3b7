// What the dispatcher makes of work that comes back, finished or not.
#include <fmt/format.h>

#include "ensemble/dispatch/dispatcher.hpp"
#include "model/assertions.hpp"

namespace assortsim {
namespace {

/// Reports count a realization once at every beta and G.
u64 realizations_in(const Batch& batch) { return batch.count * batch.experiment->variants.size(); }

/// A list of its own, since acting on one entry may remove it, or others.
template <class Map, class Predicate>
std::vector<u64> tickets_where(const Map& entries, Predicate holds) {
  std::vector<u64> tickets;
  for (const auto& [ticket, entry] : entries) {
    if (holds(entry)) tickets.push_back(ticket);
  }
  return tickets;
}

}  // namespace

Dispatcher::Task Dispatcher::close(u64 ticket, double now) {
  ASSORTSIM_ASSERT(tasks_.contains(ticket) && tasks_.at(ticket).worker != kNobody);
  Task task = std::move(tasks_.extract(ticket).mapped());
  roster_.end_assignment(task.worker, now, task.is_check);
  return task;
}

void Dispatcher::deliver(u64 ticket, BatchResult result, Timing timing, double now) {
  const Task task = close(ticket, now);
  ASSORTSIM_ASSERT(result.batch.first == task.batch.first && result.batch.count == task.batch.count);
  const bool is_checked = roster_.role(task.worker) == Role::compute_checked;
  if (task.split) {
    thread_speed_.observe_rate(task.batch, timing.seconds);
  } else {
    speed_of(task.worker).observe(task.batch, roster_[task.worker].capacity(*task.batch.experiment), timing);
  }
  WorkDone& done = roster_.done(task.worker);
  (task.is_check ? done.checked : done.computed) += realizations_in(task.batch);
  done.batches += static_cast<u64>(!task.is_check);
  done.longest_launch_seconds = greater(done.longest_launch_seconds, timing.longest_launch);
  if (task.split) {
    std::optional<BatchResult> whole = task.split->add(result);
    if (!whole) return;
    result = std::move(*whole);
  }

  if (task.device_batch == kNoTicket) {
    accept(std::move(result), task.worker);
  } else if (const auto held = device_batches_.find(task.device_batch); held != device_batches_.end()) {
    if (is_checked) {
      held->second.add_device_result(std::move(result));
    } else {
      held->second.add_cpu_result({std::move(result), task.worker, task.is_check});
    }
    settle(task.device_batch, now);
  }
  if (is_checked) drop_if_too_slow(task.worker, task.batch);
}

void Dispatcher::give_back(u64 ticket, double now) {
  const Task task = close(ticket, now);
  if (task.split) return;  // a piece is only stopped when its whole realization is not wanted
  const auto held = device_batches_.find(task.device_batch);
  if (task.device_batch == kNoTicket) {
    waiting_.push_front(task.batch);
  } else if (held != device_batches_.end() && task.device_batch == ticket) {
    dissolve(ticket);
  } else if (held != device_batches_.end()) {
    held->second.sample.push_back(task.batch);
  }
}

void Dispatcher::accept(BatchResult result, size_t worker) {
  ASSORTSIM_ASSERT(result.batch.count <= missing_);
  missing_ -= result.batch.count;
  roster_.done(worker).kept += realizations_in(result.batch);
  accepted_bytes_ += result.bytes();
  accepted_.push_back(std::move(result));
  ASSORTSIM_ASSERT(waiting_.realizations() <= missing_);
  if (finished()) stop_all();
}

void Dispatcher::settle(u64 ticket, double now) {
  DeviceBatch& held = device_batches_.at(ticket);
  const size_t worker = held.worker;
  const DeviceBatch::Stage stage = held.stage();
  if (stage == DeviceBatch::Stage::confirmed) {
    roster_.done(worker).checked += realizations_in(held.batch.part(0, held.computed_by_cpu()));
    devices_[worker].confirmed[roster_[worker].kernel_kind(*held.batch.experiment)] += held.computed_by_cpu();
    for (auto& [number, task] : tasks_) {
      if (task.device_batch == ticket) task.stop->request();
    }
    ASSORTSIM_ASSERT(held.computed_by_cpu() > 0 && !held.difference);
    accept(std::move(held.device_result.value()), worker);
    device_batches_.erase(ticket);
  } else if (stage == DeviceBatch::Stage::refuted) {
    roster_.drop(worker,
                 fmt::format("it disagrees with the CPU: {}. Nothing unconfirmed of its work is used. "
                             "Please report this to the authors of assortsim, with run.json and the "
                             "output of nvidia-smi",
                             held.difference.value()));
    dissolve_batches_of(worker, true);
  } else if (stage == DeviceBatch::Stage::overtaken && roster_.count(Role::compute_and_check) > 0) {
    devices_[worker].speed.observe_at_least(held.batch, now - tasks_.at(ticket).since);
    dissolve(ticket);
  }
}

/// Ends a batch without the device's result. Threads that may compute keep what they have done of it, or have
/// begun, and the rest goes back to the queue.
void Dispatcher::dissolve(u64 ticket) {
  auto ended = device_batches_.extract(ticket);
  DeviceBatch& held = ended.mapped();
  const bool threads_compute = roster_.count(Role::compute_and_check) > 0;
  for (auto& [number, task] : tasks_) {
    if (task.device_batch != ticket) continue;
    if (threads_compute && number != ticket) {
      task.device_batch = kNoTicket;
      task.is_check = false;
    } else {
      task.stop->request();
    }
  }
  if (!threads_compute) return waiting_.push_front(held.batch);
  for (const WorkQueue* parts : {&held.rest, &held.sample}) {
    for (const Batch& range : parts->ranges()) waiting_.push_front(range);
  }
  for (auto& [result, worker, was_check] : held.cpu_results) {
    if (was_check) roster_.done(worker).computed += realizations_in(result.batch);
    accept(std::move(result), worker);
  }
}

void Dispatcher::dissolve_batches_of(size_t worker, bool delivered_too) {
  for (const u64 ticket : tickets_where(device_batches_, [=](const DeviceBatch& held) {
         return held.worker == worker && (delivered_too || !held.device_result);
       }))
    dissolve(ticket);
}

void Dispatcher::note_failure(size_t worker, const std::string& reason, double now) {
  roster_.drop(worker, reason);
  for (const u64 ticket : tickets_where(tasks_, [=](const Task& task) { return task.worker == worker; }))
    give_back(ticket, now);
}

/// Such a device takes more from the threads, in checks and in its own host thread, than it gives. One timing
/// proves nothing, since the time between two events may be much longer than the work between them.
void Dispatcher::drop_if_too_slow(size_t worker, const Batch& batch) {
  constexpr u32 kSlowTimingsInARow = 3;
  if (roster_.count(Role::compute_and_check) == 0 || !thread_speed_.is_known() || finished()) return;
  DeviceRecord& device = devices_[worker];
  const double slower = device.speed.seconds_for(1) / thread_speed_.seconds_for(1);
  const u32 next_size =
      device.speed.batch_size(*batch.experiment, roster_[worker].capacity(*batch.experiment));
  // While its batches still grow, it is not yet at its full speed.
  device.slow_timings = slower < 4 || next_size >= 2 * batch.count ? 0 : device.slow_timings + 1;
  if (device.slow_timings < kSlowTimingsInARow) return;
  roster_.drop(worker, fmt::format("one CPU thread is {:.0f} times as fast at this job", slower));
  dissolve_batches_of(worker, false);
}

void Dispatcher::stop_all() {
  for (auto& [ticket, task] : tasks_) task.stop->request();
}

bool Dispatcher::stranded() const {
  return !finished() && device_batches_.empty() &&
         roster_.count(Role::compute_and_check) + roster_.count(Role::compute_checked) == 0;
}

std::vector<BatchResult> Dispatcher::take_accepted() {
  accepted_bytes_ = 0;
  return std::exchange(accepted_, {});
}

}  // namespace assortsim
