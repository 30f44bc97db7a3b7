// fit.json: which fit a folder holds, and its verdict.
#pragma once

#include <map>

#include "readers/field_data.hpp"
#include "store/work_done.hpp"
#include "studies/fit/prior.hpp"

namespace assortsim::fitting {

struct FitRecord {
  /// All but the seed and their number that decides the simulations and the answer, as text by name.
  std::map<std::string, std::string> identity;
  u64 seed = 0;
  u32 simulations = 0;
  std::vector<WorkDone> work = {};
  std::vector<std::string> notes = {};
  std::vector<std::string> verdict = {};  ///< empty until the fit is complete

  u64 fingerprint() const;
};

std::map<std::string, std::string> identity_of(const io::FieldData& data, const Prior& prior, Engine engine);
/// Its identity, seed and simulations. Throws InputError if it is damaged.
FitRecord read_fit_record(const std::filesystem::path& path);
void write_fit_record(const std::filesystem::path& path, const FitRecord& record, const FitOptions& options,
                      const io::FieldData& data, const Prior& prior);

}  // namespace assortsim::fitting
