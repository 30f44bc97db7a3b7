// Who met whom, beside the couples.
#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "readers/couples/records.hpp"
#include "readers/networks/user_network.hpp"
#include "readers/tables/spelling.hpp"

namespace assortsim::io {
namespace {

u32 node_of(const UserNetwork& user, size_t side, const std::string& id) {
  const u32 node = user.labels[side].find(id);
  return node != kNone ? node : user.labels[side].find(standard_spelling(id).value_or(id + ".0"));
}

/// With other numbers for its ends, and with its encounter rate.
void copy_link(const FixedNetwork& from, size_t link, SavedLink ends, FixedNetwork& to) {
  to.links.push_back(ends);
  if (!from.encounter_rates.empty()) to.encounter_rates.push_back(from.encounter_rates[link]);
}

void swap_sides(UserNetwork& user) {
  std::swap(user.labels[0], user.labels[1]);
  const FixedNetwork before = std::exchange(user.network, {});
  std::vector<u32> order(before.links.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(
      order, {}, [&](u32 link) { return std::pair(before.links[link].node_b, before.links[link].node_a); });
  for (const u32 link : order)
    copy_link(before, link, {before.links[link].node_b, before.links[link].node_a}, user.network);
}

Source table_of_sides(const FieldRecords& records) {
  Source table{records.file, "id,side,attractiveness\n", ""};
  for (const SingleRecord& single : records.everyone) {
    table.text += '"';
    for (const char c : single.individual.id) table.text.append(c == '"' ? 2 : 1, c);
    table.text += fmt::format("\",{},0\n", single.side);
  }
  return table;
}

/// The table gives the sides if it has every node. One of the mated alone does not, and then the links have
/// to.
UserNetwork read_known_network(const FieldRecords& records, const Source* nodes, const CoupleOptions& options,
                               Notes& notes) {
  InputOptions input = options.input;
  input.rescale = Rescale::rank;
  input.missing = Missing::draw;
  PartChoice part = PartChoice::of_links(input.part);
  const Source links = load_source(input.links, part, notes);
  // The reader of networks knows neither levels nor repeated rows, so it is given the individuals as they
  // were read.
  std::optional<Source> settled;
  if (nodes != nullptr &&
      (!options.levels.empty() || records.has_repeated_rows || !options.mate_column.empty())) {
    nodes = &settled.emplace(table_of_sides(records));
    input.id_column = input.side_column = input.attractiveness_column = "";
  }
  if (nodes != nullptr) {
    try {
      Notes said;
      PartChoice own_part = part;
      UserNetwork user = read_user_network(links, nodes, input, own_part, said);
      std::ranges::copy_if(said, std::back_inserter(notes),
                           [&](const std::string& note) { return note.starts_with(links.name); });
      return user;
    } catch (const InputError&) {
      if (records.is_census || !options.group_column.empty()) throw;
    }
    input.nodes.clear();
    input.id_column = input.side_column = input.attractiveness_column = "";
    notes.push_back(fmt::format("{} does not give the side of every node, so the sides are taken from {}",
                                nodes->name, links.name));
  }
  input.rescale = Rescale::none;
  UserNetwork user = read_user_network(links, nullptr, input, part, notes);
  const auto found_as = [&](size_t side) {
    return std::ranges::count_if(records.couples, [&](const CoupleRecord& couple) {
      return node_of(user, side, couple.partners[0].id) != kNone &&
             node_of(user, 1 - side, couple.partners[1].id) != kNone;
    });
  };
  if (nodes != nullptr && found_as(1) > found_as(0)) swap_sides(user);
  return user;
}

void refuse_couples_that_never_met(const FieldRecords& records, const UserNetwork& user) {
  for (const CoupleRecord& couple : records.couples) {
    const auto& partners = couple.partners;
    const std::pair link(node_of(user, 0, partners[0].id), node_of(user, 1, partners[1].id));
    if (std::ranges::binary_search(user.network.links, link, {},
                                   [](SavedLink each) { return std::pair(each.node_a, each.node_b); }))
      continue;
    refuse(
        "{}, line {}: {} and {} are a couple, and have no link in --links. Add it, since partners have met",
        records.file, partners[0].line, excerpt(partners[0].id), excerpt(partners[1].id));
  }
}

/// Numbers the nodes within their groups, in the order in which they are placed.
class GroupPlaces {
 public:
  GroupPlaces(const UserNetwork& user, const FieldData& data, std::string_view file)
      : user_(user), file_(file), sizes_(data.groups.size()) {
    for (size_t group = 0; group < data.groups.size(); ++group)
      groups_[data.groups[group].name] = static_cast<u32>(group);
    for (size_t side = 0; side < 2; ++side) places_[side].resize(user.labels[side].size());
  }

  void place(const Individual& individual, size_t side, const std::string& group) {
    const auto found = groups_.find(group);
    if (found == groups_.end()) return;
    Place& own = places_[side].at(node_of(user_, side, individual.id));
    if (own.group != kNone)
      refuse("{}, line {}: {} has a second row. With --links, keep one for each individual", file_,
             individual.line, excerpt(individual.id));
    own = {found->second, sizes_[found->second][side]++};
  }

  /// Returns how many links lead out of the groups.
  size_t give_networks(FieldData& data) const {
    std::vector<FixedNetwork> networks(data.groups.size());
    size_t dropped = 0;
    for (size_t link = 0; link < user_.network.links.size(); ++link) {
      const Place a = places_[0][user_.network.links[link].node_a];
      const Place b = places_[1][user_.network.links[link].node_b];
      const bool within = a.group != kNone && a.group == b.group;
      if (within) copy_link(user_.network, link, {a.number, b.number}, networks[a.group]);
      dropped += static_cast<size_t>(!within);
    }
    for (size_t group = 0; group < networks.size(); ++group)
      data.groups[group].network =
          NetworkSpec::of_fixed(sizes_[group][0], sizes_[group][1], std::move(networks[group]));
    return dropped;
  }

 private:
  struct Place {
    u32 group = kNone;
    u32 number = 0;
  };

  const UserNetwork& user_;
  std::string_view file_;
  std::map<std::string, u32> groups_;
  std::array<std::vector<Place>, 2> places_;
  std::vector<std::array<u32, 2>> sizes_;
};

void note_unmated_neighbours(FieldData& data) {
  size_t links = 0;
  for (const FieldGroup& group : data.groups) {
    for (const SavedLink link : group.network.value().fixed->links)
      links += static_cast<size_t>(std::min(link.node_a, link.node_b) >= group.couples);
  }
  if (links > 0)
    data.cautions.push_back(
        fmt::format("{} links join two unmated individuals. In the model they would have paired, so pairing "
                    "may not have run to its end.",
                    links));
}

}  // namespace

void attach_network(const FieldRecords& records, const Source* nodes, const CoupleOptions& options,
                    FieldData& data, Notes& notes) {
  UserNetwork user = read_known_network(records, nodes, options, notes);
  user.network.attractiveness.clear();
  if (nodes != nullptr) refuse_couples_that_never_met(records, user);
  if (!records.is_census && options.group_column.empty()) {
    const NetworkSpec& whole = data.groups[0].network.emplace(
        NetworkSpec::of_fixed(user.labels[0].size(), user.labels[1].size(), std::move(user.network)));
    if (data.couples() > std::min(whole.most_pairs(), whole.links))
      refuse(
          "{} has {} couples, more than the network of --links can have. Check that the two belong together",
          records.file, data.couples());
    return;
  }
  GroupPlaces places(user, data, records.file);
  // In a census, in the order of the groups' traits.
  for (const CoupleRecord& couple : records.is_census ? records.couples : std::vector<CoupleRecord>()) {
    for (size_t side = 0; side < 2; ++side) places.place(couple.partners[side], side, couple.group);
  }
  for (const SingleRecord& single : records.is_census ? records.unmated : records.everyone)
    places.place(single.individual, single.side, single.group);
  if (const size_t dropped = places.give_networks(data); dropped > 0)
    notes.push_back(
        fmt::format("links between groups, or of individuals who are left out, dropped: {}", dropped));
  if (records.is_census) note_unmated_neighbours(data);
}

}  // namespace assortsim::io
