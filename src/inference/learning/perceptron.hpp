// A small neural network with two hidden layers. No library is used, since none promises the same bytes on
// every processor.
#pragma once

#include <array>
#include <span>

#include "inference/learning/float_loops.hpp"
#include "model/streams.hpp"

namespace assortsim::learning {

class Perceptron {
 public:
  static constexpr size_t kLayers = 3;
  static constexpr size_t kHiddenWidth = 96;

  /// Rows on their way through a network of one shape. Each thread needs its own.
  class Pass {
   public:
    Pass(const Perceptron& network, size_t rows);
    std::span<float> inputs(size_t row) { return {&values_[0][row * widths_[0]], inputs_}; }
    std::span<float> outputs(size_t row) {
      return {&values_[kLayers][row * widths_[kLayers]], widths_[kLayers]};
    }

   private:
    friend Perceptron;
    size_t rows_;
    size_t inputs_;
    std::array<size_t, kLayers + 1> widths_;
    std::array<std::vector<float>, kLayers + 1> values_;
    std::array<std::vector<float>, kLayers> slopes_;
  };

  Perceptron(size_t inputs, size_t outputs, const model::Stream& first_weights,
             const FloatLoops& loops = best_float_loops());

  /// From the pass's inputs to its outputs.
  void predict(Pass& pass) const;
  /// After `predict`, and once the caller has replaced all outputs by the gradient of its loss: one step
  /// downhill.
  void learn(Pass& pass, float rate);

 private:
  struct Layer {
    std::vector<float> weights;  ///< a row for each input
    std::vector<float> gradients, means, squares;
  };

  const FloatLoops* loops_;
  size_t inputs_;
  /// Filled up to whole tiles. The last input of each layer is always 1, so its weights are the biases.
  std::array<size_t, kLayers + 1> widths_;
  std::array<Layer, kLayers> layers_;
  std::vector<float> transposed_;
  /// The share of Adam's two averages that is still their start, 0.
  double mean_start_ = 1;
  double square_start_ = 1;
};

}  // namespace assortsim::learning
