// What each flaw costs the field fit, on data from the reference engine: the table in docs/fit-method.md.
//
//   assortsim_flaw_costs [ROW...]   (from 0; default all)
#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <span>

#include "studies/fit/calibration.hpp"

namespace {

using namespace assortsim;
using namespace assortsim::fitting;

struct Row {
  const char* name;
  /// With several, the data sets are shared out between them.
  std::vector<FlawOptions> flaws;
  bool has_dates = false;
};

FlawOptions absent_from(size_t first_flaw) {
  FlawOptions given;
  for (const FlawFacts& flaw : std::span(kFlaws).subspan(first_flaw))
    given.*flaw.given = {flaw.absent(), flaw.absent()};
  return given;
}

/// Studies whose flaws are known, spread over the default priors as a Latin hypercube.
std::vector<FlawOptions> known_flaws(size_t count) {
  const Prior usual = Prior{{}, {}, false, true}.with_flaws({}, true);
  std::vector<FlawOptions> studies(count);
  std::mt19937_64 random(1);
  for (const FlawFacts& flaw : kFlaws) {
    std::shuffle(studies.begin(), studies.end(), random);
    for (size_t i = 0; i < count; ++i) {
      const double value =
          usual.value_at(flaw.unknown, (static_cast<double>(i) + 0.5) / static_cast<double>(count));
      studies[i].*flaw.given = {value, value};
    }
  }
  return studies;
}

/// Shares are averaged over the row's studies, and widths geometrically.
void print(const Row& row, bool is_census) {
  const auto studies = static_cast<u32>(row.flaws.size());
  double told = 0;
  std::array<double, 2> widths{1, 1};
  std::vector<double> coverage;
  for (u32 study = 0; study < studies; ++study) {
    const u32 size = is_census ? 400 : 200;
    const KindOfData kind{"",    {{size, size}}, is_census,        false,
                          false, false,          row.flaws[study], row.has_dates};
    Observer silent;
    const FitCalibration found =
        calibrate(kind, {2000 / studies, FitOptions().simulations, 1 + study, 4}, {}, silent);
    told += found.product_told_from_similarity / studies;
    coverage.resize(found.intervals.size());
    for (size_t i = 0; i < coverage.size(); ++i) {
      const FitCalibration::Interval& interval = found.intervals[i];
      coverage[i] += interval.coverage / studies;
      if (interval.rule == "product")
        widths[interval.parameter == "beta" ? 0 : 1] *= std::pow(interval.width, 1.0 / studies);
    }
  }
  fmt::print("{:<34} {:<8} told apart {:.1f}%, widths {:.3g} and {:.3g}, coverage {:.1f} to {:.1f}%\n",
             row.name, is_census ? "census" : "couples", 100 * told, widths[0], widths[1],
             100 * std::ranges::min(coverage), 100 * std::ranges::max(coverage));
  std::fflush(stdout);
}

void print_rows(std::span<char*> chosen) {
  FlawOptions dated;
  dated.order_reliability = {0.5, 0.5};
  FlawOptions plain_dates = dated;
  plain_dates.seasonal_trend = plain_dates.date_bias = {0, 0};
  const std::vector<Row> rows{{"no flaw", {absent_from(0)}},
                              {"an unknown reliability", {absent_from(1)}},
                              {"and shared variance", {absent_from(2)}},
                              {"all, unknown", {FlawOptions()}},
                              {"all, given", known_flaws(4)},
                              {"all, unknown, with dates", {dated}, true},
                              {"the same, without trend and bias", {plain_dates}, true}};
  for (size_t row = 0; row < rows.size(); ++row) {
    if (!chosen.empty() && std::ranges::count(chosen, std::to_string(row)) == 0) continue;
    for (const bool is_census : {true, false}) print(rows[row], is_census);
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    print_rows(std::span(argv, static_cast<size_t>(argc)).subspan(1));
    return 0;
  } catch (const std::exception& problem) {
    std::fprintf(stderr, "%s\n", problem.what());
    return 1;
  }
}
