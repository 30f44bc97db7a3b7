#include "readers/files/cell_grid.hpp"

#include <algorithm>

#include "readers/files/archives.hpp"

namespace assortsim::io {

u32 CellGrid::add_text(std::string_view text) {
  // In quotes, no cell can be taken for a comment, a separator or the start of a container.
  if (!trim(text).empty()) {
    pool_ += '"';
    for (const char c : text) {
      if (c == '"') pool_ += c;
      pool_ += c == '\n' || c == '\r' ? ' ' : c;
    }
    pool_ += '"';
  }
  text_ends_.push_back(pool_.size());
  return texts() - 1;
}

std::string_view CellGrid::text_of(u32 number) const {
  const size_t begin = number == 0 ? 0 : text_ends_[number - 1];
  return std::string_view(pool_).substr(begin, text_ends_[number] - begin);
}

void CellGrid::put(Place place, u32 text) {
  if (!text_of(text).empty()) cells_.push_back({place, text});
}

/// Only rows that hold something else are filled, each once however the ranges overlap.
void CellGrid::fill_merged_cells() {
  std::vector<u32> rows;
  for (const Cell& cell : cells_) {
    if (rows.empty() || rows.back() != cell.place.row) rows.push_back(cell.place.row);
  }
  std::vector<Cell> added;
  for (const auto& [top, last_row] : merges_) {
    const auto first = std::ranges::lower_bound(cells_, top, {}, &Cell::place);
    if (first == cells_.end() || first->place != top) continue;
    for (auto row = std::ranges::upper_bound(rows, top.row); row != rows.end() && *row <= last_row; ++row) {
      if (added.size() > 16 * cells_.size()) refuse("a sheet has too many merged cells. Unmerge them");
      added.push_back({{*row, top.column}, first->text});
    }
  }
  if (added.empty()) return;
  cells_.insert(cells_.end(), added.begin(), added.end());
  std::ranges::stable_sort(cells_, {}, &Cell::place);
}

std::string CellGrid::to_csv(std::string_view name) {
  if (!std::ranges::is_sorted(cells_, {}, &Cell::place)) std::ranges::stable_sort(cells_, {}, &Cell::place);
  fill_merged_cells();
  const auto same_place = [](const Cell& x, const Cell& y) { return x.place == y.place; };
  cells_.erase(std::unique(cells_.begin(), cells_.end(), same_place), cells_.end());
  if (cells_.empty()) return "";
  u64 last_column = 0;
  u64 size = 0;
  for (const Cell& cell : cells_) {
    last_column = std::max<u64>(last_column, cell.place.column);
    size += text_of(cell.text).size();
  }
  size += (u64{cells_.back().place.row} + 1) * (last_column + 1);
  if (size > kMostFileBytes) refuse_unpacked_size(name);

  std::string csv;
  csv.reserve(size);
  Place at{0, 0};
  for (const Cell& cell : cells_) {
    if (cell.place.row > at.row) {
      csv.append(last_column - at.column, ',').append(cell.place.row - at.row, '\n');
      at.column = 0;
    }
    csv.append(cell.place.column - at.column, ',').append(text_of(cell.text));
    at = cell.place;
  }
  return csv.append(last_column - at.column, ',');
}

}  // namespace assortsim::io
