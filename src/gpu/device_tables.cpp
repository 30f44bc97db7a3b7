#include "gpu/device_tables.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <stdexcept>

#include "gpu/footprint.hpp"

namespace assortsim::gpu {

static_assert(sizeof(stages::PointSetup) % 8 == 0 && sizeof(Variant) % 8 == 0,
              "the tables after them hold 8-byte items");

size_t DeviceTables::most_bytes(const Experiment& experiment, u32 members) {
  const NetworkSpec& network = experiment.network;
  const size_t items =
      network.degree_probabilities.size() +
      (network.fixed ? size_t{network.links} * (network.has_encounter_rates() ? 2 : 1) + network.nodes()
                     : 0) +
      (experiment.observation ? 3 * size_t{network.nodes()} : 0);  // scores, dates and recorded values
  return (experiment.points ? members : 1) *
             (sizeof(stages::PointSetup) + experiment.variants.size() * sizeof(Variant) + 8 * items) +
         (experiment.founder_table ? 8 * size_t{network.nodes()} : 0) +
         (network.demes.named ? 4 * network.demes.named->tables.size() : 0) +
         (experiment.rule_table ? 8 * experiment.rule_table->bordered().size() : 0);
}

DeviceTables::DeviceTables(const BatchGroup& group, const Experiment& experiment, const std::byte* address)
    : pairings_(group.room().variants.size()) {
  const std::vector<Assignment>& batches = group.assignments();
  const auto count = experiment.points ? group.members() : static_cast<u32>(batches.size());
  const size_t variant_bytes = experiment.variants.size() * sizeof(Variant);
  variants_offset_ = count * sizeof(stages::PointSetup);
  bytes_.resize(variants_offset_ + count * variant_bytes);

  std::map<const void*, size_t> shared_offsets;
  const auto place = [&]<class T>(const std::vector<T>& table, bool shared) -> const T* {
    if (table.empty()) return nullptr;
    const size_t offset =
        shared ? shared_offsets.try_emplace(table.data(), bytes_.size()).first->second : bytes_.size();
    const auto* first = reinterpret_cast<const std::byte*>(table.data());
    if (offset == bytes_.size()) bytes_.insert(bytes_.end(), first, first + table.size() * sizeof(T));
    return reinterpret_cast<const T*>(address + offset);
  };
  const u32 most_filter_words = device_setup<u32>(experiment).filter_words;
  PointCursor points(experiment);
  for (u32 member = 0; member < count; ++member) {
    const Experiment& own = *batches[experiment.points ? 0 : member].batch.experiment;
    const Experiment& one = experiment.points       ? points.at(batches[0].batch.realization(member))
                            : experiment.is_burn_in ? *own.burn_in
                                                    : own;
    stages::PointSetup setting = stages::make_point_setup(one);
    fit_to_device(setting);
    setting.filter_words = std::min(setting.filter_words, most_filter_words);
    stages::set_tables(setting, one, stages::degree_thresholds(one.network), place);
    std::memcpy(&bytes_[member * sizeof setting], &setting, sizeof setting);
    std::memcpy(&bytes_[variants_offset_ + member * variant_bytes], one.variants.data(), variant_bytes);
    for (size_t variant = 0; variant < pairings_.size(); ++variant)
      pairings_[variant].add(setting.links, one.variants[variant].steepest());
  }
  if (bytes_.size() > batches.size() * most_bytes(experiment, count))
    throw std::logic_error("a point is larger than the room for it");
}

PairingsNeeded DeviceTables::pairings_of(u32 first_variant, u32 count) const {
  PairingsNeeded all;
  for (const PairingsNeeded& one : std::span(pairings_).subspan(first_variant, count)) all.add(one);
  return all;
}

}  // namespace assortsim::gpu
