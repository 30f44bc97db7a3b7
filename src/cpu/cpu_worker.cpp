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
  struct Workspaces {
    Workspaces(const Experiment& experiment, const VectorLoops& loops) : recorded(experiment, loops) {
      if (experiment.burn_in) burn_in = std::make_unique<Workspace<Index>>(*experiment.burn_in, loops);
    }
    Workspace<Index> recorded;
    std::unique_ptr<Workspace<Index>> burn_in;
  };

  template <class Index>
  void run_with(BatchResult& result, const StopFlag& stop) {
    const Experiment& experiment = *result.batch.experiment;
    if (prepared_for_ != experiment.identity.number()) {
      prepared_for_ = 0;
      workspaces_.emplace<Workspaces<Index>>(experiment, *tuning_.loops);
      prepared_for_ = experiment.identity.number();
    }
    auto& spaces = std::get<Workspaces<Index>>(workspaces_);
    PointCursor points(experiment);
    PointCursor points_of_burn_in(experiment.burn_in ? *experiment.burn_in : experiment);
    for (u32 member = 0; member < result.batch.count; ++member) {
      if (!spaces.burn_in ||
          run_generations(*spaces.burn_in, spaces.recorded, points_of_burn_in, member, result, stop))
        run_generations(spaces.recorded, spaces.recorded, points, member, result, stop);
    }
  }

  /// Of one realization, in `workspace` and on the populations of `owner`. Returns whether any is left.
  template <class Index>
  static bool run_generations(Workspace<Index>& workspace, Workspace<Index>& owner, PointCursor& points,
                              u32 member, BatchResult& result, const StopFlag& stop) {
    const u32 realization = result.batch.realization(member);
    const Experiment& one = points.at(realization);
    if (workspace.room().has_points) workspace.set_point(one);
    workspace.team().watch(stop);
    const auto at = [&](const stages::Context<Index>& context) {
      return [&](auto step) { workspace.template run<decltype(step)>(workspace.team(), context); };
    };
    bool any_alive = true;
    for (u32 row = 0; row < one.generations && any_alive; ++row) {
      const u32 generation = one.first_generation + row;
      if (workspace.fixed_network == nullptr || workspace.fixed_network != one.network.fixed.get()) {
        workspace.fixed_network = nullptr;
        stages::run_network_steps(workspace.room(),
                                  at(workspace.context(realization, generation, {}, one.variants[0])));
        workspace.fixed_network = one.network.fixed.get();
      }
      any_alive = false;
      for (size_t variant = 0; variant < one.variants.size(); ++variant) {
        auto context =
            workspace.context(realization, generation, owner.population(variant), one.variants[variant]);
        if (!one.is_burn_in) context.out = destination(result, variant, member, row);
        stages::run_variant_steps(workspace.room(), generation, at(context));
        any_alive = any_alive || context.population.last_generation() > generation;
      }
    }
    return any_alive;
  }

  Tuning tuning_;
  u64 prepared_for_ = 0;
  std::variant<std::monostate, Workspaces<u16>, Workspaces<u32>> workspaces_;
};

}  // namespace

std::unique_ptr<SerialWorker> make_worker(Tuning tuning) { return std::make_unique<CpuWorker>(tuning); }

}  // namespace assortsim::cpu
