// A small neural network with two hidden layers. No library is used, since none promises the same bytes on
// every processor.
#pragma once

#include <array>
#include <span>

#include "inference/learning/float_loops.hpp"
#include "model/streams.hpp"

namespace assortsim::learning {

/// One of several equal shares of a piece of work. Any split gives the same bytes.
struct Share {
  size_t part = 0;
  size_t parts = 1;

  /// Of so many rows, in whole tiles: the first, and the one after the last.
  std::pair<size_t, size_t> of(size_t rows) const {
    const size_t tiles = rows / kRowTile;
    return {tiles * part / parts * kRowTile, tiles * (part + 1) / parts * kRowTile};
  }
};

/// Gives the steps of one training in turn.
class Optimizer {
 public:
  AdamStep step_at(float rate);

 private:
  /// The share of Adam's two averages that is still their start, 0.
  double mean_start_ = 1;
  double square_start_ = 1;
};

class Perceptron {
 public:
  static constexpr size_t kLayers = 3;
  static constexpr size_t kHiddenWidth = 96;

  /// Rows on their way through a network of one shape. Threads can share out its rows.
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
    std::array<std::vector<float>, kLayers> gradients_;  ///< of the loss, with respect to the hidden values

    const std::vector<float>& gradients_after(size_t layer) const {
      return layer + 1 == kLayers ? values_[kLayers] : gradients_[layer + 1];
    }
  };

  Perceptron(size_t inputs, size_t outputs, const model::Stream& first_weights,
             const FloatLoops& loops = best_float_loops());

  /// From the pass's inputs to its outputs.
  void predict(Pass& pass, Share rows = {}) const;
  /// After `predict`, and once the caller has replaced the outputs by the gradient of its loss: carries that
  /// back through the layers.
  void propagate(Pass& pass, Share rows = {}) const;
  /// After `propagate` for all rows: one step downhill.
  void descend(const Pass& pass, AdamStep step, Share weights = {});

 private:
  struct Layer {
    std::vector<float> weights;  ///< a row for each input
    std::vector<float> transposed, gradients, means, squares;
  };

  void transpose(size_t index, size_t first, size_t end);

  const FloatLoops* loops_;
  size_t inputs_;
  /// Filled up to whole tiles. The last input of each layer is always 1, so its weights are the biases.
  std::array<size_t, kLayers + 1> widths_;
  std::array<Layer, kLayers> layers_;
};

}  // namespace assortsim::learning
