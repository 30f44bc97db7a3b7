#include "inference/learning/perceptron.hpp"

#include <cmath>

namespace assortsim::learning {
namespace {

constexpr float kWeightDecay = 0.05F;

size_t in_whole_tiles(size_t count, size_t tile) { return divide_up(count, tile) * tile; }

}  // namespace

Perceptron::Pass::Pass(const Perceptron& network, size_t rows)
    : rows_(in_whole_tiles(rows, kRowTile)), inputs_(network.inputs_), widths_(network.widths_) {
  for (size_t layer = 0; layer <= kLayers; ++layer) values_[layer].resize(rows_ * widths_[layer]);
  for (size_t layer = 1; layer < kLayers; ++layer) slopes_[layer] = gradients_[layer] = values_[layer];
  for (size_t row = 1; row <= rows_; ++row) values_[0][row * widths_[0] - 1] = 1;
}

Perceptron::Perceptron(size_t inputs, size_t outputs, const model::Stream& first_weights,
                       const FloatLoops& loops)
    : loops_(&loops),
      inputs_(inputs),
      widths_{in_whole_tiles(inputs + 1, kRowTile), kHiddenWidth, kHiddenWidth,
              in_whole_tiles(outputs, kColumnTile)} {
  u64 next_block = 0;
  for (size_t index = 0; index < kLayers; ++index) {
    const std::vector<float> zeros(widths_[index] * widths_[index + 1]);
    Layer& layer = layers_[index] = {zeros, zeros, zeros, zeros, zeros};
    // The outputs start at 0, and a hidden unit with about the variance of its inputs.
    const double reach = index + 1 == kLayers ? 0 : std::sqrt(3.0 / static_cast<double>(widths_[index]));
    for (float& weight : layer.weights)
      weight = static_cast<float>(reach * (2 * model::uniform_open(first_weights[next_block++].x) - 1));
    transpose(index, 0, widths_[index]);
  }
}

AdamStep Optimizer::step_at(float rate) {
  mean_start_ *= AdamStep::kMeanMemory;
  square_start_ *= AdamStep::kSquareMemory;
  return {static_cast<float>(rate / (1 - mean_start_)), static_cast<float>(1 / (1 - square_start_)),
          1 - rate * kWeightDecay};
}

void Perceptron::transpose(size_t index, size_t first, size_t end) {
  Layer& layer = layers_[index];
  const size_t from = widths_[index];
  const size_t to = widths_[index + 1];
  for (size_t j = 0; j < to; ++j) {
    for (size_t i = first; i < end; ++i) layer.transposed[j * from + i] = layer.weights[i * to + j];
  }
}

void Perceptron::predict(Pass& pass, Share rows) const {
  const auto [first, end] = rows.of(pass.rows_);
  for (size_t index = 0; index < kLayers; ++index) {
    const size_t width = widths_[index + 1];
    const size_t count = (end - first) * width;
    float* next = pass.values_[index + 1].data() + first * width;
    loops_->multiply({pass.values_[index].data() + first * widths_[index], widths_[index], 1},
                     layers_[index].weights.data(), {end - first, widths_[index], width}, next);
    if (index + 1 == kLayers) return;
    float* slopes = pass.slopes_[index + 1].data() + first * width;
    loops_->activate(next, slopes, count);
    for (size_t last = width - 1; last < count; last += width) {
      next[last] = 1;
      slopes[last] = 0;
    }
  }
}

void Perceptron::propagate(Pass& pass, Share rows) const {
  const auto [first, end] = rows.of(pass.rows_);
  for (size_t index = kLayers - 1; index > 0; --index) {
    const size_t from = widths_[index];
    const size_t to = widths_[index + 1];
    float* gradients = pass.gradients_[index].data() + first * from;
    loops_->multiply({pass.gradients_after(index).data() + first * to, to, 1},
                     layers_[index].transposed.data(), {end - first, to, from}, gradients);
    loops_->scale_by(gradients, pass.slopes_[index].data() + first * from, (end - first) * from);
  }
}

void Perceptron::descend(const Pass& pass, AdamStep step, Share weights) {
  for (size_t index = 0; index < kLayers; ++index) {
    Layer& layer = layers_[index];
    const size_t to = widths_[index + 1];
    const auto [first, end] = weights.of(widths_[index]);
    const size_t at = first * to;
    loops_->multiply({pass.values_[index].data() + first, 1, widths_[index]},
                     pass.gradients_after(index).data(), {end - first, pass.rows_, to},
                     layer.gradients.data() + at);
    loops_->descend(layer.weights.data() + at, layer.gradients.data() + at, layer.means.data() + at,
                    layer.squares.data() + at, (end - first) * to, step);
    if (index > 0) transpose(index, first, end);  // no gradient is carried back to the inputs
  }
}

}  // namespace assortsim::learning
