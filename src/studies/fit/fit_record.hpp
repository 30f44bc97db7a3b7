// fit.json: which fit a folder holds, and its verdict.
#pragma once

#include <map>

#include "inference/verdict/verdict.hpp"
#include "options/option_table.hpp"
#include "store/work_done.hpp"
#include "text/json.hpp"

namespace assortsim::fitting {

/// What decides the simulations and the answer, but for the seed and their number, as text by name.
using FitIdentity = std::map<std::string, std::string>;

/// A fact of a fit or a plan whose rule table needs larger populations.
inline const FitIdentity::value_type kEnlargedPopulations{"the size of the populations",
                                                          "made up for the zeros of --rule-table"};

struct FitRecord {
  FitIdentity identity;
  u64 seed = 0;
  u32 simulations = 0;
  /// What the field fit adds to `identity`. Empty if the folder has never had one.
  FitIdentity field_identity = {};
  std::vector<WorkDone> work = {};
  std::vector<std::string> notes = {};
  bool is_complete = false;
  Verdict verdict = {};
  std::string methods = {};
  bool no_rule_fits = false;  ///< in the fit that the verdict leads with
  bool no_ideal_rule_fits = false;
  /// Whether the verdict, as it was read from a file, is that of a field fit.
  bool has_field_verdict = false;
  /// Whether its checkpoints have a row for each simulation, and not one for each group of it.
  bool pools_groups = false;

  u64 fingerprint() const;
  u64 field_fingerprint() const;
};

/// Of what was understood, so that the same data in another file are the same. The first leaves out the
/// dates.
std::string digest_of(const io::FieldData& data);
std::string digest_of_dates(const io::FieldData& data);
FitIdentity identity_of(const io::FieldData& data, const Prior& prior, Engine engine);
FitIdentity field_identity_of(const io::FieldData& data, const Prior& prior);
/// One phrase for each fact in which they differ.
std::vector<std::string> differences(FitIdentity there, FitIdentity here);

/// By their names in Python.
io::Json parameters_json(const OptionTexts& given);

/// Its identities, seed and simulations, and how far it has come. Throws InputError if it is damaged.
FitRecord read_fit_record(const std::filesystem::path& path);
/// `prior` is that of the field fit, if there is one.
void write_fit_record(const std::filesystem::path& path, const FitRecord& record, const FitOptions& options,
                      const io::FieldData& data, const Prior& prior);

}  // namespace assortsim::fitting
