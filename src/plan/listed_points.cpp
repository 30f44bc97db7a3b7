#include "plan/listed_points.hpp"

#include <algorithm>

#include "text/text.hpp"

namespace assortsim {

ListedPoints::ListedPoints(RunOptions options, Inputs inputs, const Point& others, const Phase& phase,
                           Experiment& room)
    : options_(std::move(options)), inputs_(std::move(inputs)), others_(others), phase_(phase) {
  const PointTable& table = *inputs_.points;
  network_varies_ = std::ranges::any_of(
      table.columns, [](const Parameter* column) { return column->scope <= Parameter::Scope::network; });
  Experiment one = room;
  one.variants.resize(1);
  if (!network_varies_) one.network = network_of(phase_.own(point(0)), options_, inputs_);
  for (u32 row = 0; row < size(); ++row) {
    try {
      const Point given = table.point(row, others_);
      for (const Parameter* column : table.columns) check_value(*column, given.*column->value);
      set_point(row, one);
    } catch (const InputError& fault) {
      io::refuse("{}, {} {}: {}", table.name, table.lines.empty() ? "row" : "line",
                 table.lines.empty() ? row : table.lines[row], fault.what());
    }
    if (row == 0) room = one;
    room.make_room_for(one);
    mean_size_ += one.network.size() / size();
  }
}

Point ListedPoints::point(u32 row) const {
  return with_implied_values(inputs_.points->point(row, others_), options_, inputs_);
}

void ListedPoints::set_point(u32 realization, Experiment& one) const {
  const Point of_run = point(realization % size());
  one.variants[0] = phase_.variant_at(of_run, options_);
  if (network_varies_) one.network = network_of(one.variants[0].point, options_, inputs_);
  set_conditions(one.variants[0].point, one);
}

}  // namespace assortsim
