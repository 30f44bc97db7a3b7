#pragma once

#include "plan/point_setup.hpp"

namespace assortsim {

/// The rows of a table of points, with the options' values for its other parameters.
class ListedPoints final : public PointSource {
 public:
  /// Checks every row, and makes `room` an experiment with room for any. Throws InputError, naming the row.
  ListedPoints(RunOptions options, Inputs inputs, const Point& others, const Phase& phase, Experiment& room);

  u32 size() const { return inputs_.points->size(); }
  Point point(u32 row) const;
  /// Row i has the realizations i, i + size(), and so on.
  void set_point(u32 realization, Experiment& one) const override;
  double mean_size() const override { return mean_size_; }

 private:
  RunOptions options_;
  Inputs inputs_;
  Point others_;
  Phase phase_;
  bool network_varies_ = false;
  double mean_size_ = 0;
};

}  // namespace assortsim
