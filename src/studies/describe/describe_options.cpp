#include "studies/describe/describe_options.hpp"

#include "plan/option_checks.hpp"
#include "studies/fit/fit_options.hpp"

namespace assortsim {
namespace {

OptionTable<DescribeOptions> make_describe_table() {
  const OptionTable<FitOptions>& fit = fit_options();
  OptionTable<DescribeOptions> table("describe");
  table.heading("Data", OptionFacts::Role::parameter, OptionFacts::Reads::couples);
  table.borrow(fit["couples"]);
  table
      .add("trait-columns", "A,B", &DescribeOptions::trait_columns,
           "Its columns of the two partners' traits. Give it again for each further trait")
      .info.adds_up = true;
  table.borrow(fit["couples-format"]);
  table.borrow(fit["count-column"], "How many couples a row stands for");
  table.borrow(fit["id-columns"]);
  table.borrow(fit["nodes"]);
  table
      .add("attractiveness-column", "LIST", &DescribeOptions::attractiveness_columns,
           "Its column of each trait")
      .info.adds_up = true;
  for (const char* name : {"side-column", "pair-column", "mate-column", "id-column", "drop-odd-pairs",
                           "pairs-only", "group-column", "levels", "missing-values", "order-column"})
    table.borrow(fit[name]);
  table.borrow(fit["sample"], "Describe a seeded sample of N couples, with the unmated in proportion");
  table.heading("Tests");
  table.add("permutations", "N", &DescribeOptions::permutations,
            "Behind each p-value, which is at least 1/(N + 1) (default 9999)");
  table.borrow(fit["seed"]);
  table.heading("Output");
  table.borrow(fit["out"], "Results folder (default describe)");
  table.borrow(fit["overwrite"]);
  table.heading("Reading");
  for (const char* name : {"part", "nodes-part", "header", "separator", "hash-lines"})
    table.borrow(fit[name]);
  table.heading("Hardware");
  table.borrow(fit["threads"]);
  return table;
}

}  // namespace

const OptionTable<DescribeOptions>& describe_options() { return made_once<make_describe_table>(); }
std::vector<OptionInfo> describe_option_list() { return describe_options().list(); }
void set_option(DescribeOptions& options, std::string_view name, std::string_view text) {
  describe_options().set(options, name, text);
}

std::vector<io::CoupleOptions> readings_of(const DescribeOptions& options) {
  require_range("permutations", options.permutations, 19, 1e8);
  require_range("threads", options.fit.resources.threads, 0, 4096);
  const std::vector<std::string>& pairs = options.trait_columns;
  if (pairs.size() % 2 != 0)
    io::refuse("--trait-columns needs two columns for each trait, and has {} in all", pairs.size());
  const io::CoupleOptions common = fitting::couple_options(options.fit);
  std::vector<io::CoupleOptions> readings;
  for (size_t i = 0; i < pairs.size(); i += 2)
    readings.emplace_back(common).trait_columns = {pairs[i], pairs[i + 1]};
  for (const std::string& column : options.attractiveness_columns)
    readings.emplace_back(common).input.attractiveness_column = column;
  if (readings.empty()) readings.push_back(common);
  for (const io::CoupleOptions& reading : readings) io::check_sources(reading);
  return readings;
}

}  // namespace assortsim
