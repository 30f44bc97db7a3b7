// How work is handed out.
#include "ensemble/dispatch/dispatcher.hpp"

#include <algorithm>

#include "model/assertions.hpp"

namespace assortsim {

Dispatcher::Dispatcher(const std::vector<WorkerWithRole>& workers, const std::vector<Batch>& ranges)
    : roster_(workers) {
  for (const Batch& range : ranges) {
    waiting_.push_back(range);
    missing_ += range.count;
  }
  for (size_t worker = 0; worker < workers.size() && !waiting_.empty(); ++worker) {
    if (roster_.role(worker) == Role::compute_checked)
      first_assignments_[worker] = assign_to_device(worker, 0);
  }
}

std::optional<Assignment> Dispatcher::assign(size_t worker, double now) {
  if (finished() || roster_.is_dropped(worker)) return std::nullopt;
  if (roster_.role(worker) == Role::compute_checked) {
    if (auto first = first_assignments_.extract(worker)) return first.mapped();
    if (waiting_.empty() || has_too_much_unconfirmed(worker)) return std::nullopt;
    return assign_to_device(worker, now);
  }
  if (auto piece = assign_piece(worker, true, now)) return piece;
  if (auto check = assign_part(worker, &DeviceBatch::sample, now)) return check;
  if (roster_.role(worker) == Role::check) return std::nullopt;
  if (auto piece = assign_piece(worker, false, now)) return piece;
  // Repeating a device's work can only help: whoever finishes first has won.
  if (waiting_.empty() || devices_would_be_sooner(worker)) {
    if (!waiting_.empty() && repeat_would_delay_a_check()) return std::nullopt;
    if (auto repeat = assign_part(worker, &DeviceBatch::rest, now)) return repeat;
  }
  if (waiting_.empty()) return std::nullopt;
  return assign_to_thread(worker, waiting_, kNoTicket, false, now);
}

Speed& Dispatcher::speed_of(size_t worker) {
  return roster_[worker].device() != nullptr ? devices_[worker].speed : thread_speed_;
}

/// The part of some work that is left for this worker if the threads take theirs meanwhile.
double Dispatcher::left_by_threads(size_t worker) {
  const Speed& own = speed_of(worker);
  if (roster_.role(worker) != Role::compute_checked || !own.is_known() || !thread_speed_.is_known()) return 1;
  const auto threads = static_cast<double>(roster_.count(Role::compute_and_check));
  return 1 / (1 + threads * own.seconds_for(1) / thread_speed_.seconds_for(1));
}

u32 Dispatcher::batch_size(size_t worker, const WorkQueue& queue) {
  const Batch& range = queue.front();
  const Capacity capacity = roster_[worker].capacity(*range.experiment);
  // The last range is shared out, so that no worker is left alone with a large batch. But a share that does
  // not fill a device is done no sooner than one that does.
  const size_t sharers = queue.ranges().size() > 1 ? 1 : roster_.count(roster_.role(worker));
  const size_t wave = std::max<size_t>(1, capacity.at_once / range.experiment->variants.size());
  size_t share = std::max(divide_up<size_t>(range.count, sharers), wave);
  // Where the threads together are much faster than a device, it leaves them their part.
  if (const double part = left_by_threads(worker); part < 0.4 && queue.ranges().size() == 1)
    share = divide_up(static_cast<size_t>(static_cast<double>(share) * part) + 1, wave) * wave;
  return static_cast<u32>(std::min<size_t>(speed_of(worker).batch_size(*range.experiment, capacity), share));
}

/// One in a hundred, as far as a quarter of a thread can keep up with the device. Until a kind of kernel has
/// proved itself it is two, since two blocks are the fewest that can get in each other's way.
u32 Dispatcher::sample_size(size_t worker, const Batch& batch) {
  DeviceRecord& device = devices_[worker];
  if (device.confirmed[roster_[worker].kernel_kind(*batch.experiment)] < 2) return 2;
  const double in_time = device.speed.seconds_for(batch.count) / 4 / thread_speed_.seconds_for(1);
  return static_cast<u32>(std::clamp<double>(in_time, 1, divide_up(batch.count, 100U)));
}

bool Dispatcher::has_too_much_unconfirmed(size_t worker) const {
  constexpr size_t kMostBatches = 16;
  constexpr size_t kMostBytes = 256 << 20;
  size_t batches = 0;
  size_t bytes = 0;
  for (const auto& [ticket, held] : device_batches_) {
    if (held.worker != worker || !held.device_result) continue;
    ++batches;
    bytes += held.device_result->bytes();
  }
  return batches >= kMostBatches || bytes >= kMostBytes;
}

/// Whether the devices may be through with all that waits before this thread has finished a batch of it, in
/// which case the job would end by waiting for the thread.
bool Dispatcher::devices_would_be_sooner(size_t worker) {
  if (device_batches_.empty()) return false;
  double cost_per_second = 0;
  for (const auto& [number, device] : devices_) {
    if (device.speed.is_known() && !roster_.is_dropped(number))
      cost_per_second += 1 / device.speed.seconds_for(1);
  }
  if (cost_per_second == 0 || !thread_speed_.is_known()) return true;
  const double own_cost = batch_size(worker, waiting_) * waiting_.front().experiment->cost();
  return thread_speed_.seconds_for(own_cost) > waiting_.cost() / cost_per_second;
}

/// While a check is spread over threads, the next is due in the time of a piece. It would have to wait for
/// threads that repeat whole realizations, which they do where there are too many to split.
bool Dispatcher::repeat_would_delay_a_check() const {
  const auto is_piece_of_check = [](const auto& entry) {
    return entry.second.is_check && entry.second.split;
  };
  const auto has_many_left = [&](const auto& entry) {
    return entry.second.rest.realizations() > roster_.count(Role::compute_and_check);
  };
  return std::ranges::any_of(tasks_, is_piece_of_check) &&
         std::ranges::any_of(device_batches_, has_many_left);
}

Assignment Dispatcher::assign_to_device(size_t worker, double now) {
  const Batch batch = waiting_.take(batch_size(worker, waiting_));
  device_batches_.try_emplace(last_ticket_ + 1, batch, worker, sample_size(worker, batch));
  return open({batch, worker, now, last_ticket_ + 1, false});
}

/// From the oldest batch that has any such part left.
std::optional<Assignment> Dispatcher::assign_part(size_t worker, WorkQueue DeviceBatch::*which, double now) {
  const bool is_check = which == &DeviceBatch::sample;
  for (auto& [ticket, held] : device_batches_) {
    WorkQueue& parts = held.*which;
    if (parts.empty() || (held.device_result && !is_check)) continue;
    return assign_to_thread(worker, parts, ticket, is_check, now);
  }
  return std::nullopt;
}

/// Where the queue has too few realizations to occupy the threads, one is split into pieces.
Assignment Dispatcher::assign_to_thread(size_t worker, WorkQueue& queue, u64 device_batch, bool is_check,
                                        double now) {
  constexpr double kLeastPieceCost = 5e4;  // about a millisecond
  const Experiment& experiment = *queue.front().experiment;
  const size_t pieces = std::min<size_t>({roster_.count(roster_.role(worker)) / queue.realizations(),
                                          experiment.variants.size(),
                                          static_cast<size_t>(experiment.cost() / kLeastPieceCost)});
  if (pieces < 2 || roster_[worker].device() != nullptr)
    return open({queue.take(batch_size(worker, queue)), worker, now, device_batch, is_check});
  const auto split = std::make_shared<SplitRealization>(queue.take(1), pieces);
  for (size_t piece = 1; piece < pieces; ++piece)
    tasks_.emplace(++last_ticket_, Task{split->piece(piece), kNobody, now, device_batch, is_check, split});
  return open({split->piece(0), worker, now, device_batch, is_check, split});
}

std::optional<Assignment> Dispatcher::assign_piece(size_t worker, bool is_check, double now) {
  std::erase_if(tasks_, [](const auto& entry) {
    return entry.second.worker == kNobody && entry.second.stop->requested();
  });
  for (auto& [ticket, task] : tasks_) {
    if (task.worker != kNobody || task.is_check != is_check) continue;
    Task piece = std::move(tasks_.extract(ticket).mapped());
    piece.worker = worker;
    piece.since = now;
    return open(std::move(piece));
  }
  return std::nullopt;
}

Assignment Dispatcher::open(Task task) {
  ASSORTSIM_ASSERT(task.batch.count > 0 && !roster_.is_dropped(task.worker));
  roster_.begin_assignment(task.worker, task.since);
  const Task& opened = tasks_.emplace(++last_ticket_, std::move(task)).first->second;
  return {last_ticket_, opened.batch, opened.stop};
}

}  // namespace assortsim
