#include "readers/networks/demes.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "readers/tables/missing_values.hpp"

namespace assortsim::io {

NodesByDeme read_demes(const NodeList& nodes, const std::array<std::vector<const NodeRow*>, 2>& rows,
                       const InputOptions& options, Notes& notes) {
  std::map<std::string, u32> numbers;
  for (const auto& side : rows) {
    for (const NodeRow* row : side) {
      if (is_missing(row->deme) || is_listed_code(row->deme, options.missing_values))
        refuse("{}, line {}: this node has no deme in the column {}. Fill that in", nodes.file, row->line,
               excerpt(options.deme_column));
      numbers.try_emplace(row->deme);
    }
  }
  if (numbers.size() > kMostDemes)
    refuse("{} names {} demes, and the limit is {}. Check --deme-column", nodes.file, numbers.size(),
           kMostDemes);
  std::vector<std::string> names;
  std::map<std::string, std::string> by_spelling;
  for (const auto& [name, number] : numbers) {
    names.push_back(name);
    std::string plain = simplified_name(name);
    for (size_t space = 0; (space = plain.find("\u00a0")) != std::string::npos;) plain.erase(space, 2);
    if (const auto [other, is_new] = by_spelling.try_emplace(plain, name); !is_new && !parse_number(name))
      notes.push_back(
          fmt::format("{}: {} and {} count as two demes", nodes.file, excerpt(other->second), excerpt(name)));
  }
  const auto value_of = [](const std::string& name) { return parse_number(name).value_or(kUndefined); };
  if (std::ranges::none_of(names, [&](const std::string& name) { return std::isnan(value_of(name)); }))
    std::ranges::stable_sort(names, {}, value_of);
  for (u32 deme = 0; deme < names.size(); ++deme) numbers[names[deme]] = deme;

  NodesByDeme found;
  NamedDemes::Sizes sizes;
  for (const size_t side : {0, 1}) {
    std::vector<u32> demes;
    sizes[side].resize(names.size());
    for (const NodeRow* row : rows[side]) ++sizes[side][demes.emplace_back(numbers[row->deme])];
    found.order[side].resize(demes.size());
    std::iota(found.order[side].begin(), found.order[side].end(), 0);
    std::ranges::stable_sort(found.order[side], {}, [&](u32 node) { return demes[node]; });
  }
  notes.push_back(
      fmt::format("demes: {}, from {} to {}", names.size(), excerpt(names.front()), excerpt(names.back())));
  found.demes = std::make_shared<NamedDemes>(std::move(names), std::move(sizes));
  return found;
}

}  // namespace assortsim::io
