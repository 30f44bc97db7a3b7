#pragma once

#include <array>

#include "assortsim/observer.hpp"
#include "assortsim/options.hpp"

namespace assortsim {

/// A prior that is uniform in the logarithm.
struct PriorRange {
  double least;
  double most;
};

/// A prior that is uniform. With equal ends, the value is known.
struct FlawRange {
  double least;
  double most;
};

/// What is known of the flaws of a study. One that is left empty has the prior that docs/fit.md gives.
struct FlawOptions {
  std::optional<FlawRange> reliability;
  std::optional<FlawRange> shared_variance;
  std::optional<FlawRange> detection;
  std::optional<FlawRange> season_share;
  std::optional<FlawRange> roaming;
  std::optional<FlawRange> order_reliability;
  std::optional<FlawRange> seasonal_trend = {};
  std::optional<FlawRange> date_bias = {};
  std::optional<FlawRange> non_breeders = {};
};

/// `automatic` is `rows`, but refuses a table that looks like counts, or like a row for each individual.
enum class CouplesFormat { automatic, rows, counts };

/// Each member mirrors the option of `assortsim fit` of the same name.
struct FitOptions {
  std::filesystem::path couples;
  std::vector<std::string> trait_columns;  ///< two names, or numbers from 1: side A, then side B
  /// `nodes` and its columns, and `links` with the options for reading it.
  InputOptions input;
  std::string pair_column;
  std::string group_column;  ///< one name, or several with commas between
  bool pairs_only = false;

  PriorRange prior_beta{0.1, 20};
  std::optional<PriorRange> prior_degree;  ///< empty: 1 to 30, or from 0.1 for a census
  bool separate_selectivity = false;
  std::uint32_t simulations = 100'000;
  std::optional<std::uint64_t> seed;  ///< empty: the one recorded in `out`, or else one from the system

  Resources resources;
  std::filesystem::path out = "fit";
  bool overwrite = false;
  double checkpoint_seconds = 3;
  /// Those that are compared with each other, and with no choice.
  std::vector<Rule> rules{Rule::product, Rule::similarity};

  CouplesFormat couples_format = CouplesFormat::automatic;
  std::string mate_column = {};
  std::vector<std::string> id_columns = {};
  std::vector<std::string> levels = {};
  bool drop_odd_pairs = false;
  std::string order_column = {};
  std::optional<std::uint64_t> sample = {};

  FlawOptions flaws = {};
  bool ideal = false;
  /// It is compared with the others, whether or not `rules` names it.
  std::filesystem::path rule_table = {};
  bool rule_steps = false;
};

ASSORTSIM_API std::vector<OptionInfo> fit_option_list();
/// As for a run. Throws InputError.
ASSORTSIM_API void set_option(FitOptions& options, std::string_view name, std::string_view text);

struct LeftOut {
  std::string what;
  std::uint64_t count = 0;
};

/// What `fit` would be given.
struct CoupleInspection {
  struct Side {
    std::string name;
    std::uint64_t unmated = 0;
    double least = 0;  ///< of its traits
    double most = 0;
  };

  std::uint64_t couples = 0;
  std::uint64_t couples_with_order = 0;
  std::uint64_t groups = 0;
  std::array<Side, 2> sides;
  double correlation = 0;  ///< Spearman's, within groups
  double pooled_correlation = 0;
  std::optional<std::uint64_t> links;  ///< of a known network
  std::vector<LeftOut> left_out;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;  ///< which the verdict repeats
};

/// Reads the data as `fit` would. A sample is that of `options.seed`, or else of the seed 0. Throws
/// InputError.
ASSORTSIM_API CoupleInspection inspect_couples(const FitOptions& options);
ASSORTSIM_API std::string to_json(const CoupleInspection& found);

/// A row of rules.csv or field_rules.csv.
struct RuleSupport {
  std::string rule;  ///< random, or the name of a `Rule`
  double probability = 0;
  double goodness_of_fit = 0;  ///< a p-value
};

/// A row of estimates.csv or field_estimates.csv.
struct Estimate {
  std::string rule;
  std::string parameter;  ///< beta, mean_degree, beta_b, or a flaw
  double median = 0;
  double lower = 0;  ///< with `upper`, a 90% interval
  double upper = 0;
  double coverage = 0;  ///< of such intervals, on simulations left out
};

struct FitResult {
  std::filesystem::path out;
  std::uint64_t seed = 0;
  /// Of the ideal fit, which supposes a study without flaws.
  std::vector<RuleSupport> rules;
  std::vector<Estimate> estimates;
  /// What to make of it, and what to beware of, in a few sentences.
  std::vector<std::string> verdict;
  /// Of the field fit, and so empty with `ideal`. Where no rule fits, probabilities and estimates are NaN.
  std::vector<RuleSupport> field_rules = {};
  std::vector<Estimate> field_estimates = {};
};

/// Fits the model to observed couples, into `options.out`. It resumes and throws as `run` does.
ASSORTSIM_API FitResult fit(const FitOptions& options, Observer& observer);
ASSORTSIM_API FitResult fit(const FitOptions& options);

/// How `fit` does on data sets of one kind from the reference engine, whose truth is known.
struct FitCalibration {
  struct Interval {
    std::string rule;
    std::string parameter;
    std::uint32_t data_sets = 0;
    double coverage = 0;  ///< of the 90% intervals
    double width = 0;     ///< the median of upper over lower
    bool passed = true;
  };
  /// The mean probability of the likeliest rule, against how often that is the true one.
  struct Confidence {
    std::string among;
    std::uint32_t data_sets = 0;
    double claimed = 0;
    double right = 0;
    bool passed = true;
  };

  std::string data;
  std::vector<Interval> intervals;
  std::vector<Confidence> confidence;
  double product_told_from_similarity = 0;
  double misfits = 0;  ///< the share whose true rule has a goodness of fit below 0.05

  ASSORTSIM_API bool passed() const;
};

/// Tries both fits on each kind of data, with `data_sets` for each rule. A correct fit fails once in 1000
/// seeds.
ASSORTSIM_API std::vector<FitCalibration> validate_fit(std::uint32_t data_sets, std::uint64_t seed,
                                                       const Resources& resources, Observer& observer);

}  // namespace assortsim
