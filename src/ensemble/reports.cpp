// The JSON that `inspect` and `validate` print.
#include <nlohmann/json.hpp>

#include "assortsim/inspect.hpp"
#include "assortsim/validate.hpp"

namespace assortsim {
namespace {

using Json = nlohmann::ordered_json;

std::string printed(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string to_json(const Inspection& found) {
  return printed(
      {{"format", found.format},
       {"side_a", found.side_a},
       {"side_b", found.side_b},
       {"nodes_a", found.nodes_a},
       {"nodes_b", found.nodes_b},
       {"links", found.links},
       {"repeated_links", found.repeated_links},
       {"rows_missing_an_end", found.rows_missing_an_end},
       {"same_side_links", found.same_side_links},
       {"nodes_without_links", found.nodes_without_links},
       {"max_degree", found.max_degree},
       {"max_pairs", found.max_pairs},
       {"mean_attractiveness", found.mean_attractiveness ? Json(*found.mean_attractiveness) : Json()},
       {"first_labels_a", found.first_labels_a},
       {"first_labels_b", found.first_labels_b}});
}

std::string to_json(const Validation& validation) {
  constexpr std::array kKinds{"mean", "distribution", "histogram"};
  Json comparisons = Json::array();
  for (const Comparison& test : validation.comparisons) {
    comparisons.push_back({{"point", test.point},
                           {"measure", test.measure},
                           {"kind", kKinds.at(static_cast<size_t>(test.kind))},
                           {"effect", test.effect},
                           {"detectable", test.detectable},
                           {"p_value", test.p_value},
                           {"passed", test.passed}});
  }
  Json byte_checks = Json::array();
  for (const ByteCheck& check : validation.byte_checks) {
    byte_checks.push_back({{"device", check.device},
                           {"experiment", check.experiment},
                           {"realizations", check.realizations},
                           {"identical", check.identical}});
  }
  return printed({{"passed", validation.passed()},
                  {"engine", validation.engine},
                  {"false_alarm_rate", validation.false_alarm_rate},
                  {"p_threshold", validation.p_threshold},
                  {"byte_checks", byte_checks},
                  {"no_byte_checks_because", validation.no_byte_checks_because},
                  {"comparisons", comparisons}});
}

}  // namespace assortsim
