// Results gathered whole, so that two engines can be compared byte for byte.
#include <algorithm>
#include <span>

#include "ensemble/progress.hpp"
#include "ensemble/scheduler.hpp"
#include "studies/validate/validation.hpp"

namespace assortsim {

BatchResult run_whole(const Workers& workers, const Batch& range, Observer& observer) {
  BatchResult whole(range);
  const size_t variants = range.experiment->variants.size();
  run_batches(unchecked_hands(workers), {range},
              {[&](BatchResult part) {
                 const auto place = [&](const auto& items, auto& into) {
                   const size_t per_member = items.size() / variants / part.batch.count;
                   for (size_t variant = 0; variant < variants && per_member > 0; ++variant) {
                     std::copy_n(
                         &items[variant * part.batch.count * per_member], part.batch.count * per_member,
                         &into[(variant * range.count + (part.batch.first - range.first) / range.stride) *
                               per_member]);
                   }
                 };
                 place(part.records, whole.records);
                 place(part.pairs, whole.pairs);
                 place(part.links, whole.links);
                 place(part.attractiveness, whole.attractiveness);
                 place(part.extras, whole.extras);
                 for (size_t word = 0; word < part.tallies.size(); ++word)
                   whole.tallies[word] += part.tallies[word];
               },
               [&] { throw_if_stop_requested(observer); }});
  return whole;
}

bool same_bytes(const BatchResult& x, const BatchResult& y) {
  const auto same = [](const auto& ours, const auto& theirs) {
    return std::ranges::equal(std::as_bytes(std::span(ours)), std::as_bytes(std::span(theirs)));
  };
  return same(x.records, y.records) && x.tallies == y.tallies && same(x.pairs, y.pairs) &&
         x.links == y.links && same(x.attractiveness, y.attractiveness) && same(x.extras, y.extras);
}

}  // namespace assortsim
