#include "store/checkpoints.hpp"

#include <algorithm>
#include <utility>

#include "io/stop_requests.hpp"
#include "model/assertions.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;
constexpr std::string_view kExtension = ".ckpt";

void sort_longest_first(std::vector<Segment>& segments) {
  std::ranges::sort(segments, {},
                    [](const Segment& segment) { return std::pair(segment.begin, ~segment.count); });
}

/// Histograms are summed within a segment, so segments that overlap cannot both be used. Two processes on one
/// shard leave such. Returns, in order, those that together cover the most of the first `count` realizations.
std::vector<Segment> best_cover(std::vector<Segment> segments, u32 count) {
  std::erase_if(segments, [=](const Segment& segment) { return segment.end() > count; });
  sort_longest_first(segments);
  const auto first_after = [&](size_t i) {
    return static_cast<size_t>(std::ranges::lower_bound(segments, segments[i].end(), {}, &Segment::begin) -
                               segments.begin());
  };
  std::vector<u32> covered(segments.size() + 1);  // by the best choice from each segment on
  const auto with = [&](size_t i) { return segments[i].count + covered[first_after(i)]; };
  for (size_t i = segments.size(); i-- > 0;) covered[i] = std::max(with(i), covered[i + 1]);
  std::vector<Segment> chosen;
  for (size_t i = 0; i < segments.size();) {
    const bool used = with(i) == covered[i];
    if (used) chosen.push_back(segments[i]);
    i = used ? first_after(i) : i + 1;
  }
  return chosen;
}

}  // namespace

Survey survey_checkpoints(const fs::path& folder, const Plan& plan, const ShardMap& map, u32 shard,
                          u64 fingerprint, Observer& observer) {
  Survey survey{Segments(plan.experiments.size()), {}, {}};
  Segments sound(plan.experiments.size());
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(folder, absent)) {
    if (entry.path().extension() != kExtension) continue;
    throw_if_stop_requested(observer);
    auto checked = check_segment(entry.path(), fingerprint, plan.experiments);
    if (const auto* segment = std::get_if<Segment>(&checked); segment != nullptr && segment->shard != shard)
      checked = "belongs to another shard";
    if (const auto* segment = std::get_if<Segment>(&checked)) {
      sound[segment->experiment].push_back(*segment);
    } else {
      observer.warning(fmt::format("the checkpoint {} {}; its realizations have to be computed again",
                                   entry.path().string(), std::get<std::string>(checked)));
      if (std::get<std::string>(checked) != kOfAnotherRun) survey.damaged.push_back(entry.path());
    }
  }

  for (size_t experiment = 0; experiment < sound.size(); ++experiment) {
    const Batch share = map.share(experiment, shard);
    u32 covered = 0;
    const auto missing_until = [&](u32 end) {
      if (end > covered)
        survey.missing.push_back({share.experiment, share.realization(covered), share.stride, end - covered});
    };
    for (const Segment& segment : best_cover(std::move(sound[experiment]), share.count)) {
      missing_until(segment.begin);
      ASSORTSIM_ASSERT(segment.begin >= covered && segment.end() <= share.count);
      covered = segment.end();
      survey.segments[experiment].push_back(segment);
    }
    missing_until(share.count);
  }
  return survey;
}

void remove_other_runs(const fs::path& folder, u64 fingerprint) {
  for (const auto& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == kExtension && !is_of_run(entry.path(), fingerprint))
      fs::remove(entry.path());
  }
}

CheckpointWriter::CheckpointWriter(fs::path folder, const Plan& plan, u32 shard, u64 fingerprint,
                                   Segments committed)
    : folder_(std::move(folder)),
      plan_(plan),
      shard_(shard),
      fingerprint_(fingerprint),
      committed_(std::move(committed)) {}

void CheckpointWriter::add(BatchResult result) {
  const Batch batch = result.batch;
  waiting_bytes_ += result.bytes();
  const auto experiment = static_cast<u32>(batch.experiment - plan_.experiments.data());
  const auto stretch = waiting_.try_emplace({experiment, batch.first / batch.stride}).first;
  ASSORTSIM_ASSERT(experiment < plan_.experiments.size() && stretch->second.batches.empty());
  stretch->second.count = batch.count;
  stretch->second.batches.push_back(std::move(result));
  join_with_next(stretch);
  if (stretch != waiting_.begin()) join_with_next(std::prev(stretch));
}

void CheckpointWriter::join_with_next(Stretches::iterator stretch) {
  const auto next = waiting_.find({stretch->first.first, stretch->first.second + stretch->second.count});
  if (next == waiting_.end()) return;
  std::vector<BatchResult>& batches = stretch->second.batches;
  const std::vector<u64> tallies = std::exchange(next->second.batches[0].tallies, {});
  for (size_t word = 0; word < tallies.size(); ++word) batches[0].tallies[word] += tallies[word];
  waiting_bytes_ -= tallies.size() * sizeof(u64);
  stretch->second.count += next->second.count;
  std::ranges::move(next->second.batches, std::back_inserter(batches));
  waiting_.erase(next);
}

void CheckpointWriter::commit() {
  for (; !waiting_.empty(); waiting_.erase(waiting_.begin())) {
    const auto& [key, stretch] = *waiting_.begin();
    const Segment segment{
        folder_ / fmt::format("{}-{}-{}{}", key.first, key.second, stretch.count, kExtension), key.first,
        shard_, key.second, stretch.count};
    write_segment(segment, fingerprint_, stretch.batches);
    committed_[segment.experiment].push_back(segment);
  }
  waiting_bytes_ = 0;
}

Segments CheckpointWriter::segments() const {
  Segments sorted = committed_;
  for (auto& segments : sorted) sort_longest_first(segments);
  return sorted;
}

}  // namespace assortsim
