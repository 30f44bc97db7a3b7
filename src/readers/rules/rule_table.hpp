// A matrix of weights, with or without labels.
#pragma once

#include "engine/rule_table.hpp"
#include "readers/files/source.hpp"

namespace assortsim::io {

/// Throws InputError.
RuleTable read_rule_table(const Source& source, bool are_steps, Notes& notes);

/// Its weights with all their digits, as a file that `read_rule_table` reads back.
std::string rule_table_text(const RuleTable& table);
/// Of those weights, so that the same table in another file is the same.
std::string digest_of(const RuleTable& table);

}  // namespace assortsim::io
