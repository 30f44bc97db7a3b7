#include "store/row_pipeline.hpp"

namespace assortsim {

PointCells::PointCells(const Plan& plan, const Point& point) {
  const auto cell = [&](const Parameter& parameter) { return value_text(parameter, point.*parameter.value); };
  for (const Parameter* parameter : plan.last_columns) last += "," + cell(*parameter);
  for (const Parameter& parameter : parameters()) {
    if (parameter.column == Parameter::Column::first) first += cell(parameter) + ",";
  }
  first.pop_back();
}

void RowPipeline::add(const std::vector<io::CsvWriter*>& tables, Format format, std::function<void()> then) {
  if (spare_.empty()) spare_.push_back(std::make_shared<std::vector<io::CsvRows>>());
  const Buffers rows = std::move(spare_.back());
  spare_.pop_back();
  rows->resize(greater(rows->size(), tables.size()));
  tasks_.add([rows, format = std::move(format)] { format(*rows); },
             [this, rows, tables, then = std::move(then)] {
               for (size_t i = 0; i < tables.size(); ++i) {
                 tables[i]->append((*rows)[i]);
                 (*rows)[i].clear();
               }
               spare_.push_back(rows);
               if (then) then();
             });
}

}  // namespace assortsim
