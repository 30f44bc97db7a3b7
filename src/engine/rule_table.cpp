#include "engine/rule_table.hpp"

#include "system/machine.hpp"

namespace assortsim {

RuleTable::RuleTable(u32 rows, const std::vector<double>& weights, bool are_steps)
    : rows_(rows), columns_(static_cast<u32>(weights.size()) / rows), are_steps_(are_steps) {
  bordered_.reserve(size_t{rows_ + 1} * (columns_ + 1));
  ask_for_huge_pages(bordered_.data(), bordered_.capacity() * sizeof(double));
  for (u32 row = 0; row <= rows_; ++row) {
    for (u32 column = 0; column <= columns_; ++column)
      bordered_.push_back(weights[size_t{lesser(row, rows_ - 1)} * columns_ + lesser(column, columns_ - 1)]);
  }
}

}  // namespace assortsim
