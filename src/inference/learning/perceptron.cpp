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
  for (size_t layer = 1; layer < kLayers; ++layer) slopes_[layer].resize(rows_ * widths_[layer]);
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
    Layer& layer = layers_[index] = {zeros, zeros, zeros, zeros};
    // The outputs start at 0, and a hidden unit with about the variance of its inputs.
    const double reach = index + 1 == kLayers ? 0 : std::sqrt(3.0 / static_cast<double>(widths_[index]));
    for (float& weight : layer.weights)
      weight = static_cast<float>(reach * (2 * model::uniform_open(first_weights[next_block++].x) - 1));
  }
}

void Perceptron::predict(Pass& pass) const {
  for (size_t index = 0; index < kLayers; ++index) {
    const size_t width = widths_[index + 1];
    std::vector<float>& next = pass.values_[index + 1];
    loops_->multiply({pass.values_[index].data(), widths_[index], 1}, layers_[index].weights.data(),
                     {pass.rows_, widths_[index], width}, next.data());
    if (index + 1 == kLayers) return;
    std::vector<float>& slopes = pass.slopes_[index + 1];
    loops_->activate(next.data(), slopes.data(), next.size());
    for (size_t last = width - 1; last < next.size(); last += width) {
      next[last] = 1;
      slopes[last] = 0;
    }
  }
}

/// From the last layer to the first, each layer's values give way to the gradient with respect to them.
void Perceptron::learn(Pass& pass, float rate) {
  mean_start_ *= AdamStep::kMeanMemory;
  square_start_ *= AdamStep::kSquareMemory;
  const AdamStep step{static_cast<float>(rate / (1 - mean_start_)),
                      static_cast<float>(1 / (1 - square_start_)), 1 - rate * kWeightDecay};
  for (size_t index = kLayers; index-- > 0;) {
    Layer& layer = layers_[index];
    const size_t from = widths_[index];
    const size_t to = widths_[index + 1];
    std::vector<float>& values = pass.values_[index];
    const float* after = pass.values_[index + 1].data();
    loops_->multiply({values.data(), 1, from}, after, {from, pass.rows_, to}, layer.gradients.data());
    if (index > 0) {
      transposed_.resize(layer.weights.size());
      for (size_t i = 0; i < from; ++i) {
        for (size_t j = 0; j < to; ++j) transposed_[j * from + i] = layer.weights[i * to + j];
      }
      loops_->multiply({after, to, 1}, transposed_.data(), {pass.rows_, to, from}, values.data());
      loops_->scale_by(values.data(), pass.slopes_[index].data(), values.size());
    }
    loops_->descend(layer.weights.data(), layer.gradients.data(), layer.means.data(), layer.squares.data(),
                    layer.weights.size(), step);
  }
}

}  // namespace assortsim::learning
