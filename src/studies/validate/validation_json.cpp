#include "assortsim/validate.hpp"
#include "text/json.hpp"

namespace assortsim {

std::string to_json(const Validation& validation) {
  constexpr std::array kKinds{"mean", "distribution", "histogram"};
  io::Json comparisons = io::Json::array();
  for (const Comparison& test : validation.comparisons) {
    comparisons.push_back({{"point", test.point},
                           {"measure", test.measure},
                           {"kind", kKinds.at(static_cast<size_t>(test.kind))},
                           {"effect", test.effect},
                           {"detectable", test.detectable},
                           {"p_value", test.p_value},
                           {"passed", test.passed}});
  }
  io::Json byte_checks = io::Json::array();
  for (const ByteCheck& check : validation.byte_checks) {
    byte_checks.push_back({{"device", check.device},
                           {"experiment", check.experiment},
                           {"realizations", check.realizations},
                           {"identical", check.identical}});
  }
  return io::json_text({{"passed", validation.passed()},
                        {"engine", validation.engine},
                        {"false_alarm_rate", validation.false_alarm_rate},
                        {"p_threshold", validation.p_threshold},
                        {"byte_checks", byte_checks},
                        {"no_byte_checks_because", validation.no_byte_checks_because},
                        {"comparisons", comparisons}});
}

}  // namespace assortsim
