#pragma once

#include "readers/files/source.hpp"

namespace assortsim::io {

/// The filled cells of a spreadsheet, which may come in any order and share their texts.
class CellGrid {
 public:
  struct Place {
    u32 row;  ///< from 0
    u32 column;
    auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr): of the implied 0
  };

  /// Keeps a text, and returns its number.
  u32 add_text(std::string_view text);
  u32 texts() const { return static_cast<u32>(text_ends_.size()); }
  void put(Place place, u32 text);
  /// Cells merged down a column show one value for all their rows. Call after the last `put`.
  void merge_down(Place top, u32 last_row) { merges_.emplace_back(top, last_row); }
  /// A line for each row. Throws InputError, naming `name`, where that would pass the limit on a file's size.
  std::string to_csv(std::string_view name);

 private:
  struct Cell {
    Place place;
    u32 text;
  };

  std::string_view text_of(u32 number) const;
  void fill_merged_cells();

  std::string pool_;
  std::vector<size_t> text_ends_;
  std::vector<Cell> cells_;
  std::vector<std::pair<Place, u32>> merges_;
};

}  // namespace assortsim::io
