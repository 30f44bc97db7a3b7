// The rows of pairs.csv, links.csv and nodes.csv.
#pragma once

#include "store/row_pipeline.hpp"
#include "store/stored_rows.hpp"

namespace assortsim {

/// Null for a table that the run does not have.
struct SavedTables {
  io::CsvWriter* pairs = nullptr;
  io::CsvWriter* links = nullptr;
  io::CsvWriter* nodes = nullptr;
};

void write_saved_rows(const StoredRun& run, size_t index, size_t variant, const PointCells& point,
                      const SavedTables& tables, RowPipeline& pipeline);

}  // namespace assortsim
