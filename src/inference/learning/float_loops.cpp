#include "inference/learning/float_loops.hpp"

#include <cmath>

#include "cpu/loops/vector_target.hpp"

// The product keeps vectors in arrays, which needs a size that is known when compiling.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "inference/learning/float_loops.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assortsim::learning::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// A tile of four rows and two vectors stays in registers while the depth is walked.
void multiply(Strided left, const float* right, ProductShape shape, float* product) {
  const hn::CappedTag<float, kColumnTile / 2> floats;
  const size_t lanes = hn::Lanes(floats);
  for (size_t column = 0; column < shape.columns; column += 2 * lanes) {
    for (size_t row = 0; row < shape.rows; row += kRowTile) {
      hn::Vec<decltype(floats)> sums[kRowTile][2];
      for (auto& pair : sums) pair[0] = pair[1] = hn::Zero(floats);
      for (size_t k = 0; k < shape.depth; ++k) {
        const auto first = hn::LoadU(floats, right + k * shape.columns + column);
        const auto second = hn::LoadU(floats, right + k * shape.columns + column + lanes);
#pragma GCC unroll 4
        for (size_t i = 0; i < kRowTile; ++i) {
          const auto factor = hn::Set(floats, left.values[(row + i) * left.down + k * left.across]);
          sums[i][0] = hn::Add(sums[i][0], hn::Mul(factor, first));
          sums[i][1] = hn::Add(sums[i][1], hn::Mul(factor, second));
        }
      }
#pragma GCC unroll 4
      for (size_t i = 0; i < kRowTile; ++i) {
        hn::StoreU(sums[i][0], floats, product + (row + i) * shape.columns + column);
        hn::StoreU(sums[i][1], floats, product + (row + i) * shape.columns + column + lanes);
      }
    }
  }
}

/// x times a smooth step. It has the shape of the usual GELU, from operations that IEEE 754 rounds exactly.
void activate(float* values, float* slopes, size_t count) {
#pragma omp simd
  for (size_t i = 0; i < count; ++i) {
    const float x = values[i];
    const float shrink = 1 / std::sqrt(1 + x * x);
    const float half_step = 0.5F * x * shrink;
    values[i] = x * (0.5F + half_step);
    slopes[i] = 0.5F + half_step * (1 + shrink * shrink);
  }
}

void scale_by(float* values, const float* factors, size_t count) {
#pragma omp simd
  for (size_t i = 0; i < count; ++i) values[i] *= factors[i];
}

void descend(float* weights, const float* gradients, float* means, float* squares, size_t count,
             AdamStep step) {
#pragma omp simd
  for (size_t i = 0; i < count; ++i) {
    const float gradient = gradients[i];
    means[i] += (1 - AdamStep::kMeanMemory) * (gradient - means[i]);
    squares[i] += (1 - AdamStep::kSquareMemory) * (gradient * gradient - squares[i]);
    weights[i] = step.weight_kept * weights[i] -
                 step.rate * means[i] / (std::sqrt(step.square_scale * squares[i]) + 1e-6F);
  }
}

const FloatLoops* loops() {
  static constexpr FloatLoops kLoops{multiply, activate, scale_by, descend};
  return &kLoops;
}

}  // namespace assortsim::learning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assortsim::learning {

HWY_EXPORT(loops);

const FloatLoops& best_float_loops() {
  static const FloatLoops* const best = [] {
    cpu::cap_vector_target();
    return HWY_DYNAMIC_DISPATCH(loops)();
  }();
  return *best;
}

std::vector<const FloatLoops*> all_float_loops() {
  std::vector<const FloatLoops*> all;
  cpu::for_each_vector_target([&] { all.push_back(HWY_DYNAMIC_DISPATCH(loops)()); });
  return all;
}

}  // namespace assortsim::learning
#endif
