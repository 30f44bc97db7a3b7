#include "ensemble/dispatch/checks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <bit>

namespace assortsim {
namespace {

template <class T>
bool same_bits(const T& x, const T& y) {
  return std::bit_cast<std::array<std::byte, sizeof(T)>>(x) ==
         std::bit_cast<std::array<std::byte, sizeof(T)>>(y);
}

std::string both_values(std::string_view name, const auto& device, const auto& cpu) {
  return fmt::format("{} is {} on the device and {} on the CPU", name, device, cpu);
}

// Each of these describes two items that differ.

std::string describe(std::string_view /*name*/, const Record& device, const Record& cpu) {
  std::string found;
  for_each_field([&](const char* name, auto member) {
    if (found.empty() && !same_bits(device.*member, cpu.*member))
      found = both_values(name, device.*member, cpu.*member);
  });
  return found;
}

std::string describe(std::string_view name, double device, double cpu) {
  return both_values(name, device, cpu);
}

template <class Saved>
std::string describe(std::string_view name, const Saved& device, const Saved& cpu) {
  using Words = std::array<u32, sizeof(Saved) / 4>;
  return both_values(name, std::bit_cast<Words>(device), std::bit_cast<Words>(cpu));
}

std::optional<std::string> difference_in_row(const BatchResult& result, size_t row, const BatchResult& sample,
                                             size_t sample_row) {
  std::optional<std::string> found;
  for_each_section([&](Section section, auto items) {
    const size_t per_row = (result.*items).size() / result.batch.rows();
    for (size_t i = 0; i < per_row && !found; ++i) {
      const auto& device = (result.*items)[row * per_row + i];
      const auto& cpu = (sample.*items)[sample_row * per_row + i];
      if (same_bits(device, cpu)) continue;
      found = describe(section == Section::extras ? measure::stored_name(result.batch.experiment->measures, i)
                                                  : "a saved pair, link or node",
                       device, cpu);
    }
  });
  return found;
}

std::string point_of(const Experiment& experiment, size_t variant, u32 generation) {
  return fmt::format("seed {}, N = {}, up to {} links, beta = {}, G = {}, generation {}", experiment.seed,
                     experiment.network.nodes_a, experiment.network.links, experiment.variants[variant].beta,
                     experiment.variants[variant].offspring_spread, experiment.first_generation + generation);
}

/// Holds the device's digests of the rows of `summed` against the histograms of `summed`, which is the
/// device's whole batch, or the CPU's sample of it.
std::optional<std::string> difference_in_histograms(const BatchResult& result, const BatchResult& summed,
                                                    const char* summed_by) {
  const Batch& batch = result.batch;
  const Experiment& experiment = *batch.experiment;
  const u32 words = experiment.tally_layout().words;
  const u64* sums = summed.tallies.data();
  for (size_t variant = 0; variant < experiment.variants.size() && words > 0; ++variant) {
    for (const u32 generation : experiment.histogram_generations) {
      u64 of_sums = 0;
      for (u32 word = 0; word < words; ++word) of_sums += tally::digest_term(word, *sums++);
      u64 of_rows = 0;
      for (u32 i = 0; i < summed.batch.count; ++i) {
        const u32 member = batch.member_of(summed.batch.realization(i));
        of_rows += result.tally_digests.at(batch.row(variant, member, generation));
      }
      if (of_rows == of_sums) continue;
      return fmt::format(
          "in realizations {} to {} ({}), the digest of the histograms is {:x} by the device's "
          "rows and {:x} by {} sums",
          summed.batch.first, summed.batch.realization(summed.batch.count - 1),
          point_of(experiment, variant, generation), of_rows, of_sums, summed_by);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_difference_in_sums(const BatchResult& result) {
  return difference_in_histograms(result, result, "its own");
}

std::optional<std::string> find_difference(const BatchResult& result, const BatchResult& sample) {
  const Batch& batch = result.batch;
  const Experiment& experiment = *batch.experiment;
  for (u32 generation = 0; generation < experiment.generations; ++generation) {
    for (size_t variant = 0; variant < experiment.variants.size(); ++variant) {
      for (u32 i = 0; i < sample.batch.count; ++i) {
        const u32 realization = sample.batch.realization(i);
        const size_t row = batch.row(variant, batch.member_of(realization), generation);
        if (const auto found =
                difference_in_row(result, row, sample, sample.batch.row(variant, i, generation)))
          return fmt::format("in realization {} ({}), {}", realization,
                             point_of(PointCursor(experiment).at(realization), variant, generation), *found);
      }
    }
  }
  return difference_in_histograms(result, sample, "the CPU's");
}

}  // namespace assortsim
