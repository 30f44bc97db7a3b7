// `validate` passes the right model (a false alarm once in 1000 seeds) and fails wrong ones.
#include <set>

#include "support.hpp"

namespace assortsim::test {
namespace {

using reference::Courtship;
using reference::PairingProblem;
using reference::Random;

class NoCourtship : public Courtship {
 public:
  using Courtship::Courtship;
  bool fire(u32 /*link*/) override { return true; }
};

class NoDisplacement : public Courtship {
 public:
  using Courtship::Courtship;
  bool fire(u32 link) override { return !temporary_.insert(link).second; }

 private:
  std::set<u32> temporary_;
};

template <class Wrong>
std::vector<reference::Match> pair_with(const PairingProblem& problem, Courtship& /*right*/, Random& random) {
  Wrong courtship(problem.network);
  return pair_rejection_free(problem, courtship, random);
}

/// At the default size and false-alarm rate, on one point of the grid, with a quarter of the realizations.
bool passes(const Workers& candidate) {
  ValidateOptions options;
  options.mean_degree = {5};
  options.beta = {1};
  options.realizations = 500;
  options.grid_only = true;
  Observer silent;
  return compare_engines(validation_cases(options), workers_of("cpu"), candidate, options, silent).passed();
}

TEST(Validate, PassesTheRightModel) { EXPECT_TRUE(passes(workers_of("reference"))); }
TEST(Validate, FailsAModelWithoutCourtship) {
  EXPECT_FALSE(passes(one(reference::make_worker(pair_with<NoCourtship>))));
}
TEST(Validate, FailsAModelThatDoesNotDisplace) {
  EXPECT_FALSE(passes(one(reference::make_worker(pair_with<NoDisplacement>))));
}

TEST(Validate, FailsABetaThatIsFivePercentOff) {
  EXPECT_FALSE(
      passes(one(reference::make_worker([](PairingProblem problem, Courtship& courtship, Random& random) {
        problem.beta *= 1.05;
        return pair_rejection_free(problem, courtship, random);
      }))));
}

TEST(Validate, FailsAModelThatSwapsTheTwoSelectivities) {
  ValidateOptions options;
  options.realizations = 200;
  std::vector<ValidationCase> cases = validation_cases(options);
  std::erase_if(cases, [](const ValidationCase& test) { return test.name != "two-sided"; });
  const auto swapped = [](PairingProblem problem, Courtship& courtship, Random& random) {
    std::swap(problem.beta, problem.two_sides.value().beta_b);
    return pair_rejection_free(problem, courtship, random);
  };
  Observer silent;
  EXPECT_TRUE(compare_engines(cases, workers_of("cpu"), workers_of("reference"), options, silent).passed());
  EXPECT_FALSE(
      compare_engines(cases, workers_of("cpu"), one(reference::make_worker(swapped)), options, silent)
          .passed());
}

/// At the paper's size, with 80 realizations.
bool passes_case(const std::string& name, const Workers& candidate,
                 const std::function<void(Experiment&)>& change = {}) {
  ValidateOptions options;
  options.nodes_per_side = 10000;
  options.realizations = 80;
  std::vector<ValidationCase> cases = validation_cases(options);
  std::erase_if(cases, [&](const ValidationCase& test) { return test.name != name; });
  if (change) change(cases.at(0).experiment);
  Observer silent;
  return compare_engines(cases, workers_of("cpu"), candidate, options, silent).passed();
}

/// The reference engine, but that it reads a table with side B down.
class Transposing final : public SerialWorker {
 public:
  size_t host_bytes(const Experiment& /*experiment*/) const override { return 0; }
  BatchResult run(const Batch& batch, const StopFlag& stop) override {
    Experiment wrong = *batch.experiment;
    const RuleTable& table = *batch.experiment->rule_table;
    std::vector<double> weights;
    for (u32 column = 0; column < table.columns(); ++column) {
      for (u32 row = 0; row < table.rows(); ++row) weights.push_back(table.at(row, column));
    }
    wrong.rule_table = std::make_shared<RuleTable>(table.columns(), weights, table.are_steps());
    BatchResult result = reference::make_worker(reference::pair_rejection_free)
                             ->run({&wrong, batch.first, batch.stride, batch.count}, stop);
    result.batch = batch;
    return result;
  }

 private:
  double cost_per_batch() const override { return 3e5; }
};

TEST(Validate, FailsATableThatIsTransposed) {
  EXPECT_TRUE(passes_case("rule as a table", workers_of("reference")));
  EXPECT_FALSE(passes_case("rule as a table", one(std::make_unique<Transposing>())));
}

TEST(Validate, FailsEncounterRatesThatAreRaisedToBeta) {
  EXPECT_TRUE(passes_case("encounter rates", workers_of("reference")));
  const auto wrong = [](PairingProblem problem, Courtship& courtship, Random& random) {
    std::vector<double> raised;
    for (const double rate : problem.encounter_rates) raised.push_back(std::pow(rate, problem.beta));
    problem.encounter_rates = raised;
    return pair_rejection_free(problem, courtship, random);
  };
  EXPECT_FALSE(passes_case("encounter rates", one(reference::make_worker(wrong)), [](Experiment& experiment) {
    experiment.variants = {{2, 1}};
  }));
}

TEST(Validate, HasACaseForEveryParameter) {
  const std::vector<ValidationCase> cases = validation_cases({});
  for (const Parameter& parameter : parameters()) {
    const auto sets_it = [&](const ValidationCase& test) {
      return !std::isnan(test.experiment.variants[0].point.*parameter.value);
    };
    EXPECT_TRUE(std::ranges::any_of(cases, sets_it))
        << parameter.option << " needs an example in parameters.hpp";
  }
}

}  // namespace
}  // namespace assortsim::test
