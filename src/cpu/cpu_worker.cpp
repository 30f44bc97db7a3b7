#include "cpu/cpu_worker.hpp"

#include <variant>

#include "cpu/workspace.hpp"

namespace assortsim::cpu {
namespace {

template <class T>
T* row_of(std::vector<T>& items, size_t row, size_t per_row) {
  return per_row == 0 ? nullptr : &items[row * per_row];
}

stages::Destination destination(BatchResult& result, size_t variant, u32 member, u32 generation) {
  const Experiment& experiment = *result.batch.experiment;
  const size_t row = result.batch.row(variant, member, generation);
  return {&result.records[row],
          result.tallies_of(variant, generation),
          row_of(result.pairs, row, experiment.saved_pairs_per_row()),
          row_of(result.links, row, experiment.saved_links_per_row()),
          row_of(result.attractiveness, row, experiment.saved_nodes_per_row()),
          result.extras_of(row),
          nullptr};
}

class CpuWorker final : public SerialWorker {
 public:
  explicit CpuWorker(Tuning tuning) : tuning_(tuning) {}

  size_t host_bytes(const Experiment& experiment) const override {
    return narrow(experiment) ? Workspace<u16>::bytes(experiment) : Workspace<u32>::bytes(experiment);
  }

  BatchResult run(const Batch& batch, const StopFlag& stop) override {
    BatchResult result(batch);
    if (narrow(*batch.experiment)) {
      run_with<u16>(result, stop);
    } else {
      run_with<u32>(result, stop);
    }
    return result;
  }

 private:
  double cost_per_batch() const override { return 4e6; }
  bool narrow(const Experiment& experiment) const {
    return !tuning_.wide_indices && stages::fits_16_bits(experiment.network);
  }

  template <class Index>
  void run_with(BatchResult& result, const StopFlag& stop) {
    const Batch& batch = result.batch;
    const Experiment& experiment = *batch.experiment;
    if (prepared_for_ != experiment.identity.number()) {
      prepared_for_ = 0;
      workspace_.emplace<Workspace<Index>>(experiment, *tuning_.loops);
      prepared_for_ = experiment.identity.number();
      fixed_network_ = nullptr;
    }
    auto& workspace = std::get<Workspace<Index>>(workspace_);
    workspace.team().watch(stop);
    const auto at = [&](const stages::Context<Index>& context) {
      return [&](auto step) { workspace.template run<decltype(step)>(workspace.team(), context); };
    };

    PointCursor points(experiment);
    for (u32 member = 0; member < batch.count; ++member) {
      const u32 realization = batch.realization(member);
      const Experiment& one = points.at(realization);
      if (experiment.points) workspace.set_point(one);
      bool any_alive = true;
      for (u32 generation = 0; generation < experiment.generations && any_alive; ++generation) {
        if (fixed_network_ == nullptr || fixed_network_ != one.network.fixed.get()) {
          fixed_network_ = nullptr;
          stages::run_network_steps(workspace.room(),
                                    at(workspace.context(realization, generation, 0, one.variants[0])));
          fixed_network_ = one.network.fixed.get();
        }
        any_alive = false;
        for (size_t variant = 0; variant < experiment.variants.size(); ++variant) {
          auto context = workspace.context(realization, generation, variant, one.variants[variant]);
          context.out = destination(result, variant, member, generation);
          stages::run_variant_steps(workspace.room(), generation, at(context));
          any_alive = any_alive || context.out.record->pairs > 0;
        }
      }
    }
  }

  Tuning tuning_;
  u64 prepared_for_ = 0;
  std::variant<std::monostate, Workspace<u16>, Workspace<u32>> workspace_;
  const FixedNetwork* fixed_network_ = nullptr;  ///< that the workspace holds
};

}  // namespace

std::unique_ptr<SerialWorker> make_worker(Tuning tuning) { return std::make_unique<CpuWorker>(tuning); }

}  // namespace assortsim::cpu
