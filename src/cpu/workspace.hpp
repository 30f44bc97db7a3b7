// One thread's memory for one experiment. It is allocated once and serves every realization.
#pragma once

#include <cstdlib>
#include <memory>
#include <new>

#include <sys/mman.h>

#include "cpu/team.hpp"
#include "stages/steps.hpp"

namespace assortsim::cpu {

template <class Index>
class Workspace {
 public:
  Workspace(const Experiment& experiment, const VectorLoops& loops)
      : plan_(stages::make_blueprint<Index>(experiment)),
        team_(loops),
        thresholds_(stages::degree_thresholds(experiment.network)),
        memory_(allocate(plan_.network_bytes + plan_.scratch_bytes)),
        populations_(population_count(experiment) * plan_.nodes()) {
    plan_.degree_thresholds = thresholds_.data();
    if (const auto& fixed = experiment.network.fixed) {
      plan_.fixed_links = fixed->links.data();
      if (!fixed->attractiveness.empty()) plan_.given_attractiveness = fixed->attractiveness.data();
    }
  }

  static size_t bytes(const Experiment& experiment) {
    const auto plan = stages::make_blueprint<Index>(experiment);
    return plan.network_bytes + plan.scratch_bytes +
           population_count(experiment) * plan.nodes() * sizeof(double);
  }

  /// The site of one variant, without a destination.
  stages::Site<Index> site(u32 realization, u32 generation, size_t variant_index, Variant variant) {
    double* population = &populations_[plan_.generations > 1 ? variant_index * plan_.nodes() : 0];
    return {plan_,
            memory_.get(),
            memory_.get() + plan_.network_bytes,
            realization,
            generation,
            variant,
            population,
            {}};
  }

  const stages::Blueprint<Index>& plan() const { return plan_; }
  Team<Index>& team() { return team_; }

 private:
  struct Free {
    void operator()(std::byte* memory) const { std::free(memory); }
  };
  using Memory = std::unique_ptr<std::byte, Free>;

  static size_t population_count(const Experiment& experiment) {
    return experiment.generations > 1 ? experiment.variants.size() : 1;
  }

  /// Access is random, so huge pages save many address translations, and they fill the cache evenly.
  static Memory allocate(size_t bytes) {
    constexpr size_t kHugePage = 2 << 20;
    const size_t alignment = bytes >= kHugePage / 4 ? kHugePage : 4096;
    const size_t size = divide_up(bytes, alignment) * alignment;
    Memory memory(static_cast<std::byte*>(std::aligned_alloc(alignment, size)));
    if (!memory) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (alignment == kHugePage) madvise(memory.get(), size, MADV_HUGEPAGE);
#endif
    return memory;
  }

  stages::Blueprint<Index> plan_;
  Team<Index> team_;
  std::vector<u64> thresholds_;
  Memory memory_;
  std::vector<double> populations_;
};

}  // namespace assortsim::cpu
