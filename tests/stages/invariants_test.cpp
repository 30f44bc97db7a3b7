// The checker passes the engine as it is, and trips on faults that are planted in it.
#include <gmock/gmock.h>

#include "cpu/workspace.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

enum class Fault { none, keeps_a_gone_link, drops_a_live_link, skews_a_sum, forgets_a_pair, ends_the_search };

class FaultyTeam : public cpu::Team<u16> {
 public:
  static constexpr bool kChecksInvariants = true;

  explicit FaultyTeam(Fault fault) : Team(cpu::best_vector_loops()), fault_(fault) {}

  template <class F>
  void finish_with_few(F f) {
    f(*this);
  }
  stages::LiveLinks keep_live(const Context& context, const Link* source, u32 count) const {
    stages::LiveLinks live = Team::keep_live(context, source, count);
    if (fault_ == Fault::keeps_a_gone_link)
      context[context.setup.pairing.live][0] = context[context.setup.outcome.pairs][0];
    if (fault_ == Fault::drops_a_live_link && live.count > 0) --live.count;
    return live;
  }
  u32 build_sums(const Context& context, u32 count, float scale) {
    const u32 total = Team::build_sums(context, count, scale);
    if (fault_ == Fault::skews_a_sum) --context[context.setup.pairing.sums][count / 2];
    return total;
  }
  stages::EpochOutcome draw_and_apply(const Context& context, const model::Epoch& epoch, const Link* live,
                                      u32 pairs) {
    stages::EpochOutcome outcome = Team::draw_and_apply(context, epoch, live, pairs);
    if (fault_ == Fault::forgets_a_pair && pairs == 0 && outcome.pairs > 0) --outcome.pairs;
    return outcome;
  }
  /// With this, the search for augmenting paths takes every node for one that another tree has reached.
  template <class T>
  bool raise_entry(T* table, u32 index, T value) {
    return fault_ != Fault::ends_the_search && Team::raise_entry(table, index, value);
  }

 private:
  Fault fault_;
};

/// What the checker says, or nothing.
std::string complaint_about(Fault fault, double beta) {
  const Experiment experiment = experiment_of("nodes-per-side=3000 measure=efficiency");
  cpu::Workspace<u16> workspace(experiment, cpu::best_vector_loops());
  FaultyTeam team(fault);
  Record record{};
  stages::Context<u16> context = workspace.context(0, 0, workspace.population(0), {beta, 1});
  context.out.record = &record;
  const auto run = [&](auto step) { workspace.run<decltype(step)>(team, context); };
  try {
    stages::run_network_steps(workspace.room(), run);
    stages::run_variant_steps(workspace.room(), 0, run);
  } catch (const std::logic_error& failure) {
    return failure.what();
  }
  return "";
}

TEST(Invariants, HoldInTheEngineAsItIs) {
  for (const double beta : {0.0, 1.0, 100.0, 1e6, kInfinity})
    EXPECT_EQ(complaint_about(Fault::none, beta), "");
}

TEST(Invariants, CatchFaultsInThePairing) {
  using testing::HasSubstr;
  EXPECT_THAT(complaint_about(Fault::keeps_a_gone_link, 1), HasSubstr("no live link has a mated end"));
  EXPECT_THAT(complaint_about(Fault::drops_a_live_link, 1), HasSubstr("no link is left that could fire"));
  EXPECT_THAT(complaint_about(Fault::skews_a_sum, 1), HasSubstr("the sums match the rates"));
  EXPECT_THAT(complaint_about(Fault::forgets_a_pair, 1), HasSubstr("those of the pairs"));
}

TEST(Invariants, CatchAFaultInTheMatching) {
  EXPECT_THAT(complaint_about(Fault::ends_the_search, 1), testing::HasSubstr("no augmenting path"));
}

}  // namespace
}  // namespace assortsim::test
