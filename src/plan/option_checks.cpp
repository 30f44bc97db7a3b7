#include "plan/option_checks.hpp"

#include "engine/experiment.hpp"
#include "io/text.hpp"
#include "plan/option_table.hpp"

namespace assortsim {
namespace {

using io::refuse;

void require_range(std::string_view option, double value, double least, double most,
                   std::string_view more = "") {
  if (!(value >= least && value <= most))
    refuse("--{} {} is out of range. Give a value from {} to {}{}", option, value, least, most, more);
}

}  // namespace

void check_numbers(const RunOptions& options) {
  for (const u32 nodes : options.nodes_per_side)
    require_range("nodes-per-side", nodes, 1, kMaxNodesPerSide, ", and mind the memory");
  for (const double degree : options.mean_degree) require_range("mean-degree", degree, 0, kMaxNodesPerSide);
  for (const double beta : options.beta) {
    // Beyond this, even the logarithm of a time overflows.
    if (beta != kInfinity) require_range("beta", beta, 0, 1e300, ", or inf");
    if (beta == kInfinity && options.time_limit)
      refuse("--time-limit has no meaning at --beta inf, where there is no clock. Run inf separately");
    if (beta == kInfinity && options.resources.engine == Engine::rejection) {
      refuse(
          "the rejection engine would take for ever at --beta inf, where no trial succeeds. Use --engine "
          "reference");
    }
  }
  for (const double spread : options.offspring_spread) require_range("offspring-spread", spread, 0, 1e100);
  if (options.beta.empty() || options.offspring_spread.empty())
    refuse("--beta and --offspring-spread need at least one value each");
  require_range("generations", options.generations, 1, 1e6);
  require_range("realizations", options.realizations, 1, 2e9);
  require_range("degree-correlation", options.degree_correlation, -1, 1);
  require_range("shards", options.shards, 1, 10000);
  require_range("threads", options.resources.threads, 0, 4096);
  require_range("checkpoint-seconds", options.checkpoint_seconds, 0, 86400);
  if (options.time_limit) require_range("time-limit", *options.time_limit, 0, 1e308);
  if (options.exponent) require_range("exponent", *options.exponent, 1, 20);
  for (const u32 generation : options.histogram_generations) {
    require_range("histogram-generations", generation, 0, options.generations - 1,
                  ", or raise --generations");
  }
}

void check_combinations(const RunOptions& options) {
  const RunOptions defaults;
  const auto given = [&](std::string_view name) {
    return option_text(options, name) != option_text(defaults, name);
  };
  const bool own = given("links");
  for (const Option& option : option_table()) {
    const bool for_degree_table = option.info.name == "part" && given("degree-table");
    if (!own && option.info.group == "Own data" && given(option.info.name) && !for_degree_table)
      refuse("--{} needs a network of your own. Add --links FILE", option.info.name);
  }
  for (const char* name : {"nodes-per-side", "mean-degree", "network"}) {
    if (own && given(name))
      refuse("--{} {} cannot go with --links, which gives the network. Leave it out", name,
             option_text(options, name));
  }
  const NetworkFamily family = options.network;
  if (given("exponent") && family != NetworkFamily::power_law)
    refuse("--exponent is for --network power-law. Add that, or leave it out");
  if (given("degree-table") != (family == NetworkFamily::table))
    refuse("--network table and --degree-table FILE go together. Give both or neither");
  if (given("mean-degree") && (family == NetworkFamily::table || family == NetworkFamily::complete)) {
    refuse("--network {} sets the mean degree itself. Leave out --mean-degree",
           option_text(options, "network"));
  }
  if (given("degree-correlation") &&
      (family == NetworkFamily::regular || family == NetworkFamily::complete)) {
    refuse(
        "all degrees are equal in --network {}, so nothing can correlate with them. Leave out "
        "--degree-correlation",
        option_text(options, "network"));
  }
}

}  // namespace assortsim
