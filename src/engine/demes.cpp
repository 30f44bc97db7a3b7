#include "engine/demes.hpp"

#include <cmath>

namespace assortsim {

NamedDemes::NamedDemes(std::vector<std::string> all_names, Sizes all_sizes)
    : names(std::move(all_names)), sizes(std::move(all_sizes)) {
  for (const std::vector<u32>& side : sizes) {
    tables.push_back(0);
    for (const u32 size : side) tables.push_back(tables.back() + size);
    for (u32 deme = 0; deme < side.size(); ++deme) tables.insert(tables.end(), side[deme], deme);
  }
  tables.resize(tables.size() + tables.size() % 2);  // on a device, a table of doubles may come next
}

model::DemeMap Demes::map(u32 nodes_a, u32 nodes_b) const {
  if (count == 0) return {};
  const u32 columns = layout == DemeLayout::grid ? static_cast<u32>(std::sqrt(count)) : count;
  model::DemeMap map{count, columns, layout, divide_up<u64>(u64{1} << 63, columns), {}, {}};
  if (named) {
    use_tables(map, named->tables.data(), nodes_a);
  } else {
    map.a = model::DemeSide::even(nodes_a, count);
    map.b = model::DemeSide::even(nodes_b, count);
  }
  return map;
}

void use_tables(model::DemeMap& map, const u32* tables, u32 nodes_a) {
  map.a.firsts = tables;
  map.a.demes = map.a.firsts + map.count + 1;
  map.b.firsts = map.a.demes + nodes_a;
  map.b.demes = map.b.firsts + map.count + 1;
}

}  // namespace assortsim
