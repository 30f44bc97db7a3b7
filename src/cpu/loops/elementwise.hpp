// The loop bodies of stages/core/elementwise.hpp, which the compiler vectorises.
#if defined(ASSORTSIM_CPU_LOOPS_ELEMENTWISE) == defined(HWY_TARGET_TOGGLE)
#ifdef ASSORTSIM_CPU_LOOPS_ELEMENTWISE
#undef ASSORTSIM_CPU_LOOPS_ELEMENTWISE
#else
#define ASSORTSIM_CPU_LOOPS_ELEMENTWISE
#endif

#include "cpu/loops/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace assortsim::cpu::HWY_NAMESPACE {

template <class Body>
void elementwise(u32 count, const Body& shared_body) {
  const Body body = shared_body;
#pragma omp simd
  for (size_t i = 0; i < count; ++i) body(i);
}

/// As `stages::NormalQuantiles`. The few values in the tails are gathered, so that only they pay for that
/// formula.
inline void normal_quantiles(double* values, u32 count) {
  HWY_ALIGN double tails[kChunk];
  u32 places[kChunk];
  for (size_t first = 0; first < count; first += kChunk) {
    const size_t size = std::min(kChunk, count - first);
    double* chunk = values + first;
    size_t in_tails = 0;
    for (u32 i = 0; i < size; ++i) {
      places[in_tails] = i;
      in_tails += static_cast<size_t>(fabs(chunk[i]) > model::kCentralMass);
    }
    for (size_t i = 0; i < in_tails; ++i) tails[i] = chunk[places[i]];
    for (size_t i = 0; i < size; ++i) chunk[i] = model::central_normal_quantile(chunk[i]).quotient();
    for (size_t i = 0; i < in_tails; ++i) tails[i] = model::tail_normal_quantile(tails[i]).quotient();
    for (size_t i = 0; i < in_tails; ++i) chunk[places[i]] = tails[i];
  }
}

inline u32 scaled_powers(u32 count, const stages::ScaledPowers& shared_body) {
  const stages::ScaledPowers body = shared_body;
  u32 worst = 0;
  for (size_t i = 0; i < count; ++i) worst = greater(worst, body(i));
  return worst;
}

}  // namespace assortsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
