// The arithmetic of a neural network. Every instruction set gives the same bytes: lanes only ever hold
// different results, no sum is reordered, and no multiply-add is fused.
#pragma once

#include <vector>

#include "model/portable.hpp"

namespace assortsim::learning {

/// A product's rows and columns are multiples of these.
inline constexpr size_t kRowTile = 4;
inline constexpr size_t kColumnTile = 32;

/// A matrix by its strides, so that one can be read as its transpose.
struct Strided {
  const float* values;
  size_t down;
  size_t across;
};

struct ProductShape {
  size_t rows, depth, columns;
};

/// One step of AdamW (Loshchilov and Hutter 2019), with the corrections for early steps applied.
struct AdamStep {
  static constexpr float kMeanMemory = 0.9F;
  static constexpr float kSquareMemory = 0.99F;
  float rate;
  float square_scale;
  float weight_kept;
};

struct FloatLoops {
  /// `right` and `product` lie row by row.
  void (*multiply)(Strided left, const float* right, ProductShape shape, float* product);
  /// Bends each value, and gives the slope there.
  void (*activate)(float* values, float* slopes, size_t count);
  void (*scale_by)(float* values, const float* factors, size_t count);
  void (*descend)(float* weights, const float* gradients, float* means, float* squares, size_t count,
                  AdamStep step);
};

const FloatLoops& best_float_loops();
/// One for each instruction set that this processor has.
std::vector<const FloatLoops*> all_float_loops();

}  // namespace assortsim::learning
