#include "ensemble/dispatch/device_batch.hpp"

#include <utility>

#include "ensemble/dispatch/checks.hpp"
#include "model/assertions.hpp"

namespace assortsim {

DeviceBatch::DeviceBatch(const Batch& its_batch, size_t its_worker, u32 sample_size)
    : batch(its_batch), worker(its_worker), sample_size_(lesser(sample_size, batch.count)) {
  // The sample lies elsewhere in each batch, so that all parts of the device take their turn.
  const u64 random = (batch.first + u64{1}) * 0x9e3779b97f4a7c15U;
  const auto first = static_cast<u32>(multiply_high(random, batch.count - sample_size_ + 1));
  sample.push_back(batch.part(first, sample_size_));
  rest.push_back(batch.part(0, first));
  rest.push_back(batch.part(first + sample_size_, batch.count - first - sample_size_));
}

DeviceBatch::Stage DeviceBatch::stage() const {
  if (!device_result) return computed_by_cpu_ == batch.count ? Stage::overtaken : Stage::running;
  if (difference) return Stage::refuted;
  return computed_by_cpu_ >= sample_size_ && last_launch_is_checked_ ? Stage::confirmed
                                                                     : Stage::awaiting_check;
}

void DeviceBatch::add_device_result(BatchResult result) {
  ASSORTSIM_ASSERT(!device_result);
  const BatchResult& own = device_result.emplace(std::move(result));
  difference = find_difference_in_sums(own);
  // Launches go through the generations, and within each through the variants.
  for (size_t launch = batch.experiment->rows_per_realization(); launch-- > 0;) {
    last_generation_ = static_cast<u32>(launch / batch.experiment->variants.size());
    last_variant_ = launch % batch.experiment->variants.size();
    u32 reached = 0;
    u32 survivor = 0;
    for (u32 member = 0; member < batch.count; ++member) {
      if (own.records[batch.row(last_variant_, member, last_generation_)].reached == 0) continue;
      ++reached;
      survivor = member;
    }
    if (reached == 0) continue;
    for (const CpuResult& done : cpu_results) compare_with(done.result);
    if (reached < batch.count && !last_launch_is_checked_) move_to_sample(batch.realization(survivor));
    return;
  }
  if (!batch.experiment->burn_in) {
    difference = "it has written no results";
    return;
  }
  // All may have died out in the burn-in. A device that has stopped working says the same, so all are
  // checked.
  sample_size_ = batch.count;
  last_launch_is_checked_ = true;
  for (const WorkQueue unchecked = std::exchange(rest, {}); const Batch& range : unchecked.ranges())
    sample.push_back(range);
  for (const CpuResult& done : cpu_results) compare_with(done.result);
}

void DeviceBatch::add_cpu_result(CpuResult done) {
  ASSORTSIM_ASSERT(computed_by_cpu_ + done.result.batch.count <= batch.count);
  computed_by_cpu_ += done.result.batch.count;
  if (device_result) compare_with(done.result);
  cpu_results.push_back(std::move(done));
}

void DeviceBatch::compare_with(const BatchResult& cpu_result) {
  if (!difference) difference = find_difference(device_result.value(), cpu_result);
  for (u32 member = 0; member < cpu_result.batch.count; ++member) {
    const size_t row = cpu_result.batch.row(last_variant_, member, last_generation_);
    last_launch_is_checked_ = last_launch_is_checked_ || cpu_result.records[row].reached != 0;
  }
}

/// Unless a thread has taken it already.
void DeviceBatch::move_to_sample(u32 realization) {
  const WorkQueue before = std::exchange(rest, {});
  for (const Batch& range : before.ranges()) {
    const u32 member =
        realization < range.first ? range.count : lesser(range.member_of(realization), range.count);
    rest.push_back(range.part(0, member));
    if (member == range.count) continue;
    sample.push_back(range.part(member, 1));
    rest.push_back(range.part(member + 1, range.count - member - 1));
  }
}

}  // namespace assortsim
