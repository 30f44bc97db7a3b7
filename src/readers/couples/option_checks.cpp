#include "readers/couples/field_data.hpp"

namespace assortsim::io {
namespace {

void require_sample_size(u64 couples) {
  if (couples < kFewestCouples || couples > kMostFittedCouples)
    refuse("--sample {} is out of range. Give from {} to {} couples", couples, kFewestCouples,
           kMostFittedCouples);
}

void check_for_individuals(const CoupleOptions& options) {
  if (!options.mate_column.empty() && !options.pair_column.empty())
    refuse("--mate-column takes the place of --pair-column. Give one of them");
  if (!options.id_columns.empty()) refuse("--id-columns is for --couples. With --nodes, give --id-column");
  if (options.couples_format != CouplesFormat::automatic)
    refuse("--couples-format is for --couples. Leave it out");
  if (!options.input.count_column.empty() && options.input.links.empty())
    refuse("--count-column is for --couples or --links. Leave it out");
}

void check_for_couples(const CoupleOptions& options) {
  if (!options.mate_column.empty())
    refuse("--mate-column is for a row for each individual. Give the file as --nodes");
  if (!options.id_columns.empty() && options.id_columns.size() != 2)
    refuse("--id-columns needs two columns, not {}", options.id_columns.size());
  const bool counts_rows = !options.input.count_column.empty() && options.input.links.empty();
  const bool names_couples = !options.id_columns.empty() || !options.pair_column.empty();
  if (counts_rows && names_couples)
    refuse(
        "a row with a count is no one couple. Leave out --count-column, or --pair-column and --id-columns");
  if (options.couples_format == CouplesFormat::counts &&
      (counts_rows || names_couples || !options.trait_columns.empty() || !options.group_column.empty() ||
       !options.order_column.empty()))
    refuse(
        "a matrix of counts has no columns to name. Leave those options out; for counts in one column, give "
        "--count-column without --couples-format");
}

}  // namespace

void check_sources(const CoupleOptions& options) {
  const InputOptions& input = options.input;
  if (options.couples.empty() == input.nodes.empty())
    refuse("give either --couples, with a row for each couple, or --nodes, with a row for each individual");
  if (!options.trait_columns.empty() && options.couples.empty())
    refuse("--trait-columns is for --couples. With --nodes, name the trait with --attractiveness-column");
  if (!options.trait_columns.empty() && options.trait_columns.size() != 2)
    refuse("--trait-columns needs two columns, not {}", options.trait_columns.size());
  if (!input.link_columns.empty() && input.link_columns.size() != 2)
    refuse("--link-columns needs two columns, not {}", input.link_columns.size());
  if (options.sample) require_sample_size(*options.sample);
  if (input.links.empty() && (input.links_format != LinksFormat::automatic || !input.link_columns.empty() ||
                              input.drop_same_side || input.separate_ids || input.find_sides))
    refuse("an option for reading links is given, and no network. Add --links FILE");
  if (options.couples.empty()) return check_for_individuals(options);
  check_for_couples(options);
  if (options.pairs_only || !input.attractiveness_column.empty() ||
      (input.links.empty() && !(input.side_column + input.id_column).empty()))
    refuse(
        "--attractiveness-column, --side-column, --id-column and --pairs-only are for --nodes. With "
        "--couples, give --trait-columns");
  if (!input.links.empty() && !options.group_column.empty())
    refuse(
        "--couples does not say which nodes of --links are in which group. Give a row for each individual "
        "with --nodes");
}

}  // namespace assortsim::io
