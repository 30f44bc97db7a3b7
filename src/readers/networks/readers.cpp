#include "readers/networks/readers.hpp"

#include "engine/experiment.hpp"
#include "io/csv_writer.hpp"
#include "readers/guesses/format.hpp"
#include "readers/guesses/link_columns.hpp"
#include "readers/guesses/list_shapes.hpp"
#include "readers/guesses/matrix_shape.hpp"
#include "readers/networks/encounter_rates.hpp"

namespace assortsim::io {

void RawNetwork::add_link(const Source& source, u32 first, u32 second, size_t line, float encounter_rate) {
  if (encounter_rate == 0) return;
  if (links.size() == kMaxLinks)
    source.refuse_line(line, "there are more than the limit of {} links", kMaxLinks);
  links.push_back({{first, second}, static_cast<u32>(line), encounter_rate});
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
  for (const std::string_view name :
       {"nodesperside", "meandegree", "realization", "generation", "sexratio", "exponent"}) {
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

RawNetwork read_links(const Source& source, const Reading& reading) {
  const InputOptions& options = reading.options;
  LinksFormat format =
      options.links_format == LinksFormat::automatic ? format_from_first_line(source) : options.links_format;
  const bool has_columns =
      format == LinksFormat::automatic || format == LinksFormat::edges || format == LinksFormat::adjacency;
  if (!options.link_columns.empty() && !has_columns)
    refuse("--link-columns is for edge lists, and {} is not one. Leave it out", source.name);
  if (!options.count_column.empty()) {
    if (format != LinksFormat::automatic && format != LinksFormat::edges)
      refuse("--count-column is for edge lists, and {} is not one. Leave it out", source.name);
    format = LinksFormat::edges;
  }
  if (format == LinksFormat::automatic && options.encounter_rates == "cells") format = LinksFormat::matrix;
  if (format == LinksFormat::matrix_market) return read_matrix_market(source, options, reading.notes);
  if (format == LinksFormat::pajek) return read_pajek(source, reading);
  if (format == LinksFormat::graphml) return read_graphml(source, reading);
  if (format == LinksFormat::gexf) return read_gexf(source, reading);
  if (format == LinksFormat::gml) return read_gml(source, reading);

  const auto is_header = [&](const SampleRow& row) {
    // In an adjacency list, a single word is a node without partners, and no title.
    if (format == LinksFormat::adjacency && row.cell(0).find(' ') == std::string_view::npos) return true;
    return has_columns && options.header != Header::no && is_edge_list_header(row, options);
  };
  const Sheet sheet(source, options.separator, options.hash_lines, is_header, reading.notes);
  const auto is_matrix_without_such_column = [&] {
    return !parse_whole(options.encounter_rates) &&
           !find_column(sheet.sample()[0], {simplified_name(options.encounter_rates)}) &&
           is_matrix(sheet, options);
  };
  if (format == LinksFormat::adjacency && takes_rates_from_values(options))
    refuse("{} is an adjacency list, which holds no rates. Only --encounter-rates repeats goes with it",
           source.name);
  if (format == LinksFormat::automatic) {
    format = takes_rates_from_values(options) && !is_matrix_without_such_column() ? LinksFormat::edges
             : is_adjacency_list(sheet, options)                                  ? LinksFormat::adjacency
             : is_matrix(sheet, options)                                          ? LinksFormat::matrix
                                                                                  : LinksFormat::edges;
  }
  if (format == LinksFormat::matrix) return read_matrix(sheet, options, reading.notes);
  if (format == LinksFormat::adjacency)
    return read_adjacency_list(sheet, options, reading.is_listed, reading.notes);
  return read_edge_list(sheet, options, reading.is_listed, reading.notes);
}

}  // namespace assortsim::io
