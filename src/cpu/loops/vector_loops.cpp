#include "cpu/loops/vector_loops.hpp"

#include "cpu/loops/vector_target.hpp"

// The loops keep vectors in structs, which needs a size that is known when compiling. ARM gets NEON.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/loops/vector_loops.cpp"
#include <hwy/foreach_target.h>

#include "cpu/loops/draws.hpp"
#include "cpu/loops/elementwise.hpp"
#include "cpu/loops/network.hpp"
#include "cpu/loops/philox.hpp"
#include "cpu/loops/rebuild.hpp"

HWY_BEFORE_NAMESPACE();
namespace assortsim::cpu::HWY_NAMESPACE {

template <class Index>
constexpr LinkLoops<Index> kLinkLoops{random_links<Index>,    links_at_home<Index>, add_to_filter<Index>,
                                      select_suspects<Index>, drop_marked<Index>,   product_rates<Index>,
                                      keep_live<Index>,       choose_links<Index>,  record_matches<Index>};

template <class Bodies>
constexpr int kPlainLoops = 0;
template <class... Bodies>
constexpr std::tuple<PlainLoop<Bodies>...> kPlainLoops<std::tuple<Bodies...>>{elementwise<Bodies>...};

const VectorLoops* loops() {
  static constexpr VectorLoops kLoops{
      random_blocks,    build_sums, scaled_powers,   kPlainLoops<stages::PlainBodies>,
      normal_quantiles, list_bits,  kLinkLoops<u16>, kLinkLoops<u32>,
      HWY_TARGET};
  return &kLoops;
}

}  // namespace assortsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assortsim::cpu {

HWY_EXPORT(loops);

const VectorLoops& best_vector_loops() {
  static const VectorLoops* const best = [] {
    cap_vector_target();
    return HWY_DYNAMIC_DISPATCH(loops)();
  }();
  return *best;
}

std::vector<const VectorLoops*> all_vector_loops() {
  std::vector<const VectorLoops*> all;
  for_each_vector_target([&] { all.push_back(HWY_DYNAMIC_DISPATCH(loops)()); });
  return all;
}

std::string target_name(const VectorLoops& loops) { return hwy::TargetName(loops.target); }

}  // namespace assortsim::cpu
#endif
