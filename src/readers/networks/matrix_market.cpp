#include "readers/networks/encounter_rates.hpp"

namespace assortsim::io {

RawNetwork read_matrix_market(const Source& source, const InputOptions& options, Notes& notes) {
  const size_t start = source.text.find_first_not_of(" \t\n");
  const std::string banner =
      lower_case(std::string_view(source.text).substr(start, source.text.find('\n', start) - start));
  const auto says = [&](std::string_view word) { return banner.find(word) != std::string::npos; };
  const bool dense = says("array");
  const bool symmetric = says("symmetric") || says("hermitian");
  if (!says("matrixmarket") || (!dense && !says("coordinate")) || (dense && symmetric)) {
    source.refuse_line(
        1, "expected '%%MatrixMarket matrix coordinate ...' or a general array. Check --links-format");
  }

  const bool takes_rates = takes_unnamed_values(source, options);
  const bool has_rates = !says("pattern") && !says("complex");
  if (takes_rates && !has_rates)
    source.refuse_line(
        1, "a matrix of this kind has no real values to take for rates. Leave out --encounter-rates");

  RowReader reader(source, kSpaces, HashLines::comments);
  const auto whole = [&](size_t column, u64 least, u64 most, std::string_view what) {
    const auto value = parse_whole(reader.cell(column));
    if (!value || *value < least || *value > most) {
      source.refuse_line(reader.line(), "{} is not {} from {} to {}. Correct it, or the size line",
                         excerpt(reader.cell(column)), what, least, most);
    }
    return *value;
  };
  if (!reader.next()) refuse("{} has no size line. Check that it is complete", source.name);
  const u64 rows = whole(0, 0, kMostDeclaredNodes, "a number of rows");
  const u64 columns = whole(1, 0, kMostDeclaredNodes, "a number of columns");
  const u64 entries = dense ? rows * columns : whole(2, 0, ~u64{0}, "a number of entries");
  const auto cut_short = [&] {
    refuse("{} declares {} entries and holds fewer. It may have been cut short; copy it again", source.name,
           entries);
  };
  if (entries > source.text.size()) cut_short();

  RawNetwork network;
  network.format = "matrix-market";
  network.column_names = {"rows", "columns"};
  network.sides = symmetric         ? RawNetwork::Sides::unknown
                  : rows == columns ? RawNetwork::Sides::by_column
                                    : RawNetwork::Sides::certain;
  u64 stored_zeros = 0;
  for (u64 entry = 0; entry < entries; ++entry) {
    if (!reader.next()) cut_short();
    const u64 row = dense ? entry % rows : whole(0, 1, rows, "a row") - 1;
    const u64 column = dense ? entry / rows : whole(1, 1, columns, "a column") - 1;
    const size_t first_value = dense ? 0 : 2;
    bool linked = reader.cells().size() == first_value;
    for (size_t part = first_value; part < reader.cells().size(); ++part) {
      const auto value = parse_cell_number(reader.cell(part));
      if (!value)
        source.refuse_line(reader.line(), "{} is not a number. Correct it", excerpt(reader.cell(part)));
      linked = linked || *value != 0;
    }
    const float rate = takes_rates ? encounter_rate_in(source, reader.cell(first_value), reader.line()) : 1;
    if (linked)
      network.add_link(source, static_cast<u32>(row), static_cast<u32>(column), reader.line(), rate);
    if (linked && has_rates && network.possible_rates.empty() &&
        parse_cell_number(reader.cell(first_value)) != 1.0)
      network.possible_rates = {"cells"};
    stored_zeros += static_cast<u64>(!linked && !dense);
  }
  if (reader.next())
    source.refuse_line(reader.line(), "there are more than the {} declared entries. Correct the size line",
                       entries);
  network.declare_nodes(0, rows);
  network.declare_nodes(1, columns);
  if (stored_zeros > 0)
    notes.push_back(fmt::format("{}: {} stored zeros are not links", source.name, stored_zeros));
  return network;
}

}  // namespace assortsim::io
