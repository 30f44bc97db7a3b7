// The workers of a job: what each is there for, what it has done, and whether it is still taking part.
#pragma once

#include <utility>

#include "engine/worker.hpp"
#include "store/work_done.hpp"

namespace assortsim {

enum class Role {
  compute_and_check,  ///< its results stand as they are, and its failure ends the job
  check,              ///< the same, but it only confirms the work of others
  compute_checked,    ///< its results wait for a check, and the job goes on if it fails
};

struct WorkerWithRole {
  std::shared_ptr<Worker> worker;
  Role role;
};

/// A worker is named by its place in the list. Times are in seconds.
class Roster {
 public:
  explicit Roster(const std::vector<WorkerWithRole>& workers) : entries_(workers.begin(), workers.end()) {}

  /// Returns its place.
  size_t add(const WorkerWithRole& newcomer) {
    entries_.emplace_back(newcomer);
    return entries_.size() - 1;
  }

  size_t size() const { return entries_.size(); }
  const Worker& operator[](size_t worker) const { return *entries_[worker].worker; }
  Role role(size_t worker) const { return entries_[worker].role; }
  /// Of those that have not been dropped.
  size_t count(Role role) const;
  bool is_dropped(size_t worker) const { return !entries_[worker].done.left_because.empty(); }
  bool holds_assignment(size_t worker) const { return entries_[worker].assignments > 0; }

  void begin_assignment(size_t worker, double now);
  /// The time of a check does not count towards a worker's rate.
  void end_assignment(size_t worker, double now, bool was_check);
  WorkDone& done(size_t worker) { return entries_[worker].done; }
  void drop(size_t worker, const std::string& reason);
  void remark(size_t worker, const std::string& text);

  std::vector<std::string> take_messages() { return std::exchange(messages_, {}); }
  /// An entry for each device, then one for all the threads.
  std::vector<WorkDone> work_done() const;

 private:
  struct Entry : WorkerWithRole {
    explicit Entry(const WorkerWithRole& listed) : WorkerWithRole(listed) {}

    u32 assignments = 0;
    double busy_since = 0;
    WorkDone done;
  };

  std::vector<Entry> entries_;
  std::vector<std::string> messages_;
};

}  // namespace assortsim
