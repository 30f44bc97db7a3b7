// One thread's memory for one experiment. It is allocated once and serves every realization.
#pragma once

#include <memory>
#include <new>

#include "cpu/team.hpp"
#include "stages/steps.hpp"
#include "system/machine.hpp"

namespace assortsim::cpu {

template <class Index>
class Workspace {
 public:
  /// A burn-in has no populations of its own, but those of the workspace that follows it.
  Workspace(const Experiment& experiment, const VectorLoops& loops)
      : room_(stages::make_setup<Index>(experiment)),
        setup_(room_),
        team_(loops),
        memory_(allocate(room_.network_bytes + room_.scratch_bytes)),
        populations_(population_count(experiment) * room_.population.doubles() + stages::kPadding) {
    if (!experiment.points) set_point(experiment);
  }

  /// `one` has to last until the next call.
  void set_point(const Experiment& one) {
    stages::PointSetup& setting = setup_;
    setting = stages::make_point_setup(one);
    thresholds_ = stages::degree_thresholds(one.network);
    stages::set_tables(setting, one, thresholds_, [](const auto& table, bool /*shared*/) {
      return table.empty() ? nullptr : table.data();
    });
  }

  static size_t bytes(const Experiment& experiment) {
    const auto setup = stages::make_setup<Index>(experiment);
    return (experiment.burn_in ? bytes(*experiment.burn_in) : 0) + setup.network_bytes + setup.scratch_bytes +
           population_count(experiment) * setup.population.doubles() * sizeof(double);
  }

  Population population(size_t variant) {
    return {&populations_[room_.has_lineages ? variant * room_.population.doubles() : 0], room_.population};
  }

  /// The context of one variant, without a destination.
  stages::Context<Index> context(u32 realization, u32 generation, Population population,
                                 const Variant& variant) {
    return {setup_,
            memory_.get(),
            memory_.get() + setup_.network_bytes,
            realization,
            generation,
            variant,
            population,
            {}};
  }

  /// Steps share scratch memory as different types, so the compiler must not mix one with the next.
  template <class Step, class AnyTeam>
  __attribute__((noinline)) void run(AnyTeam& team, const stages::Context<Index>& context) const {
    team.check_stop();
    stages::run_step<Step>(team, context, stages::scratch_of<Step>(room_));
  }

  const stages::Setup<Index>& room() const { return room_; }
  Team<Index>& team() { return team_; }

  const FixedNetwork* fixed_network = nullptr;  ///< that it holds

 private:
  struct Free {
    std::align_val_t alignment;
    void operator()(std::byte* memory) const { operator delete(memory, alignment); }
  };
  using Memory = std::unique_ptr<std::byte, Free>;

  static size_t population_count(const Experiment& experiment) {
    return experiment.is_burn_in ? 0 : experiment.has_lineages() ? experiment.variants.size() : 1;
  }

  /// Huge pages also fill the cache evenly.
  static Memory allocate(size_t bytes) {
    const size_t alignment = bytes >= kHugePage / 4 ? kHugePage : 4096;
    const size_t size = divide_up(bytes, alignment) * alignment;
    const Free free{std::align_val_t{alignment}};
    Memory memory(static_cast<std::byte*>(operator new(size, free.alignment)), free);
    ask_for_huge_pages(memory.get(), size);
    return memory;
  }

  stages::Setup<Index> room_;
  stages::Setup<Index> setup_;  ///< with the setting of the point under way
  Team<Index> team_;
  std::vector<u64> thresholds_;
  Memory memory_;
  std::vector<double> populations_;
};

}  // namespace assortsim::cpu
