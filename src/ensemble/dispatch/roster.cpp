#include "ensemble/dispatch/roster.hpp"

#include <algorithm>

#include "model/assertions.hpp"

namespace assortsim {

size_t Roster::count(Role role) const {
  return static_cast<size_t>(std::ranges::count_if(
      entries_, [=](const Entry& entry) { return entry.role == role && entry.done.left_because.empty(); }));
}

void Roster::begin_assignment(size_t worker, double now) {
  if (entries_[worker].assignments++ == 0) entries_[worker].busy_since = now;
}

void Roster::end_assignment(size_t worker, double now, bool was_check) {
  Entry& entry = entries_[worker];
  ASSORTSIM_ASSERT(entry.assignments > 0);
  --entry.assignments;
  if (!was_check) entry.done.seconds += now - entry.busy_since;
  entry.busy_since = now;
}

void Roster::drop(size_t worker, const std::string& reason) {
  if (is_dropped(worker)) return;
  done(worker).left_because = reason;
  remark(worker, "is dropped: " + reason);
}

void Roster::remark(size_t worker, const std::string& text) {
  const Device* device = entries_[worker].worker->device();
  messages_.push_back(device ? name_of(*device) + " " + text : text);
}

std::vector<WorkDone> Roster::work_done() const {
  std::vector<WorkDone> all;
  WorkDone threads;
  for (const Entry& entry : entries_) {
    if (const Device* device = entry.worker->device()) {
      all.emplace_back(entry.done).device = *device;
      continue;
    }
    ++threads.threads;
    threads.batches += entry.done.batches;
    threads.computed += entry.done.computed;
    threads.kept += entry.done.kept;
    threads.checked += entry.done.checked;
    threads.seconds += entry.done.seconds;
  }
  if (threads.threads == 0) return all;
  threads.seconds /= threads.threads;
  all.push_back(threads);
  return all;
}

}  // namespace assortsim
