#include "inference/common/group_pooling.hpp"

#include <algorithm>

namespace assortsim::fitting {

Batch GroupPooling::computed_for(const Batch& kept) const {
  return {&experiment_, kept.first * design_.groups(), 1, kept.count * design_.groups()};
}

BatchResult GroupPooling::pooled(const BatchResult& source, u32 first_simulation, u32 count) const {
  BatchResult rows({&experiment_, first_simulation, 1, count});
  u32 member = source.batch.member_of(first_simulation * design_.groups());
  const NextLineage next = [&] { return analysis::lineage_in(source, 0, member++); };
  for (u32 row = 0; row < count; ++row)
    pool_(design_, next, rows.records[row], {rows.extras_of(row), experiment_.extras_per_row()});
  return rows;
}

void GroupPooling::collect(const BatchResult& part, u32 first, u32 end, std::vector<BatchResult>& rows) {
  if (first == end) return;
  const u32 simulation = first / design_.groups();
  if (!unfinished_.contains(simulation))
    unfinished_.emplace(simulation, Unfinished{BatchResult(computed_for({&experiment_, simulation, 1, 1}))});
  Unfinished& own = unfinished_.at(simulation);
  for (u32 realization = first; realization < end; ++realization, ++own.arrived) {
    const analysis::Lineage group = analysis::lineage_in(part, 0, part.batch.member_of(realization));
    const u32 place = own.groups.batch.member_of(realization);
    own.groups.records[place] = group.records[0];
    std::ranges::copy(group.extras, own.groups.extras_of(place));
  }
  if (own.arrived < design_.groups()) return;
  rows.push_back(pooled(own.groups, simulation, 1));
  unfinished_.erase(simulation);
}

std::vector<BatchResult> GroupPooling::rows_after(const BatchResult& part) {
  const u32 groups = design_.groups();
  const u32 end = part.batch.first + part.batch.count;
  // The part has the end of one simulation, some whole ones, and the beginning of another.
  const u32 whole_from = std::min(divide_up(part.batch.first, groups) * groups, end);
  const u32 whole_until = std::max(end / groups * groups, whole_from);
  std::vector<BatchResult> rows;
  collect(part, part.batch.first, whole_from, rows);
  if (whole_until > whole_from)
    rows.push_back(pooled(part, whole_from / groups, (whole_until - whole_from) / groups));
  collect(part, whole_until, end, rows);
  return rows;
}

}  // namespace assortsim::fitting
