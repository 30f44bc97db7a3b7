// The steps that give a generation its network: uniform as in the paper, with given degrees, in demes, or the
// user's own. Each leaves a list of distinct links, and their ends' degrees if a later stage needs those.
#pragma once

#include "stages/networks/configuration_network.hpp"
#include "stages/networks/degree_counter.hpp"
#include "stages/networks/deme_network.hpp"
#include "stages/networks/roaming_network.hpp"
#include "stages/networks/uniform_network.hpp"

namespace assortsim::stages {

/// Returns the highest degree.
template <class Team, class Index>
ASSORTSIM_STAGE u32 count_degrees(Team& team, const Context<Index>& context, u32 link_count) {
  const Link<Index>* links = context.links();
  const DegreeCounter<Team, Index> counter(team, context);
  counter.count(team, context, [&](auto count) {
    team.for_each(link_count, [=](u32 i) { count(model::whole_link(links + i)); });
  });
  return counter.store(team, context);
}

template <class Team, class Index>
ASSORTSIM_STAGE void finish_network(Team& team, const Context<Index>& context, u32 drawn) {
  const u32 count = context.setup.complement ? complement_links(team, context, drawn) : drawn;
  ASSORTSIM_ASSERT(count <= context.setup.links);
  const u32 max_degree = context.setup.count_degrees ? count_degrees(team, context, count) : 0;
  team.once([&] { context.network_summary() = {count, kNone, max_degree}; });
}

struct MakeUniformNetwork {
  static constexpr const char* kName = "network";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 /*generation*/) {
    return room.kinds.has(NetworkSpec::Kind::uniform);
  }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    return greater(bytes_for_degrees(room, local), local.if_it_fits(sizeof(u32) * room.filter_words));
  }
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context) {
    const auto& setup = context.setup;
    if (setup.flaws.roaming > 0 || setup.kind != NetworkSpec::Kind::uniform) return;
    const u32 wanted = setup.complement ? setup.nodes_a * setup.nodes_b - setup.links : setup.links;
    Link<Index>* links = context.links();
    if (setup.complement || !setup.count_degrees) {
      draw_distinct_links(team, context, wanted, [&](u32 drawn) { return team.drop_marked(links, drawn); });
      return finish_network(team, context, wanted);
    }
    // Degrees are counted while the repeats are dropped, which spares a block one pass over the links.
    draw_distinct_links(team, context, wanted, [&](u32 drawn) {
      const DegreeCounter<Team, Index> counter(team, context);
      u32 kept = 0;
      counter.count(team, context, [&](auto count) { kept = team.drop_marked(links, drawn, count); });
      team.for_each(kept - lesser(kept, wanted),
                    [=](u32 spare) { counter.take_back(links[wanted + spare]); });
      const u32 max_degree = counter.store(team, context);
      team.once([&] { context.network_summary() = {wanted, kNone, max_degree}; });
      return kept;
    });
  }
};

/// For those points of a field fit that `MakeUniformNetwork` leaves out.
struct MakeRoamingNetwork {
  static constexpr const char* kName = "network";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::many_registers};
  static bool is_needed(const Room& room, u32 /*generation*/) { return room.flaws.roaming > 0; }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    return greater(bytes_for_degrees(room, local), local.for_sorting(room.larger_side()));
  }
  template <class Index>
  using Scratch = RoamingScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    if (context.setup.flaws.roaming == 0) return;
    RoamingLinks::draw(team, context, own);
    finish_network(team, context, context.setup.links);
  }
};

struct MakeNetworkWithGivenDegrees {
  static constexpr const char* kName = "network";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::light};
  static bool is_needed(const Room& room, u32 /*generation*/) {
    return room.kinds.has(NetworkSpec::Kind::given_degrees);
  }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    return greater(bytes_for_degrees(room, local), local.for_sorting(room.links));
  }
  template <class Index>
  using Scratch = JoiningScratch<Index>;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    if (context.setup.kind != NetworkSpec::Kind::given_degrees) return;
    const u32 stubs = draw_stubs(team, context, own);
    join_stubs(team, context, own, stubs);
    finish_network(
        team, context,
        Rewiring<Team, Index>(team, context, stubs, context[own.trades], context[own.is_repeat]).run());
  }
};

struct MakeDemeNetwork {
  static constexpr const char* kName = "network";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 /*generation*/) {
    return room.kinds.has(NetworkSpec::Kind::in_demes);
  }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    return greater(MakeUniformNetwork::local_bytes(room, local),
                   local.if_it_fits(sizeof(u32) * room.deme_links.table_words));
  }
  template <class Index>
  using Scratch = SmallDemeScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    if (context.setup.deme_links.repeats_are_rare) {
      draw_links_of_large_demes(team, context);
    } else {
      SmallDemeLinks<Team, Index>(team, context, own).draw();
    }
    finish_network(team, context, context.setup.links);
  }
};

struct LoadFixedNetwork {
  static constexpr const char* kName = "network";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::light};
  static bool is_needed(const Room& room, u32 /*generation*/) {
    return room.kinds.has(NetworkSpec::Kind::fixed);
  }
  static u32 local_bytes(const Room& room, LocalMemory local) { return bytes_for_degrees(room, local); }
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context) {
    team.for_each(context.setup.links, [&](u32 i) {
      const SavedLink link = context.setup.fixed_links[i];
      context.links()[i] = {static_cast<Index>(link.node_a), static_cast<Index>(link.node_b)};
    });
    finish_network(team, context, context.setup.links);
  }
};

}  // namespace assortsim::stages
