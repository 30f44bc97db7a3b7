#include "readers/networks/encounter_rates.hpp"

#include <algorithm>

#include "engine/experiment.hpp"

namespace assortsim::io {

bool takes_unnamed_values(const Source& source, const InputOptions& options) {
  if (!takes_rates_from_values(options)) return false;
  // NetworkX, igraph and Pajek call such values weights.
  if (!is_one_of(lower_case(options.encounter_rates), {"cells", "weight", "value"}))
    refuse("{} has no column {}: its values have no name. Give --encounter-rates cells", source.name,
           excerpt(options.encounter_rates));
  return true;
}

float encounter_rate_in(const Source& source, std::string_view cell, size_t line, size_t column) {
  constexpr double kLargest = 1e30;
  const std::optional<double> rate = parse_cell_number(cell);
  if (rate && (*rate == 0 || (*rate >= 1 / kLargest && *rate <= kLargest))) return static_cast<float>(*rate);
  const std::string what =
      column == 0 ? "the encounter rate" : fmt::format("the encounter rate in column {}", column);
  if (rate > 0.0)
    source.refuse_line(line, "{}, {}, is outside the range from {} to {}. Use another unit", what, cell,
                       1 / kLargest, kLargest);
  source.refuse_line(line, "{} is {}. Write a positive number, or 0 for no link", what,
                     rate               ? fmt::format("negative, {}", cell)
                     : is_missing(cell) ? "missing"
                                        : excerpt(cell) + ", which is no number");
}

std::vector<double> summed_rates(const Source& source, std::vector<RatedLink> links, Notes& notes) {
  // By rate too, so that no sum depends on the order of the rows.
  std::ranges::sort(links, {}, [](const RatedLink& link) { return std::pair(link.key, link.rate); });
  std::vector<double> sums;
  std::vector<u32> lines;
  bool are_mirrored = true;
  for (size_t next = 0; next < links.size();) {
    const RatedLink first = links[next];
    std::array<double, 2> by_direction{};
    for (; next < links.size() && links[next].key == first.key; ++next)
      by_direction[links[next].is_reversed ? 1 : 0] += links[next].rate;
    are_mirrored = are_mirrored && by_direction[0] == by_direction[1];
    sums.push_back(by_direction[0] + by_direction[1]);
    lines.push_back(first.line);
  }
  if (sums.empty()) return sums;
  if (are_mirrored) {
    for (double& sum : sums) sum /= 2;
    notes.push_back(source.name + " has every link in both directions at one rate, which counts once");
  }
  const auto [least, most] = std::ranges::minmax_element(sums);
  if (*most > *least * kWidestRateSpan)
    source.refuse_line(lines[least - sums.begin()],
                       "the encounter rate {:.6g} is over {} times below the {:.6g} of line {}. Raise it, or "
                       "write 0 for no link",
                       *least, kWidestRateSpan, *most, lines[most - sums.begin()]);
  notes.push_back(fmt::format("{}: encounter rates from {:.6g} to {:.6g}", source.name, *least, *most));
  return sums;
}

}  // namespace assortsim::io
