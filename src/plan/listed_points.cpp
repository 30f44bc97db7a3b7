#include "plan/listed_points.hpp"

#include <algorithm>

#include "plan/point_setup.hpp"
#include "text/text.hpp"

namespace assortsim {

ListedPoints::ListedPoints(RunOptions options, Inputs inputs, const Point& others, Experiment& room)
    : options_(std::move(options)), inputs_(std::move(inputs)), others_(others) {
  const PointTable& table = *inputs_.points;
  network_varies_ = std::ranges::count(table.columns, Parameter::Scope::network, &Parameter::scope) > 0;
  Experiment one = room;
  one.variants.resize(1);
  if (!network_varies_) one.network = network_of(point(0), options_, inputs_);
  for (u32 row = 0; row < size(); ++row) {
    try {
      const Point given = table.point(row, others_);
      for (const Parameter* column : table.columns) check_value(*column, given.*column->value);
      check_point(given, options_);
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
  const Point own = point(realization % size());
  if (network_varies_) one.network = network_of(own, options_, inputs_);
  one.variants[0] = variant_of(own);
  set_conditions(own, one);
}

}  // namespace assortsim
