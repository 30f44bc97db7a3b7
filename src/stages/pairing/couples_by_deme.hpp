// A couple lives where its A member does. In the order of those, each deme's couples are a stretch.
#pragma once

#include "stages/core/context.hpp"

namespace assortsim::stages {

/// Fills `outcome.by_deme` and `outcome.first_of_deme`.
struct GroupCouples {
  static constexpr const char* kName = "couples by deme";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 /*generation*/) { return room.demes.count > 0; }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    return local.if_it_fits(size_t{local.index_bytes} * room.nodes_a);
  }
  template <class Index>
  struct Scratch {
    Region<Index> partners;
    Scratch(RegionPlacer& placer, const Room& room) { placer.place(partners, room.nodes_a); }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    if (context.extinct()) return;
    const auto& setup = context.setup;
    constexpr Index kSingle = model::kUncourted<Index>;
    const u32 count = context.pairing_summary().pairs;
    const Link<Index>* pairs = context[setup.outcome.pairs];
    Link<Index>* ordered = context[setup.outcome.by_deme];
    Index* partners = team.local(context[own.partners], setup.nodes_a);
    team.for_each(setup.nodes_a, [=](u32 a) { partners[a] = kSingle; });
    team.for_each(count, [=](u32 i) {
      const Link<Index> pair = model::whole_link(pairs + i);
      partners[pair.a] = pair.b;
    });
    team.select(
        setup.nodes_a,
        [=](u32 a) {
          return Link<Index>{static_cast<Index>(a), partners[a]};
        },
        [](Link<Index> pair) { return pair.b != kSingle; }, ordered);
    u32* firsts = context[setup.outcome.first_of_deme];
    // Each couple is the first of the demes after that of the couple before it, up to its own.
    team.for_each(count + 1, [=, demes = setup.demes](u32 i) {
      const u32 own_deme = i < count ? demes.a.deme_of(ordered[i].a) : demes.count;
      ASSORTSIM_ROLLED
      for (u32 deme = i > 0 ? demes.a.deme_of(ordered[i - 1].a) + 1 : 0; deme <= own_deme; ++deme)
        firsts[deme] = i;
    });
  }
};

}  // namespace assortsim::stages
