#include "ensemble/sitting.hpp"

#include "ensemble/progress.hpp"
#include "ensemble/scheduler.hpp"
#include "io/text.hpp"

namespace assortsim {

Segments compute_missing(const ShardOfPlan& shard, Survey survey, Crew& crew, Observer& observer,
                         const std::function<void(Sitting)>& conclude) {
  constexpr size_t kMostUncommittedBytes = 64 << 20;
  const Plan& plan = shard.plan;
  std::vector<Batch> shares;
  for (size_t experiment = 0; experiment < plan.experiments.size(); ++experiment)
    shares.push_back(shard.map.share(experiment, shard.index));
  ProgressMeter meter(observer, shares, survey.missing);
  if (meter.done_before() > 0)
    observer.message(fmt::format("resuming: {} realizations were committed before", meter.done_before()));
  CheckpointWriter writer(shard.folder, plan, shard.index, shard.fingerprint, std::move(survey.segments));
  Sitting sitting{crew.left_out};
  const Stopwatch total;
  Stopwatch since_commit;
  const auto commit = [&] {
    since_commit = {};
    writer.commit();
    sitting.checkpoint_seconds += since_commit.seconds();
  };
  const auto accept = [&](BatchResult result) {
    meter.count(result.batch);
    writer.add(std::move(result));
  };
  const auto tick = [&] {
    if (since_commit.seconds() >= plan.options.checkpoint_seconds ||
        writer.waiting_bytes() > kMostUncommittedBytes)
      commit();
    meter.tick();
  };
  const auto end = [&] {
    commit();
    sitting.seconds = total.seconds();
    for (WorkDone& work : sitting.work) {
      work.shard = shard.index;
      observer.message(describe(work));
    }
    conclude(std::move(sitting));
  };
  try {
    run_batches(crew.hands(), survey.missing,
                {accept, tick, [&](const std::string& text) { observer.message(text); },
                 [&](const std::vector<WorkDone>& work) {
                   sitting.work.insert(sitting.work.end(), work.begin(), work.end());
                 }});
  } catch (const InputError&) {
    throw;  // the job cannot be finished as it stands, so its folder stays free for another
  } catch (...) {
    end();
    throw;
  }
  end();
  crew.threads.clear();
  crew.device_workers.clear();
  return writer.segments();
}

}  // namespace assortsim
