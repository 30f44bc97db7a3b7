#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <functional>

#include "system/atomic_file.hpp"
#include "text/decimal.hpp"

namespace assortsim::io {

/// Cells that are written as they stand, such as the leading ones that many rows share.
struct Cells {
  std::string_view text;
};

/// Rows of tidy CSV in memory: shortest round-trip numbers, and an empty cell for NaN.
class CsvRows {
 public:
  virtual ~CsvRows() = default;

  template <class... Values>
  void cells(const Values&... values) {
    (cell(values), ...);
  }
  virtual void end_row();
  /// Text that ends each row from now on, with its leading comma.
  void set_last_cells(std::string_view text) { last_cells_ = text; }
  template <class... Values>
  void row(const Values&... values) {
    cells(values...);
    end_row();
  }
  std::string_view text() const { return {buffer_.data(), size_}; }
  void clear() { size_ = 0; }

 private:
  /// Where the next so many characters go.
  char* room(size_t count) {
    if (size_ + count > buffer_.size()) buffer_.resize(2 * (size_ + count));
    return buffer_.data() + size_;
  }
  void end_cell(char* end) {
    *end = ',';
    size_ = static_cast<size_t>(end + 1 - buffer_.data());
  }

  void cell(double value) { end_cell(write_decimal(room(kRoomForDecimal), value)); }
  void cell(std::unsigned_integral auto value) { end_cell(write_decimal(room(kRoomForDecimal), u64{value})); }
  void cell(std::signed_integral auto value) { cell(Cells{fmt::format_int(value).c_str()}); }
  void cell(Cells cells) {
    end_cell(std::copy_n(cells.text.data(), cells.text.size(), room(cells.text.size() + 1)));
  }
  /// Quoted where CSV needs it, and with an apostrophe in front where a spreadsheet would see a formula.
  void cell(std::string_view text);

  std::string buffer_;  ///< of which the first `size_` characters are rows
  size_t size_ = 0;
  std::string last_cells_;
};

/// Rows that are streamed to an AtomicFile.
class CsvWriter final : public CsvRows {
 public:
  /// `between_writes` runs every so often, and may throw to abandon the file.
  CsvWriter(const fs::path& path, std::string_view header, std::function<void()> between_writes = {});

  void end_row() override;
  /// Rows that another thread has formatted.
  void append(const CsvRows& rows);
  /// As `AtomicFile::close`.
  void close();
  /// Returns the file's checksum.
  u64 commit();

 private:
  void flush();

  AtomicFile file_;
  std::function<void()> between_writes_;
};

/// Whether a spreadsheet would take the text for a formula, once any leading apostrophes are gone.
bool looks_like_formula(std::string_view text);

}  // namespace assortsim::io
