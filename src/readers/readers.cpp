#include "readers/readers.hpp"

#include "engine/experiment.hpp"
#include "io/csv_writer.hpp"

namespace assortsim::io {
namespace {

LinksFormat format_from_first_line(const Source& source) {
  std::string_view text = source.text;
  while (!text.empty()) {
    const size_t end = std::min(text.find('\n'), text.size());
    const std::string line = lower_case(trim(text.substr(0, end)).substr(0, 40));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket"))
      return LinksFormat::matrix_market;
    if (line.empty() || line[0] == '%' || line[0] == '#') continue;
    if (line.starts_with("*vertices") || line.starts_with("*network")) return LinksFormat::pajek;
    if (line.starts_with("<?xml") || line.starts_with("<graphml") || line.starts_with("<!"))
      return LinksFormat::graphml;
    if (line.starts_with("{\"") || line.starts_with("[{") || line.starts_with("[[") ||
        line.starts_with("graph [") || line.starts_with("creator \"") || line.starts_with("dl n") ||
        line.ends_with('{') || is_one_of(line, {"[", "graph", "dl"})) {
      refuse(
          "{} looks like JSON, GML, DOT or UCINET, which are not read. Save it as an edge list, a matrix, "
          "Matrix Market, Pajek or GraphML",
          source.name);
    }
    break;
  }
  return LinksFormat::automatic;
}

}  // namespace

void RawNetwork::add_link(const Source& source, u32 first, u32 second, size_t line) {
  if (links.size() == kMaxLinks)
    source.refuse_line(line, "there are more than the limit of {} links", kMaxLinks);
  links.push_back({{first, second}, static_cast<u32>(line)});
}

void RawNetwork::declare_nodes(size_t end, u64 count) {
  for (u64 number = 1; number <= count; ++number) labels[end].add(fmt::format_int(number).str());
}

std::string_view label_in(const Source& source, std::string_view cell, size_t line) {
  if (cell.size() > kMostLabelBytes) {
    source.refuse_line(line,
                       "the label {} is longer than the limit of {} bytes. Check the quotes and --separator",
                       excerpt(cell), kMostLabelBytes);
  }
  return cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell;
}

OneNetworkOnly::OneNetworkOnly(const Source& source, const SampleRow& header) : source_(source) {
  if (!find_column(header, {"realization"}) || !find_column(header, {"offspringspread"})) return;
  for (const std::string_view name : {"nodesperside", "meandegree", "realization", "generation"}) {
    if (const auto column = find_column(header, {name})) columns_.push_back(*column);
  }
}

void OneNetworkOnly::check(const Sheet::Row& row) {
  for (size_t i = 0; i < columns_.size(); ++i) {
    if (i == first_values_.size()) first_values_.emplace_back(row.cell(columns_[i]));
    if (row.cell(columns_[i]) != first_values_[i]) {
      source_.refuse_line(row.line(),
                          "a second network begins here. Keep the rows of one realization and generation");
    }
  }
}

RawNetwork read_links(const Source& source, const InputOptions& options, const NodeList* nodes,
                      Notes& notes) {
  const LinksFormat format =
      options.links_format == LinksFormat::automatic ? format_from_first_line(source) : options.links_format;
  const bool has_columns = format == LinksFormat::automatic || format == LinksFormat::edges;
  if (!options.link_columns.empty() && !has_columns)
    refuse("--link-columns is for edge lists, and {} is not one. Leave it out", source.name);
  if (format == LinksFormat::matrix_market) return read_matrix_market(source, notes);
  if (format == LinksFormat::pajek) return read_pajek(source);
  if (format == LinksFormat::graphml) return read_graphml(source, options);
  const Sheet sheet(
      source, options.separator, options.hash_lines,
      [&](const SampleRow& row) {
        return has_columns && options.header != Header::no && is_edge_list_header(row, options);
      },
      notes);
  if (format == LinksFormat::matrix || (format == LinksFormat::automatic && is_matrix(sheet, options)))
    return read_matrix(sheet, options, notes);
  return read_edge_list(sheet, options, nodes);
}

}  // namespace assortsim::io
