#include <algorithm>
#include <cmath>

#include "readers/couples/individuals.hpp"

namespace assortsim::io {
namespace {

/// Ranks say nothing where nobody had a rival.
void drop_groups_without_choice(FieldRecords& records, Notes& notes) {
  Labels names;
  std::vector<std::array<u64, 2>> sizes;
  const auto size_of = [&](const std::string& group) -> std::array<u64, 2>& {
    const u32 number = names.add(group);
    return number < sizes.size() ? sizes[number] : sizes.emplace_back();
  };
  for (const CoupleRecord& couple : records.couples) {
    for (u64& size : size_of(couple.group)) size += couple.count;
  }
  for (const SingleRecord& single : records.unmated) ++size_of(single.group)[single.side];
  const auto has_no_choice = [](std::array<u64, 2> size) {
    return size[0] == 0 || size[1] == 0 || size[0] + size[1] == 2;
  };
  const auto dropped = static_cast<u64>(std::ranges::count_if(sizes, has_no_choice));
  if (dropped == 0) return;
  std::erase_if(records.couples,
                [&](const CoupleRecord& couple) { return has_no_choice(size_of(couple.group)); });
  std::erase_if(records.unmated,
                [&](const SingleRecord& single) { return has_no_choice(size_of(single.group)); });
  records.leave_out(dropped, "groups of one couple or of one sex left out", notes);
}

void refuse_without_information(const FieldRecords& records, bool has_dropped_couples) {
  if (records.couple_count() < kFewestCouples) {
    refuse(
        "{} has {} whole couples{}, and a fit needs at least {}. Check the columns: partners share one name "
        "in --pair-column, and one group. A column of the partner's id is --mate-column",
        records.file, records.couple_count(), has_dropped_couples ? " in groups of more than one" : "",
        kFewestCouples);
  }
  for (size_t side = 0; side < 2; ++side) {
    Labels names;
    std::vector<double> first_traits;
    const auto differs = [&](const std::string& group, double trait) {
      const u32 number = names.add(group);
      if (number == first_traits.size()) first_traits.push_back(trait);
      return first_traits[number] != trait;
    };
    const bool varies = std::ranges::any_of(records.couples,
                                            [&](const CoupleRecord& one) {
                                              return differs(one.group, one.partners[side].trait);
                                            }) ||
                        std::ranges::any_of(records.unmated, [&](const SingleRecord& one) {
                          return one.side == side && differs(one.group, one.individual.trait);
                        });
    if (!varies)
      refuse("{}: the trait does not vary for {}, so there are no ranks to compare. Choose another trait",
             records.file, excerpt(records.side_names[side]));
  }
}

std::vector<FieldGroup> sorted_into_groups(const FieldRecords& records) {
  if (records.couple_count() > kMostFittedCouples) {
    refuse("{} has {} couples, and a fit takes at most {}. Fit some of them, as with --sample 2000",
           records.file, records.couple_count(), kMostFittedCouples);
  }
  std::vector<FieldGroup> groups;
  Labels names;
  const auto group_named = [&](const std::string& name) -> FieldGroup& {
    const u32 place = names.add(name);
    return place < groups.size() ? groups[place] : groups.emplace_back(FieldGroup{name, {}});
  };
  for (const CoupleRecord& couple : records.couples) {
    FieldGroup& group = group_named(couple.group);
    group.couples += static_cast<u32>(couple.count);
    group.order.resize(group.couples, couple.order);
    for (size_t side = 0; side < 2; ++side)
      group.traits[side].resize(group.couples, couple.partners[side].trait);
  }
  for (const SingleRecord& single : records.unmated)
    group_named(single.group).traits[single.side].push_back(single.individual.trait);
  return groups;
}

/// Beside --links, --count-column is that file's, unless only the couples have a column of that name.
bool counts_the_couples(const CoupleOptions& options, const Source& table) {
  const InputOptions& input = options.input;
  if (input.links.empty() || input.count_column.empty()) return input.links.empty();
  const auto mentions_it = [&](const Source& source) {
    constexpr size_t kBytesOfHeader = 4096;
    const std::string_view top = std::string_view(source.text).substr(0, kBytesOfHeader);
    for (const std::string_view line : split(top, '\n')) {
      for (const char separator : {',', ';', '\t', '|', ' '}) {
        for (const std::string_view cell : split(line, separator)) {
          std::string name(trim(cell));
          std::erase(name, '"');
          if (simplified_name(name) == simplified_name(input.count_column)) return true;
        }
      }
    }
    return false;
  };
  PartChoice part = PartChoice::of_links(input.part);
  Notes said_again_later;
  return !options.couples.empty() && !parse_whole(input.count_column) && mentions_it(table) &&
         !mentions_it(load_source(input.links, part, said_again_later));
}

/// With `whole` false, the groups are left empty unless a network has to be checked against them.
FieldData load(const CoupleOptions& options, u64 seed, bool whole, Notes& notes) {
  check_sources(options);
  const InputOptions& input = options.input;
  const bool by_individual = options.couples.empty();
  const bool own_option = !input.links.empty() || !input.nodes_part.empty();
  PartChoice part(own_option ? input.nodes_part : input.part, own_option ? "--nodes-part" : "--part",
                  {"couples", "pairs", "nodes", "individuals"});
  const Source table = load_source(by_individual ? input.nodes : options.couples, part, notes);
  part.refuse_if_unmet(table.name);
  CoupleOptions for_table = options;
  CoupleOptions for_links = options;
  (counts_the_couples(options, table) ? for_links : for_table).input.count_column.clear();
  FieldRecords records = read_field_records(table, for_table, notes);
  for (const std::string& warning : table.warnings) {
    std::erase(notes, warning);
    records.cautions.push_back(warning + ".");
  }

  if (options.sample && records.is_census && !input.links.empty())
    refuse(
        "a sample of a census would break up its network. Leave out --sample or --links, or add "
        "--pairs-only");
  if (options.sample) take_sample(records, *options.sample, seed, notes);
  const size_t before = records.couples.size();
  drop_groups_without_choice(records, notes);
  refuse_without_information(records, records.couples.size() < before);
  FieldData data{records.is_census, records.side_names, {},
                 records.cautions,  summarize(records), records.trait_name};
  if (whole || !input.links.empty()) data.groups = sorted_into_groups(records);
  if (!input.links.empty()) attach_network(records, by_individual ? &table : nullptr, for_links, data, notes);
  for (const FieldGroup& group : data.groups) {
    if (group.network) data.summary.links = data.summary.links.value_or(0) + group.network->links;
  }
  data.summary.notes = notes;
  data.summary.warnings = data.cautions;
  return data;
}

}  // namespace

u32 FieldData::couples() const {
  u32 count = 0;
  for (const FieldGroup& group : groups) count += group.couples;
  return count;
}

std::vector<double> FieldGroup::known_dates() const {
  std::vector<double> dates = order;
  std::erase_if(dates, [](double date) { return std::isnan(date); });
  return dates;
}

bool FieldData::has_dates() const {
  return std::ranges::any_of(groups, [](const FieldGroup& group) {
    const std::vector<double> dates = group.known_dates();
    return std::ranges::adjacent_find(dates, std::not_equal_to()) != dates.end();
  });
}

FieldRecords read_field_records(const Source& table, const CoupleOptions& options, Notes& notes) {
  const auto read = options.couples.empty()                           ? read_individual_table
                    : options.couples_format == CouplesFormat::counts ? read_count_matrix
                                                                      : read_couple_table;
  return settle(read(table, options, notes), options, notes);
}

FieldData load_field_data(const CoupleOptions& options, u64 seed, Notes& notes) {
  return load(options, seed, true, notes);
}

CoupleInspection inspect_field_data(const CoupleOptions& options, u64 seed) {
  Notes notes;
  return load(options, seed, false, notes).summary;
}

}  // namespace assortsim::io
