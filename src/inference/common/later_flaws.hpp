// Fits and plans that version 0.3 began did not allow for three of the flaws. They go on without them, so
// that their simulations and results stay true.
#pragma once

#include <fmt/format.h>

#include <algorithm>

#include "inference/common/prior.hpp"

namespace assortsim::fitting {

inline constexpr std::array kLaterFlaws{Unknown::seasonal_trend, Unknown::date_bias, Unknown::non_breeders};

/// Those that such a job leaves out. One that the user asks for is kept, which makes it another job.
inline std::vector<Unknown> later_flaws_not_asked_for(const FlawOptions& options) {
  std::vector<Unknown> flaws;
  std::ranges::copy_if(kLaterFlaws, std::back_inserter(flaws), [&](Unknown flaw) {
    const std::optional<FlawRange> given = options.*facts_of(flaw).given;
    return !given || facts_of(flaw).is_ruled_out_by(*given);
  });
  return flaws;
}

/// `usual` is the prior that a new job would have. Empty if that has none of them either.
inline std::string warning_of_later_flaws(const char* job, const Prior& usual) {
  std::vector<std::string> options;
  for (const Unknown flaw : kLaterFlaws) {
    if (usual.allows_for(flaw)) options.push_back(fmt::format("--{}", facts_of(flaw).option));
  }
  if (options.empty()) return "";
  return fmt::format(
      "This {} goes on with the flaws that an earlier version began it with. It does not allow for {}, and "
      "so may "
      "be too sure of choice. To allow for them, start again with --overwrite or another --out.",
      job, fmt::join(options, ", "));
}

}  // namespace assortsim::fitting
