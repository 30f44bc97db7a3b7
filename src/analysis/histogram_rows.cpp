#include "analysis/histogram_rows.hpp"

#include "engine/tallies.hpp"

namespace assortsim::analysis {
namespace {

/// Ends the row with a bin's mean over realizations and its standard error, both times `scale` / `divisor`.
void end_with_moments(io::CsvRows& table, const u64* words, size_t bin, u32 realizations, double scale,
                      double divisor) {
  const u64* sums = words + bin * tally::kWordsPerMomentBin;
  const __uint128_t sum = sums[0];
  const __uint128_t squares = sums[1] + (static_cast<__uint128_t>(sums[2]) << 32);
  const double count = realizations;
  const double spread =
      realizations < 2 ? kUndefined
                       : std::sqrt(static_cast<double>(realizations * squares - sum * sum) / (count - 1));
  table.row(static_cast<double>(sum) * scale / (count * divisor), spread * scale / (count * divisor));
}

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

}  // namespace assortsim::analysis
