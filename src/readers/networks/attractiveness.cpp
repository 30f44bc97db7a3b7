#include <algorithm>
#include <span>

#include "readers/networks/readers.hpp"
#include "readers/tables/missing_values.hpp"
#include "readers/tables/number_column.hpp"

namespace assortsim::io {
namespace {

/// In ascending order.
std::vector<double> known_values(std::span<const double> values) {
  std::vector<double> known;
  std::ranges::copy_if(values, std::back_inserter(known), [](double value) { return !std::isnan(value); });
  std::ranges::sort(known);
  return known;
}

/// (rank - 1/2) / n, with ties sharing their mean rank: spread like the uniform values of the paper.
void rescale_by_rank(std::span<double> values) {
  const std::vector<double> sorted = known_values(values);
  for (double& value : values) {
    if (std::isnan(value)) continue;
    const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
    value = static_cast<double>((first - sorted.begin()) + (end - sorted.begin())) /
            (2 * static_cast<double>(sorted.size()));
  }
}

void rescale_to_range(std::vector<double>& values, const NodeList& nodes) {
  const std::vector<double> sorted = known_values(values);
  const double half_range = sorted.back() / 2 - sorted.front() / 2;
  if (half_range == 0)
    refuse("{}: every node has the attractiveness {}, so --rescale minmax has no range. Use --rescale rank",
           nodes.file, sorted.front());
  for (double& value : values) value = (value / 2 - sorted.front() / 2) / half_range;
}

}  // namespace

std::vector<double> read_attractiveness(const NodeList& nodes, const std::vector<const NodeRow*>& rows,
                                        u32 nodes_a, const InputOptions& options, Notes& notes) {
  const Rescale rescale = options.rescale;
  // SAS and Stata write a stop for a missing number.
  const auto lacks_value = [&](const NodeRow* row) {
    return row == nullptr || is_missing(row->attractiveness) || row->attractiveness == "." ||
           is_listed_code(row->attractiveness, options.missing_values);
  };
  const auto unknown = static_cast<size_t>(std::ranges::count_if(rows, lacks_value));
  std::vector<double> values;
  NumberColumn numbers(NumberColumn::Spread::narrow);
  bool decimal_points = false;
  const NodeRow* with_comma = nullptr;
  for (const NodeRow* row : rows) {
    const auto where = [&] {
      return fmt::format("{}, line {}: node {}", nodes.file, row->line, excerpt(row->id));
    };
    if (lacks_value(row)) {
      if (options.missing == Missing::refuse) {
        refuse(
            "{} has no value for {}; {} of the {} nodes have none. Fill them in, or draw them for each "
            "realization with --missing draw",
            where(), excerpt(nodes.attractiveness_column), unknown, rows.size());
      }
      values.push_back(kUndefined);
      continue;
    }
    const auto value = numbers.read(row->attractiveness, row->line);
    if (!value)
      refuse(
          "{} has the attractiveness {}, which is not a number. Write a plain number, or give it to "
          "--missing-values",
          where(), excerpt(row->attractiveness));
    if (rescale == Rescale::none && (*value < 0 || *value > 1)) {
      refuse(
          "{} has the attractiveness {}, outside [0, 1]. For values on another scale, add --rescale rank, "
          "rank-by-side or minmax",
          where(), row->attractiveness);
    }
    decimal_points = decimal_points || row->attractiveness.find('.') != std::string::npos;
    if (row->attractiveness.find(',') != std::string::npos) with_comma = row;
    values.push_back(*value + 0.0);
  }
  if (decimal_points && with_comma != nullptr) {
    refuse(
        "{}, line {}: {} has a comma where other values have a decimal point. Use one decimal mark and no "
        "thousands separator",
        nodes.file, with_comma->line, excerpt(with_comma->attractiveness));
  }
  numbers.refuse_thousands(nodes.file);
  if (unknown > 0) {
    notes.push_back(
        fmt::format("{}: {} of the {} nodes have no attractiveness, which is drawn for each realization",
                    nodes.file, unknown, rows.size()));
  }
  if (unknown == rows.size()) return {};
  if (rescale == Rescale::rank) rescale_by_rank(values);
  if (rescale == Rescale::rank_by_side) {
    rescale_by_rank(std::span(values).first(nodes_a));
    rescale_by_rank(std::span(values).subspan(nodes_a));
  }
  if (rescale == Rescale::minmax) rescale_to_range(values, nodes);
  return values;
}

}  // namespace assortsim::io
