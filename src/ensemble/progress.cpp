#include "ensemble/progress.hpp"

#include <algorithm>

namespace assortsim {

void ProgressMeter::Amount::add(const Batch& batch) {
  realizations += batch.count * batch.experiment->variants.size();
  cost += batch.count * batch.experiment->cost();
}

ProgressMeter::ProgressMeter(Observer& observer, const std::vector<Batch>& all,
                             const std::vector<Batch>& to_do)
    : observer_(observer) {
  for (const Batch& batch : all) all_.add(batch);
  for (const Batch& batch : to_do) to_do_.add(batch);
}

void ProgressMeter::count(const Batch& batch) { done_.add(batch); }

void ProgressMeter::tick() {
  const double left = std::max(0.0, to_do_.cost - done_.cost);
  observer_.progress({done_before() + done_.realizations, all_.realizations,
                      all_.cost > 0 ? 1 - left / all_.cost : 1,
                      static_cast<double>(done_.realizations) / stopwatch_.seconds(),
                      done_.cost > 0 ? stopwatch_.seconds() * left / done_.cost : -1});
  throw_if_stop_requested(observer_);
}

}  // namespace assortsim
