// The parts of `validate`, open to the tests, which hand it wrong models.
#pragma once

#include "assortsim/validate.hpp"
#include "engine/worker.hpp"
#include "plan/plan.hpp"

namespace assortsim {

struct ValidationCase {
  std::string name;
  Experiment experiment;
};

std::vector<ValidationCase> validation_cases(const ValidateOptions& options);

/// Fills in the statistical part of a Validation.
Validation compare_engines(const std::vector<ValidationCase>& cases, const Workers& candidate,
                           const Workers& reference, const ValidateOptions& options, Observer& observer);

/// All the batches of `range` as one result, however the workers split it.
BatchResult run_whole(const Workers& workers, const Batch& range, Observer& observer);
bool same_bytes(const BatchResult& x, const BatchResult& y);

}  // namespace assortsim
