#include <algorithm>

#include "readers/readers.hpp"

namespace assortsim::io {
namespace {

/// (rank - 1/2) / n, with ties sharing their mean rank: spread like the uniform values of the paper.
void rescale_by_rank(std::vector<double>& values) {
  std::vector<double> sorted = values;
  std::ranges::sort(sorted);
  for (double& value : values) {
    const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
    value = static_cast<double>((first - sorted.begin()) + (end - sorted.begin())) /
            (2 * static_cast<double>(sorted.size()));
  }
}

void rescale_to_range(std::vector<double>& values, const NodeList& nodes) {
  const auto [least, most] = std::ranges::minmax(values);
  const double half_range = most / 2 - least / 2;
  if (half_range == 0)
    refuse("{}: every node has the attractiveness {}, so --rescale minmax has no range. Use --rescale rank",
           nodes.file, least);
  for (double& value : values) value = (value / 2 - least / 2) / half_range;
}

}  // namespace

std::vector<double> read_attractiveness(const NodeList& nodes, const std::vector<const NodeRow*>& rows,
                                        Rescale rescale) {
  std::vector<double> values;
  bool decimal_points = false;
  const NodeRow* with_comma = nullptr;
  for (const NodeRow* row : rows) {
    const auto where = [&] {
      return fmt::format("{}, line {}: node {}", nodes.file, row->line, excerpt(row->id));
    };
    if (is_missing(row->attractiveness))
      refuse("{} has no value for {}. Fill it in, or remove the node and its links", where(),
             excerpt(nodes.attractiveness_column));
    const auto value = parse_cell_number(row->attractiveness);
    if (!value)
      refuse("{} has the attractiveness {}, which is not a number. Write a plain number", where(),
             excerpt(row->attractiveness));
    if (rescale == Rescale::none && (*value < 0 || *value > 1)) {
      refuse(
          "{} has the attractiveness {}, outside [0, 1]. For values on another scale, add --rescale rank or "
          "--rescale minmax",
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
  if (rescale == Rescale::rank) rescale_by_rank(values);
  if (rescale == Rescale::minmax) rescale_to_range(values, nodes);
  return values;
}

}  // namespace assortsim::io
