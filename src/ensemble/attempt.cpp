#include "ensemble/attempt.hpp"

#include "ensemble/progress.hpp"
#include "text/text.hpp"

namespace assortsim {

Segments compute_missing(const ShardOfPlan& shard, Survey survey, WorkerPool& pool, Observer& observer,
                         const std::function<void(Attempt)>& conclude, Pooling* pooling) {
  const Plan& plan = shard.plan;
  // Saved pairs and networks come so fast that the disk should keep up with them, and not begin at the end.
  const size_t most_uncommitted_bytes = (plan.options.save_pairs || plan.options.save_networks ? 16 : 64)
                                        << 20;
  std::vector<Batch> shares;
  for (size_t experiment = 0; experiment < plan.experiments.size(); ++experiment)
    shares.push_back(shard.map.share(experiment, shard.index));
  for (std::vector<Batch>* batches : {&shares, &survey.missing}) {
    for (Batch& batch : *batches) batch = pooling != nullptr ? pooling->computed_for(batch) : batch;
  }
  ProgressMeter meter(observer, shares, survey.missing);
  if (meter.done_before() > 0)
    observer.message(fmt::format("resuming: {} realizations were committed before", meter.done_before()));
  CheckpointWriter writer(shard.folder, plan, shard.index, shard.fingerprint, std::move(survey.segments));
  Attempt attempt;
  const Stopwatch total;
  Stopwatch since_commit;
  const auto commit = [&] {
    since_commit = {};
    writer.commit();
    attempt.checkpoint_seconds += since_commit.seconds();
  };
  const auto accept = [&](BatchResult result) {
    meter.count(result.batch);
    if (pooling == nullptr) return writer.add(std::move(result));
    for (BatchResult& rows : pooling->rows_after(result)) writer.add(std::move(rows));
  };
  const auto tick = [&] {
    if (since_commit.seconds() >= plan.options.checkpoint_seconds ||
        writer.waiting_bytes() > most_uncommitted_bytes)
      commit();
    meter.tick();
  };
  const auto end = [&] {
    commit();
    attempt.seconds = total.seconds();
    for (WorkDone& work : attempt.work) {
      work.shard = shard.index;
      observer.message(describe(work));
    }
    conclude(std::move(attempt));
  };
  try {
    pool.run(survey.missing,
             {.accept = accept, .tick = tick, .report = [&](auto work) { attempt.work = work; }}, observer);
  } catch (const InputError&) {
    throw;  // the job cannot be finished as it stands, so its folder stays free for another
  } catch (...) {
    end();
    throw;
  }
  end();
  pool.threads.clear();
  pool.device_workers.clear();
  pool.late_devices.reset();
  return writer.segments();
}

}  // namespace assortsim
