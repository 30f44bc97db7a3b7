#pragma once

#include "inference/common/fit_tables.hpp"
#include "inference/field/study_statistics.hpp"

namespace assortsim::fitting {

/// `fresh` are simulations from the posterior, which the fit has not seen.
void write_field_tables(const Findings& findings, const StudyStatistics& observed,
                        const FieldSimulations& fresh, PendingTables& pending, Observer& observer);

}  // namespace assortsim::fitting
