// The stages of the optional measures, one for each that engine/measures.hpp declares.
//
// They run after `Measure`, which has left the attractiveness of the couples, in the order in which they
// formed, in `measuring.a` and `measuring.b`. Each writes its stored columns, in their order, to `out`.
#pragma once

#include "stages/core/sums.hpp"
#include "stages/measures/deme_statistics.hpp"
#include "stages/measures/field_study.hpp"
#include "stages/measures/inherited_values.hpp"
#include "stages/measures/rank_statistics.hpp"

namespace assortsim::stages {

template <class Measure>
struct OptionalMeasure;

/// The mean of each side, and how far its mated nodes lie above that.
template <>
struct OptionalMeasure<measure::Sides> {
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void take(Team& team, const Context<Index>& context, NoScratch /*own*/,
                                   double* out) {
    const auto& setup = context.setup;
    const u32 pairs = context.pairing_summary().pairs;
    for (u32 side = 0; side < 2; ++side) {
      const u32 count = side == 0 ? setup.nodes_a : setup.nodes_b;
      const double* values = context.population.attractiveness + (side == 0 ? 0 : setup.nodes_a);
      const double* mated =
          context[side == 0 ? setup.measuring.a : setup.measuring.b];  // as `Measure` left them
      const double origin = values[0];
      const double mean =
          origin + team.sum(count, [=](size_t i) { return Sums<1>{{values[i] - origin}}; })[0] / count;
      const double excess = team.sum(pairs, [=](size_t i) { return Sums<1>{{mated[i] - mean}}; })[0];
      team.once([&] {
        out[side] = mean;
        out[2 + side] = pairs == 0 ? kUndefined : pairs == count ? 0 : excess / pairs;
      });
    }
  }
};

template <>
struct OptionalMeasure<measure::Ranks> : RankStatistics {};

template <>
struct OptionalMeasure<measure::Study> : FieldStudy {};

template <>
struct OptionalMeasure<measure::Traits> : TraitStatistics {};

template <>
struct OptionalMeasure<measure::Choosiness> : ChoosinessStatistics {};

template <>
struct OptionalMeasure<measure::Demes> : DemeStatistics {};

/// The step for the measure at that place of `measure::Optional`. Any of them may sort the nodes of a side.
template <size_t kPlace>
struct MeasureOptional {
  using Measure = OptionalMeasure<std::tuple_element_t<kPlace, measure::Optional>>;
  static constexpr const char* kName = "optional measures";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::many_registers};
  static bool is_needed(const Room& room, u32 /*generation*/) {
    return room.measure_offsets[kPlace] != kNone;
  }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    return local.for_sorting(room.larger_side());
  }
  /// It leaves the couples as they are.
  template <class Index>
  struct Scratch {
    using OfMeasure = typename Measure::template Scratch<Index>;
    OfMeasure of_measure;
    Scratch(RegionPlacer& placer, const Setup<Index>& room)
        : of_measure(placer.rewind(room.measuring.log10_times.offset), room) {}
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    if (context.extinct()) return;
    Measure::take(team, context, own.of_measure, context.out.extras + context.setup.measure_offsets[kPlace]);
  }
};

}  // namespace assortsim::stages
