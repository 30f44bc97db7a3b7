#include "inference/verdict/sentences.hpp"
#include "inference/verdict/verdict.hpp"

namespace assortsim::fitting {
namespace {

std::string trade_off_in(const Findings& ideal, Mating mating) {
  if (ideal.prior.network_known || mating == kRandom) return "";
  if (!(correlation_in(ideal.answer.by_rule[mating].draws, Unknown::beta, Unknown::mean_degree) < -0.35))
    return "";
  return fmt::format(
      "beta and k trade off: choosy individuals who meet few look like easy ones who meet many. {}",
      ideal.prior.is_census ? "Recording who met whom would settle it."
                            : "Recording the unmated would help more than further couples.");
}

}  // namespace

Verdict ideal_verdict(const io::FieldData& data, const Findings& ideal) {
  const Sentences say(data, ideal);
  const std::string assumptions =
      "This assumes a study without flaws, one partner each, that a larger trait is more attractive, and "
      "that pairing ran "
      "to its end.";
  if (const std::optional<Verdict> verdict = say.where_no_rule_fits(assumptions)) return *verdict;
  return {joined({say.seen().lines(),
                  {say.explanation(), say.grounds_of_product_rule(),
                   as_one_line({trade_off_in(ideal, say.leading_selective()), say.advice_on_one_sex()})}}),
          say.warnings_of_data(), joined({say.notes_on_estimates(), {assumptions}})};
}

}  // namespace assortsim::fitting
