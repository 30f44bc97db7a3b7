#include "io/csv_writer.hpp"

#include "text/text.hpp"

namespace assortsim::io {

bool looks_like_formula(std::string_view text) {
  const size_t start = text.find_first_not_of('\'');
  return start != std::string_view::npos &&
         std::string_view("=+-@").find(text[start]) != std::string_view::npos &&
         !parse_cell_number(text.substr(start));
}

CsvWriter::CsvWriter(const fs::path& path, std::string_view header, std::function<void()> between_writes)
    : file_(path), between_writes_(std::move(between_writes)) {
  row(Cells{header});
}

void CsvRows::cell(std::string_view text) {
  const bool quoted = text.find_first_of(",;\"\n\r\t#") != std::string_view::npos;
  char* out = room(2 * text.size() + 4);
  if (quoted) *out++ = '"';
  if (looks_like_formula(text)) *out++ = '\'';
  for (const char c : text) out = std::fill_n(out, c == '"' ? 2 : 1, c);
  if (quoted) *out++ = '"';
  end_cell(out);
}

void CsvRows::end_row() {
  --size_;  // the last comma
  cell(Cells{last_cells_});
  buffer_[size_ - 1] = '\n';
}

void CsvWriter::end_row() {
  CsvRows::end_row();
  if (text().size() >= 1 << 18) append({});
}

void CsvWriter::append(const CsvRows& rows) {
  flush();
  file_.write(rows.text());
  if (between_writes_) between_writes_();
}

void CsvWriter::flush() {
  file_.write(text());
  clear();
}

void CsvWriter::close() {
  flush();
  file_.close();
}

u64 CsvWriter::commit() {
  close();
  file_.commit();
  return file_.checksum();
}

}  // namespace assortsim::io
