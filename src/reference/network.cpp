#include "reference/network.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "reference/demes.hpp"

namespace assortsim::reference {
namespace {

/// A flat hash set, since std::unordered_set would take as long as the pairing.
class LinkSet {
 public:
  explicit LinkSet(size_t most) : slots_(std::bit_ceil(2 * most + 2), kEmpty) {}

  bool contains(SavedLink link) const { return slots_[slot_of(key(link))] != kEmpty; }
  /// Whether the link is new.
  bool insert(SavedLink link) {
    u64& slot = slots_[slot_of(key(link))];
    const bool fresh = slot == kEmpty;
    slot = key(link);
    return fresh;
  }

 private:
  static constexpr u64 kEmpty = ~u64{0};
  static u64 key(SavedLink link) { return u64{link.node_a} << 32 | link.node_b; }
  size_t slot_of(u64 key) const {
    size_t slot = key * 0xd6e8feb86659fd93ULL >> (std::countl_zero(slots_.size()) + 1);
    while (slots_[slot] != kEmpty && slots_[slot] != key) slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  std::vector<u64> slots_;
};

/// As in the paper: pick a node on each side and link them unless they are linked, until there are enough.
std::vector<SavedLink> uniform_links(const NetworkSpec& spec, Random& random) {
  std::vector<SavedLink> links;
  links.reserve(spec.links);
  LinkSet present(spec.links);
  while (links.size() < spec.links) {
    const SavedLink link{random.below(spec.nodes_a), random.below(spec.nodes_b)};
    if (present.insert(link)) links.push_back(link);
  }
  return links;
}

std::vector<SavedLink> links_in_demes(const NetworkSpec& spec, Random& random) {
  const Places places(spec);
  std::vector<SavedLink> links;
  LinkSet present(spec.links);
  while (links.size() < spec.links) {
    const u32 a = random.below(spec.nodes_a);
    const std::vector<u32>& met =
        places.members(1, places.perhaps_elsewhere(places.of(a), spec.demes.mixing, random));
    const SavedLink link{a, met[random.below(met.size())] - spec.nodes_a};
    if (present.insert(link)) links.push_back(link);
  }
  return links;
}

std::vector<SavedLink> joined_stubs(const NetworkSpec& spec, Random& random) {
  std::discrete_distribution<u32> degree(spec.degree_probabilities.begin(), spec.degree_probabilities.end());
  std::vector<u32> stubs_a;
  do {
    stubs_a.clear();
    for (u32 node = 0; node < spec.nodes_a; ++node)
      stubs_a.insert(stubs_a.end(), degree(random.engine()), node);
  } while (stubs_a.size() > spec.links);
  std::vector<u32> stubs_b = stubs_a;
  std::shuffle(stubs_b.begin(), stubs_b.end(), random.engine());
  std::vector<SavedLink> links;
  for (size_t i = 0; i < stubs_a.size(); ++i) links.push_back({stubs_a[i], spec.nodes_b - 1 - stubs_b[i]});
  return links;
}

/// Each round takes the links two by two in a new random order, and trades their B ends where that
/// removes a repeat and gives no link that existed when the round began.
std::vector<SavedLink> without_repeats(std::vector<SavedLink> links, Random& random) {
  for (u32 round = 0;; ++round) {
    std::shuffle(links.begin(), links.end(), random.engine());
    LinkSet present(links.size());
    std::vector<SavedLink> distinct;
    std::vector<bool> repeat;
    for (const SavedLink link : links) {
      repeat.push_back(!present.insert(link));
      if (!repeat.back()) distinct.push_back(link);
    }
    if (distinct.size() == links.size() || round == kRewiringRounds) return distinct;
    std::vector<u32> order(links.size());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random.engine());
    for (size_t i = 0; i + 1 < order.size(); i += 2) {
      SavedLink& x = links[order[i]];
      SavedLink& y = links[order[i + 1]];
      if ((repeat[order[i]] || repeat[order[i + 1]]) && !present.contains({x.node_a, y.node_b}) &&
          !present.contains({y.node_a, x.node_b})) {
        std::swap(x.node_b, y.node_b);
      }
    }
  }
}

std::vector<SavedLink> complement(const NetworkSpec& spec, const std::vector<SavedLink>& absent) {
  LinkSet skipped(absent.size());
  for (const SavedLink link : absent) skipped.insert(link);
  std::vector<SavedLink> links;
  for (u32 a = 0; a < spec.nodes_a; ++a) {
    for (u32 b = 0; b < spec.nodes_b; ++b) {
      if (!skipped.contains({a, b})) links.push_back({a, b});
    }
  }
  return links;
}

std::vector<SavedLink> draw_links(const NetworkSpec& spec, Random& random) {
  switch (spec.kind) {
    case NetworkSpec::Kind::fixed: return spec.fixed->links;
    case NetworkSpec::Kind::uniform: return uniform_links(spec, random);
    case NetworkSpec::Kind::in_demes: return links_in_demes(spec, random);
    case NetworkSpec::Kind::given_degrees: break;
  }
  std::vector<SavedLink> links = without_repeats(joined_stubs(spec, random), random);
  return spec.complement ? complement(spec, links) : links;
}

}  // namespace

Network::Network(u32 nodes_a, u32 nodes_b, std::vector<SavedLink> links)
    : nodes_a_(nodes_a),
      links_(std::move(links)),
      first_link_(nodes_a + nodes_b + 1),
      incident_(2 * links_.size()) {
  for (u32 link = 0; link < links_.size(); ++link) {
    ++first_link_[end_a(link)];
    ++first_link_[end_b(link)];
  }
  std::partial_sum(first_link_.begin(), first_link_.end(), first_link_.begin());
  for (u32 link = 0; link < links_.size(); ++link) {
    incident_[--first_link_[end_a(link)]] = link;
    incident_[--first_link_[end_b(link)]] = link;
  }
}

Network draw_network(const NetworkSpec& spec, Random& random) {
  return {spec.nodes_a, spec.nodes_b, draw_links(spec, random)};
}

Network draw_network_by_odds(const NetworkSpec& spec, std::span<const double> odds, Random& random) {
  std::discrete_distribution<u32> end_a(odds.begin(), odds.begin() + spec.nodes_a);
  std::discrete_distribution<u32> end_b(odds.begin() + spec.nodes_a, odds.end());
  std::vector<SavedLink> links;
  LinkSet present(spec.links);
  // Where no link is missing, the order in which they were picked does not matter.
  if (spec.links == u64{spec.nodes_a} * spec.nodes_b) links = complement(spec, {});
  while (links.size() < spec.links) {
    const SavedLink link{end_a(random.engine()), end_b(random.engine())};
    if (present.insert(link)) links.push_back(link);
  }
  return {spec.nodes_a, spec.nodes_b, std::move(links)};
}

}  // namespace assortsim::reference
