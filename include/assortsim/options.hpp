#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "assortsim/api.hpp"

namespace assortsim {

enum class Engine { automatic, gpu, cpu, reference, rejection };
enum class NetworkFamily { erdos_renyi, regular, exponential, power_law, table, complete };
/// The weight of a link: a * b, or 1 - |a - b|, or what the user's table says.
enum class Rule { product, similarity, table };
/// How children come from their parents.
enum class Breeding { paper, infinitesimal };
/// Which demes are neighbours.
enum class DemeLayout { islands, ring, grid };
enum class LinksFormat { automatic, edges, matrix, matrix_market, pajek, graphml, adjacency, gml, gexf };
enum class Rescale { none, rank, minmax, rank_by_side };
/// What becomes of a node whose attractiveness is not given.
enum class Missing { refuse, draw };
/// Whether the first row of a table names its columns.
enum class Header { automatic, yes, no };
/// What a line is that starts with `#` and otherwise looks like a row.
enum class HashLines { automatic, comments, data };
enum class Separator { automatic, comma, tab, semicolon, space };

/// The measures that cost extra. Pairs, correlation, moments and times are always taken.
struct Measures {
  bool efficiency = true;
  bool joint = true;
  bool attractiveness = true;
  bool timeline = true;
  bool degree = true;
  bool sides = false;  ///< always taken with `sex_ratio` or `beta_b`
  bool ranks = false;  ///< the statistics that the ideal fit uses
  bool study = false;  ///< those of the field fit, with the order of pairing
  // These follow from the options of the model, whatever is set here.
  bool traits = false;
  bool choosiness = false;
  bool demes = false;
  bool deme_table = false;

  static constexpr Measures none() { return {false, false, false, false, false}; }
  static constexpr Measures without_histograms() { return {true, false, false, false, false}; }
  bool operator==(const Measures&) const = default;
};

/// A network and node table of the user's own. Each member mirrors the option of the same name.
struct InputOptions {
  std::filesystem::path links;
  LinksFormat links_format = LinksFormat::automatic;
  std::vector<std::string> link_columns;  ///< two names, or numbers from 1
  Header header = Header::automatic;
  Separator separator = Separator::automatic;
  HashLines hash_lines = HashLines::automatic;
  bool drop_same_side = false;
  bool separate_ids = false;
  std::filesystem::path nodes;
  std::string id_column;
  std::string side_column;
  std::string attractiveness_column;
  Rescale rescale = Rescale::none;
  Missing missing = Missing::refuse;
  bool find_sides = false;
  std::string count_column;
  std::string part;  ///< a name, or a number from 1
  std::string nodes_part;
  std::vector<std::string> missing_values = {};
  std::string encounter_rates = {};  ///< a column or link attribute, "cells" or "repeats"
  std::string deme_column = {};
};

/// Where a job runs. `gpu` and `cpu` give the same bytes whatever these are.
struct Resources {
  Engine engine = Engine::automatic;
  unsigned threads = 0;      ///< 0: all that the process may use
  std::vector<int> devices;  ///< CUDA device numbers; empty: all that are usable
};

/// Each member mirrors the option of `assortsim run` of the same name.
struct RunOptions {
  std::vector<std::uint32_t> nodes_per_side;  ///< empty: 10000, or what `input.links` has
  std::vector<double> mean_degree;            ///< empty: 5, or what the network has
  std::vector<double> beta{1};
  std::vector<double> offspring_spread{1};
  std::uint32_t generations = 1;
  std::uint32_t realizations = 100;
  std::optional<std::uint64_t> seed;  ///< empty: the one recorded in `out`, or else one from the system
  std::optional<double> time_limit;
  Rule rule = Rule::product;

  NetworkFamily network = NetworkFamily::erdos_renyi;
  std::optional<double> exponent;
  std::filesystem::path degree_table;
  double degree_correlation = 0;
  InputOptions input;

  Measures measures;
  std::vector<std::uint32_t> histogram_generations;  ///< empty: all, or ten: see docs/results.md
  bool save_pairs = false;
  bool save_networks = false;

  Resources resources;
  std::uint32_t shards = 1;
  std::optional<std::uint32_t> shard;  ///< empty: from the scheduler's environment
  std::filesystem::path out = "results";
  bool overwrite = false;
  double checkpoint_seconds = 3;
  /// The run.json that these options came from, if any. The input files must still have its digests.
  std::filesystem::path recorded_in;

  std::vector<double> sex_ratio;     ///< empty: 0.5
  std::vector<double> beta_b;        ///< empty: as `beta`
  std::vector<double> founder_mean;  ///< empty: 0.5
  std::vector<double> founder_sd;    ///< empty: founders are uniform
  // To sweep one of these three, list its values here, in place of the single one above.
  std::vector<double> time_limits;
  std::vector<double> exponents;
  std::vector<double> degree_correlations;
  /// A table with a row for each point. It brings other defaults, where those are still unchanged: one
  /// realization, and no histograms.
  std::filesystem::path points;
  /// `RunResult::summary` holds the first rows of summary.csv, up to this many.
  std::size_t most_summary_rows = SIZE_MAX;
  /// It makes `Rule::table` the rule.
  std::filesystem::path rule_table;
  bool rule_steps = false;
  /// The options that went through `set_option`. It tells a value that was asked for from the same default.
  std::set<std::string> named = {};
  std::optional<Breeding> breeding = {};  ///< empty: as the other options imply
  std::vector<double> heritability = {};  ///< empty: the paper's reproduction
  std::vector<double> cost = {};
  std::vector<double> cost_b = {};  ///< empty: as `cost`
  std::vector<double> optimum = {};
  std::vector<double> benefit = {};
  std::vector<double> choosiness_sd = {};
  std::optional<std::uint32_t> burn_in = {};     ///< if given, there is an averages.csv
  std::vector<std::string> during_burn_in = {};  ///< each as "beta=0"
  std::filesystem::path founders = {};  ///< read with those members of `input` that are for a node table
  std::vector<std::uint32_t> demes = {};
  std::optional<DemeLayout> deme_layout = {};  ///< empty: islands
  std::vector<double> mixing = {};             ///< empty: 0.1
  std::vector<double> migration = {};          ///< empty: 0.1
  std::vector<double> optimum_spread = {};
  // To sweep one of these two, list its values here, in place of the single one above.
  std::vector<NetworkFamily> networks = {};
  std::vector<Rule> rules = {};
};

/// Describes an option of `assortsim run`, for front ends.
struct OptionInfo {
  std::string name;        ///< as on the command line, without dashes in front
  std::string letter;      ///< the short form, or empty
  std::string value_name;  ///< empty for a switch
  std::string group;
  std::string help;
  std::vector<std::string> choices = {};  ///< where its value is one of a few names
  bool adds_up = false;                   ///< given several times, its values are joined by commas
};

ASSORTSIM_API std::vector<OptionInfo> run_option_list();
/// " (did you mean 'beta'?)" if one of the options has nearly that name, and else nothing.
ASSORTSIM_API std::string nearest_option(std::string_view name, const std::vector<OptionInfo>& options);

/// Sets an option from its command-line text, as in `set_option(options, "beta", "0:4:0.5,inf")`.
/// A switch takes "true" or "false". Throws InputError.
ASSORTSIM_API void set_option(RunOptions& options, std::string_view name, std::string_view text);

/// The options that repeat the run recorded in a run.json, unsharded. Throws InputError.
ASSORTSIM_API RunOptions options_from_record(const std::filesystem::path& run_json);

}  // namespace assortsim
