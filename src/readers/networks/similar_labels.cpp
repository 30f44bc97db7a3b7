#include "readers/networks/similar_labels.hpp"

#include <algorithm>

#include "readers/tables/spelling.hpp"

namespace assortsim::io {
namespace {

bool has_other_spellings(const Labels& labels) {
  for (u32 number = 0; number < labels.size(); ++number) {
    if (standard_spelling(labels[number])) return true;
  }
  return false;
}

/// Keeps the first spelling of each label.
class FirstSpellings {
 public:
  const std::string& of(std::string_view label) {
    const u32 number = standard_.add(standard_spelling(label).value_or(std::string(label)));
    if (number == first_.size()) first_.emplace_back(label);
    return first_[number];
  }

 private:
  Labels standard_;
  std::vector<std::string> first_;
};

}  // namespace

ListedIds::ListedIds(const NodeList& nodes) {
  for (const NodeRow& row : nodes.rows) {
    const u32 id = ids_.add(row.id);
    const auto standard = standard_spelling(row.id);
    if (standard && standard_.add(*standard) == id_of_standard_.size()) id_of_standard_.push_back(id);
  }
}

std::optional<std::string_view> ListedIds::find(std::string_view label) const {
  if (const u32 id = ids_.find(label); id != kNone) return ids_[id];
  const std::string standard = standard_spelling(label).value_or(std::string(label));
  if (const u32 id = ids_.find(standard); id != kNone) return ids_[id];
  const u32 other = standard_.find(standard);
  return other == kNone ? std::nullopt : std::optional(ids_[id_of_standard_[other]]);
}

void unify_spellings(const Source& source, RawNetwork& raw, const ListedIds* listed, bool one_id_space,
                     Notes& notes) {
  if (raw.has_node_attributes && listed == nullptr) return;  // the file declares its nodes itself
  if (raw.nodes && listed != nullptr) {
    for (NodeRow& row : raw.nodes->rows) row.id = std::string(listed->find(row.id).value_or(row.id));
  }
  const bool varied = has_other_spellings(raw.labels[0]) || has_other_spellings(raw.labels[1]);
  if (!varied && (listed == nullptr || !listed->has_other_spellings())) return;

  FirstSpellings spellings;
  std::string example;
  for (size_t end = 0; end < 2; ++end) {
    if (!one_id_space) spellings = {};
    Labels unified;
    std::vector<u32> numbers;
    for (u32 number = 0; number < raw.labels[end].size(); ++number) {
      const std::string_view label = raw.labels[end][number];
      const auto in_table = listed != nullptr ? listed->find(label) : std::nullopt;
      const std::string_view spelling = in_table ? *in_table : spellings.of(label);
      if (spelling != label && example.empty()) example = excerpt(spelling) + " and " + excerpt(label);
      numbers.push_back(unified.add(spelling));
    }
    raw.labels[end] = std::move(unified);
    for (RawLink& link : raw.links) link.ends[end] = numbers[link.ends[end]];
  }
  if (example.empty()) return;
  notes.push_back(
      fmt::format("{}: labels such as {} look alike because a program rewrote one, and count as one node",
                  source.name, example));
}

void note_similar_labels(const Source& source, const Labels& labels, Notes& notes) {
  Labels seen;
  std::vector<u32> first_of;
  for (u32 node = 0; node < labels.size(); ++node) {
    if (parse_whole(labels[node])) continue;
    const std::string plain = folded(labels[node]);
    const u32 number = seen.add(plain);
    if (number == first_of.size()) first_of.push_back(node);
    const u32 as_number = parse_whole(plain) ? labels.find(plain) : kNone;
    const u32 twin = as_number != kNone ? as_number : first_of[number];
    if (twin == node) continue;
    notes.push_back(fmt::format("{}: labels such as {} and {} look alike and count as different nodes",
                                source.name, excerpt(labels[twin]), excerpt(labels[node])));
    return;
  }
}

std::string not_listed(std::string_view label, const NodeList& nodes) {
  const std::string plain = folded(label);
  const NodeRow* nearest = nullptr;
  size_t least = ~size_t{0};
  for (const NodeRow& row : nodes.rows) {
    const std::string id = folded(row.id);
    const bool padded = parse_whole(id) && parse_whole(id) == parse_whole(plain);  // 007 and 7
    const size_t distance = id == plain ? 0 : padded ? 1 : 2 + edit_distance(id, plain);
    if (distance < least) nearest = &row;
    least = std::min(least, distance);
    if (least == 0) break;
  }
  const std::string hint = nearest == nullptr ? ""
                           : least == 0
                               ? fmt::format("; it and {} look alike, but differ", excerpt(nearest->id))
                               : fmt::format("; the nearest there is {}", excerpt(nearest->id));
  return fmt::format("node {} is not in {}{}. Add it there, or check its spelling and --id-column",
                     excerpt(label), nodes.file, hint);
}

}  // namespace assortsim::io
