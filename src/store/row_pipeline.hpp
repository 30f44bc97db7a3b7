// Has the rows of a run's tables formatted by all threads, and written in order.
#pragma once

#include <span>

#include "io/csv_writer.hpp"
#include "io/in_order.hpp"
#include "plan/plan.hpp"

namespace assortsim {

/// The cells of a point's parameters, which stand partly before the measures and partly after.
struct PointCells {
  std::string first;
  std::string last;  ///< with a leading comma, unless there are none

  PointCells(const Plan& plan, const Point& point);
};

class RowPipeline {
 public:
  /// A task should have about so many rows: enough to repay a thread, and few enough for its cache.
  static constexpr size_t kRowsForTask = 2048;

  explicit RowPipeline(size_t threads) : tasks_(threads) {}

  /// `format` gets empty rows for each of the tables, on any thread. `then` is as for `io::InOrder`, and
  /// comes after they have been written.
  using Format = std::function<void(std::span<io::CsvRows> rows)>;
  void add(const std::vector<io::CsvWriter*>& tables, Format format, std::function<void()> then = {});
  void finish() { tasks_.finish(); }

 private:
  using Buffers = std::shared_ptr<std::vector<io::CsvRows>>;

  std::vector<Buffers> spare_;  ///< fresh memory would cost as much as the formatting
  io::InOrder tasks_;
};

}  // namespace assortsim
