#include <algorithm>
#include <map>

#include "readers/couples/records.hpp"

namespace assortsim::io {
namespace {

constexpr u32 kFewestCouples = 3;

void check_sources(const FitOptions& options) {
  const InputOptions& input = options.input;
  if (options.couples.empty() == input.nodes.empty())
    refuse("give either --couples, with a row for each couple, or --nodes, with a row for each individual");
  if (!options.trait_columns.empty() && options.couples.empty())
    refuse("--trait-columns is for --couples. With --nodes, name the trait with --attractiveness-column");
  if (!options.trait_columns.empty() && options.trait_columns.size() != 2)
    refuse("--trait-columns needs two columns, not {}", options.trait_columns.size());
  if (!input.link_columns.empty() && input.link_columns.size() != 2)
    refuse("--link-columns needs two columns, not {}", input.link_columns.size());
  if (options.couples.empty()) return;
  if (options.pairs_only || !input.attractiveness_column.empty() ||
      (input.links.empty() && !(input.side_column + input.id_column).empty()))
    refuse(
        "--attractiveness-column, --side-column, --id-column and --pairs-only are for --nodes. With "
        "--couples, give --trait-columns");
  if (!input.links.empty() && !options.group_column.empty())
    refuse(
        "--couples does not say which nodes of --links are in which group. Give a row for each individual "
        "with --nodes");
}

std::vector<FieldGroup> sorted_into_groups(const FieldRecords& records) {
  std::vector<FieldGroup> groups;
  std::map<std::string, size_t> places;
  const auto group_named = [&](const std::string& name) -> FieldGroup& {
    const size_t place = places.try_emplace(name, groups.size()).first->second;
    return place < groups.size() ? groups[place] : groups.emplace_back(FieldGroup{name, {}});
  };
  for (const CoupleRecord& couple : records.couples) {
    FieldGroup& group = group_named(couple.group);
    ++group.couples;
    for (size_t side = 0; side < 2; ++side) group.traits[side].push_back(couple.partners[side].trait);
  }
  for (const SingleRecord& single : records.unmated)
    group_named(single.group).traits[single.side].push_back(single.individual.trait);
  return groups;
}

/// Ranks say nothing where nobody had a rival.
void drop_groups_without_choice(const FieldRecords& records, FieldData& data, Notes& notes) {
  const size_t dropped = std::erase_if(data.groups, [](const FieldGroup& group) {
    const auto& [a, b] = group.traits;
    return a.empty() || b.empty() || a.size() + b.size() == 2;
  });
  if (dropped > 0)
    notes.push_back(
        fmt::format("{}: groups of one couple or of one sex left out: {}", records.file, dropped));
}

void refuse_without_information(const FieldRecords& records, const FieldData& data) {
  if (data.couples() < kFewestCouples) {
    refuse(
        "{} has {} whole couples{}, and a fit needs at least {}. Check the columns: partners share one name "
        "in --pair-column, and "
        "one group",
        records.file, data.couples(),
        records.couples.size() > data.couples() ? " in groups of more than one" : "", kFewestCouples);
  }
  for (size_t side = 0; side < 2; ++side) {
    const auto varies = [&](const FieldGroup& group) {
      return std::ranges::min(group.traits[side]) < std::ranges::max(group.traits[side]);
    };
    if (std::ranges::none_of(data.groups, varies))
      refuse("{}: the trait does not vary for {}, so there are no ranks to compare. Choose another trait",
             records.file, excerpt(data.side_names[side]));
  }
}

}  // namespace

double TraitCells::read(std::string_view cell, size_t line) {
  if (is_missing(cell) || cell == "." || cell == "na") return kUndefined;
  const auto value = parse_cell_number(cell);
  if (!value)
    source_.refuse_line(line, "the trait {} is not a number. Write a plain number, or leave the cell empty",
                        excerpt(cell));
  for (size_t mark = 0; mark < 2; ++mark)
    marks_seen_[mark] = marks_seen_[mark] || cell.find(".,"[mark]) != std::string_view::npos;
  if (marks_seen_[0] && marks_seen_[1])
    source_.refuse_line(
        line, "{} has another decimal mark than earlier values. Use one, and no thousands separator",
        excerpt(cell));
  return *value + 0.0;
}

u32 FieldData::couples() const {
  u32 count = 0;
  for (const FieldGroup& group : groups) count += group.couples;
  return count;
}

FieldData load_field_data(const FitOptions& options, Notes& notes) {
  check_sources(options);
  const InputOptions& input = options.input;
  const bool by_individual = options.couples.empty();
  const bool own_option = !input.links.empty() || !input.nodes_part.empty();
  PartChoice part(own_option ? input.nodes_part : input.part, own_option ? "--nodes-part" : "--part",
                  {"couples", "pairs", "nodes", "individuals"});
  const Source table = load_source(by_individual ? input.nodes : options.couples, part, notes);
  part.refuse_if_unmet(table.name);
  const FieldRecords records =
      by_individual ? read_individuals(table, options, notes) : read_couple_table(table, options, notes);

  FieldData data{records.is_census, records.side_names, sorted_into_groups(records), records.cautions};
  if (records.couples_left_out > 0) {
    notes.push_back(
        fmt::format("{}: {} couples lack a partner, a sex, a trait or a group. They are left out, and do not "
                    "count as unmated",
                    table.name, records.couples_left_out));
  }
  if (records.is_census && 10 * records.couples_left_out > records.couples.size())
    data.cautions.push_back(fmt::format(
        "{} incomplete couples are left out, which raises the share of the unmated and so lowers k.",
        records.couples_left_out));
  drop_groups_without_choice(records, data, notes);
  refuse_without_information(records, data);
  if (!input.links.empty()) attach_network(records, by_individual ? &table : nullptr, options, data, notes);
  return data;
}

}  // namespace assortsim::io
