#include "store/points_copy.hpp"

#include <cstring>

#include "system/atomic_file.hpp"
#include "text/text.hpp"

namespace assortsim {

void write_points_copy(const std::filesystem::path& path, const PointTable& table) {
  io::AtomicFile file(path);
  for (const Parameter* column : table.columns)
    file.write(column_name(*column) + (column == table.columns.back() ? "\n" : ","));
  file.write({reinterpret_cast<const char*>(table.values.data()), table.values.size() * sizeof(double)});
  const u64 checksum = file.checksum();
  file.write({reinterpret_cast<const char*>(&checksum), sizeof checksum});
  file.commit();
}

PointTable read_points_copy(const std::filesystem::path& path) {
  const std::string bytes = io::read_file(path, ~u64{0});
  u64 checksum = 0;
  const std::string_view content(bytes.data(), bytes.size() - std::min(bytes.size(), sizeof checksum));
  std::memcpy(&checksum, bytes.data() + content.size(), bytes.size() - content.size());
  const size_t line_end = content.find('\n');
  if (line_end == std::string_view::npos || io::Checksum::of(content) != checksum)
    io::refuse("{} is damaged. Run that shard's command again to restore it", path.string());
  PointTable table{path.string(), {}, {}, {}};
  for (const std::string_view name : io::split(content.substr(0, line_end), ',')) table.add_column(name);
  table.values.resize((content.size() - line_end - 1) / sizeof(double));
  std::memcpy(table.values.data(), content.data() + line_end + 1, table.values.size() * sizeof(double));
  return table;
}

}  // namespace assortsim
