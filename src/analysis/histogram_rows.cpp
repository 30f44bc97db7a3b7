#include "analysis/histogram_rows.hpp"

#include <span>

#include "engine/tallies.hpp"

namespace assortsim::analysis {
namespace {

/// A bin's mean over realizations and its standard error, both times `scale` / `divisor`.
std::pair<double, double> moments_of(const u64* words, size_t bin, u32 realizations, double scale,
                                     double divisor) {
  const u64* sums = words + bin * tally::kWordsPerMomentBin;
  const __uint128_t sum = sums[0];
  const __uint128_t squares = sums[1] + (static_cast<__uint128_t>(sums[2]) << 32);
  const double count = realizations;
  const double spread =
      realizations < 2 ? kUndefined
                       : std::sqrt(static_cast<double>(realizations * squares - sum * sum) / (count - 1));
  return {static_cast<double>(sum) * scale / (count * divisor), spread * scale / (count * divisor)};
}

void end_with_moments(io::CsvRows& table, const u64* words, size_t bin, u32 realizations, double scale,
                      double divisor) {
  const auto [mean, error] = moments_of(words, bin, realizations, scale, divisor);
  table.row(mean, error);
}

constexpr std::array kDemeValues{"attractiveness", "trait"};

double centre(u32 bin, u32 bins) { return (bin + 0.5) / bins; }

}  // namespace

void write_joint(io::CsvRows& table, io::Cells prefix, const u64* words, u32 realizations) {
  constexpr u32 kAxis = tally::kJointBinsPerAxis;
  for (u32 bin = 0; realizations > 0 && bin < tally::kJointBins; ++bin) {
    table.cells(prefix, centre(bin / kAxis, kAxis), centre(bin % kAxis, kAxis));
    end_with_moments(table, words, bin, realizations, tally::kJointBins, tally::kJointScale);
  }
}

void write_attractiveness(io::CsvRows& table, io::Cells prefix, const u64* words, u32 realizations,
                          u32 nodes) {
  for (u32 bin = 0; realizations > 0 && bin < tally::kAttractivenessBins; ++bin) {
    table.cells(prefix, centre(bin, tally::kAttractivenessBins));
    end_with_moments(table, words, bin, realizations, tally::kAttractivenessBins, nodes);
  }
}

void write_timeline(io::CsvRows& table, io::Cells prefix, const u64* words, u32 realizations, double beta) {
  for (u32 point = 0; realizations > 0 && beta < kInfinity && point < tally::kTimelinePoints; ++point) {
    table.cells(prefix, tally::timeline_log10_time(point, beta));
    end_with_moments(table, words, point, realizations, 1, 1);
  }
}

void write_degree(io::CsvRows& table, io::Cells prefix, const u64* words, u32 classes) {
  constexpr u32 kBins = tally::kDegreeAttractivenessBins;
  for (u32 cell = 0; cell < classes * kBins; ++cell, words += 2) {
    if (words[0] == 0) continue;
    table.row(prefix, tally::lowest_degree_of_class(cell / kBins),
              tally::lowest_degree_of_class(cell / kBins + 1) - 1, centre(cell % kBins, kBins), words[0],
              words[1]);
  }
}

std::string deme_columns(bool with_trait) {
  std::string columns = "generation,deme";
  for (const char* value : std::span(kDemeValues).first(with_trait ? 2 : 1))
    columns += fmt::format(",mean_{0},mean_{0}_se,variance_{0},variance_{0}_se", value);
  return columns;
}

void write_demes(io::CsvRows& table, io::Cells prefix, const u64* words, u32 realizations,
                 const tally::Layout& layout, const Demes& demes) {
  for (u32 deme = 0; realizations > 0 && deme < demes.count; ++deme) {
    table.cells(prefix, std::string_view(demes.name_of(deme)));
    for (u32 statistic = 0; statistic < layout.deme_statistics; ++statistic) {
      const auto [mean, error] = moments_of(words + layout.demes, layout.deme_bin(deme, statistic),
                                            realizations, 1, tally::deme_scale(statistic));
      const bool is_known = statistic < 2 || words[layout.beyond_range_word(deme)] == 0;
      table.cells(is_known ? tally::deme_origin(statistic) + mean : kUndefined,
                  is_known ? error : kUndefined);
    }
    table.end_row();
  }
}

}  // namespace assortsim::analysis
