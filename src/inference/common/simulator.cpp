#include "inference/common/simulator.hpp"

#include <algorithm>

#include "ensemble/progress.hpp"
#include "store/stored_rows.hpp"

namespace assortsim::fitting {

Plan SimulationSet::plan(const Resources& resources) const {
  Plan whole{RunOptions()};
  whole.options.realizations = count * design->groups();
  whole.options.resources = resources;
  whole.experiments = {Design::experiment(design)};
  whole.set_seed(seed);
  return whole;
}

const WorkerPool& Simulator::prepare(const std::vector<SimulationSet>& sets) {
  Plan all = sets[0].plan(resources_);
  for (const SimulationSet& set : std::span(sets).subspan(1))
    all.experiments.push_back(Design::experiment(set.design));
  prepared_.reset();
  const WorkerPool& pool = prepared_.emplace(open_workers(all, {}, observer_));
  devices_ = pool.devices;
  return pool;
}

WorkerPool Simulator::take_workers(const SimulationSet& set) {
  WorkerPool pool = prepared_ ? *prepared_ : prepare({set});
  prepared_.reset();
  return pool;
}

void Simulator::run_in_memory(const SimulationSet& set, PoolGroups pool_groups, const UseRow& use) {
  const Plan plan = set.plan(resources_);
  const Experiment& experiment = plan.experiments[0];
  GroupPooling pooling(*set.design, pool_groups, experiment);
  BatchResult all({&experiment, 0, 1, set.count});
  const std::vector computed{pooling.computed_for(all.batch)};
  ProgressMeter meter(observer_, computed, computed);
  const auto accept = [&](const BatchResult& part) {
    meter.count(part.batch);
    for (const BatchResult& rows : pooling.rows_after(part)) all.add(rows);
  };
  WorkerPool pool = take_workers(set);
  pool.run(computed,
           {.accept = accept, .tick = [&] { meter.tick(); }, .report = [&](auto work) { note(work, pool); }},
           observer_);
  for (u32 simulation = 0; simulation < set.count; ++simulation)
    use(set.design->draw(set.seed, simulation), all.records[simulation],
        analysis::lineage_in(all, 0, simulation).extras);
}

void Simulator::run(const SimulationSet& set, const std::optional<CheckpointPlace>& place,
                    PoolGroups pool_groups, const UseRow& use) {
  if (!place) return run_in_memory(set, pool_groups, use);
  Plan plan = set.plan(resources_);
  plan.options.checkpoint_seconds = place->seconds_between;
  if (place->is_pooled) plan.options.realizations = set.count;
  const Experiment& experiment = plan.experiments[0];
  const ShardMap map(plan);
  const Survey survey = survey_checkpoints(place->folder, plan, map, 0, place->fingerprint, observer_);
  for (const std::filesystem::path& file : survey.damaged) std::filesystem::remove(file);
  StoredRun stored{plan, map, {survey.segments}};
  if (survey.missing.empty()) {
    observer_.message("every simulation was computed before");
  } else {
    WorkerPool pool = take_workers(set);
    GroupPooling pooling(*set.design, pool_groups, experiment);
    stored.shards[0] = compute_missing(
        {plan, map, 0, place->folder, place->fingerprint}, survey, pool, observer_,
        [&](const Attempt& attempt) { note(attempt.work, pool); }, place->is_pooled ? &pooling : nullptr);
  }
  StoredRows<Record> records(stored, 0, 0, Section::records);
  StoredRows<double> measures(stored, 0, 0, Section::extras);
  Record record{};
  std::vector<double> statistics(experiment.extras_per_row());
  for (u32 simulation = 0; simulation < set.count; ++simulation) {
    if (place->is_pooled) {
      record = records.next()[0];
      std::ranges::copy(measures.next(), statistics.begin());
    } else {
      pool_groups(
          *set.design,
          [&] {
            return analysis::Lineage{records.next(), measures.next()};
          },
          record, statistics);
    }
    use(set.design->draw(set.seed, simulation), record, statistics);
  }
}

/// A device that has been dropped gets no later set.
void Simulator::note(const std::vector<WorkDone>& work, const WorkerPool& pool) {
  devices_ = pool.devices;  // with those that have joined late
  work_.insert(work_.end(), work.begin(), work.end());
  const size_t dropped = std::erase_if(devices_, [&](const Device& device) {
    return std::ranges::any_of(work, [&](const WorkDone& done) {
      return done.device && done.device->number == device.number && !done.left_because.empty();
    });
  });
  if (dropped == 0) return;
  resources_.devices.clear();
  for (const Device& device : devices_) resources_.devices.push_back(device.number);
  if (devices_.empty() && resources_.engine == Engine::automatic) resources_.engine = Engine::cpu;
}

std::optional<Device> Simulator::device_for_searching() const {
  if (devices_.empty()) return std::nullopt;
  if (resources_.engine == Engine::gpu) return devices_[0];
  if (work_.empty()) return std::nullopt;
  const std::optional<Device>& best = std::ranges::max_element(work_, {}, &WorkDone::kept)->device;
  return best && std::ranges::count(devices_, best->number, &Device::number) > 0 ? best : std::nullopt;
}

}  // namespace assortsim::fitting
