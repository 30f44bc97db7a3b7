// A seeded sample of a study that is too large to be fitted whole.
#include <hwy/contrib/sort/vqsort.h>

#include <utility>

#include "model/streams.hpp"
#include "readers/couples/records.hpp"

namespace assortsim::io {
namespace {

/// `wanted` different numbers below `count`, by Floyd's algorithm, whose work does not grow with `count`.
std::vector<u64> choose_numbers(u64 wanted, u64 count, const model::Stream& stream) {
  // A flat table, since a standard set takes seconds for millions. It holds each number plus 1.
  std::vector<u64> table(2 * wanted + 1);
  const auto is_new = [&](u64 number) {
    size_t slot = multiply_high(number * 0x9e3779b97f4a7c15, table.size());
    while (table[slot] != 0 && table[slot] != number + 1) slot = (slot + 1) % table.size();
    return std::exchange(table[slot], number + 1) == 0;
  };
  std::vector<u64> sorted;
  sorted.reserve(wanted);
  for (u64 last = count - wanted; last < count; ++last) {
    const u64 drawn = multiply_high(stream[sorted.size()].x, last + 1);
    const bool is_free = is_new(drawn);
    if (!is_free) is_new(last);
    sorted.push_back(is_free ? drawn : last);
  }
  if (!sorted.empty()) hwy::Sorter()(sorted.data(), sorted.size(), hwy::SortAscending());
  return sorted;
}

}  // namespace

void take_sample(FieldRecords& records, u64 couples, u64 seed, Notes& notes) {
  const u64 total = records.couple_count();
  if (couples >= total) return;
  const auto stream = [=](u32 number) {
    return model::Stream{seed, number, 0, model::Purpose::sampled_couples};
  };
  const std::vector<u64> chosen = choose_numbers(couples, total, stream(2));
  auto next = chosen.begin();
  u64 end = 0;
  for (CoupleRecord& couple : records.couples) {
    end += couple.count;
    for (couple.count = 0; next != chosen.end() && *next < end; ++next) ++couple.count;
  }
  std::erase_if(records.couples, [](const CoupleRecord& couple) { return couple.count == 0; });
  records.leave_out(total - couples, "couples outside the sample", notes);

  std::vector<SingleRecord> kept;
  for (u32 side = 0; side < 2; ++side) {
    std::vector<const SingleRecord*> all;
    for (const SingleRecord& single : records.unmated) {
      if (single.side == side) all.push_back(&single);
    }
    for (const u64 place :
         choose_numbers((all.size() * couples + total / 2) / total, all.size(), stream(side)))
      kept.push_back(*all[place]);
  }
  records.leave_out(records.unmated.size() - kept.size(), "unmated individuals outside the sample", notes);
  records.unmated = std::move(kept);
}

}  // namespace assortsim::io
