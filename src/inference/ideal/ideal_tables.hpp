#pragma once

#include "inference/common/fit_tables.hpp"
#include "inference/ideal/summaries.hpp"

namespace assortsim::fitting {

void write_ideal_tables(const Findings& findings, const io::FieldData& data, const Simulations& simulations,
                        PendingTables& pending, Observer& observer);

}  // namespace assortsim::fitting
