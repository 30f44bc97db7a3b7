#include "gpu/footprint.hpp"

#include <algorithm>
#include <utility>

#include "gpu/device_tables.hpp"
#include "launch.hpp"

namespace assortsim::gpu {
namespace {

/// The largest n in [0, most] that `fits`.
template <class Fits>
u32 largest(u32 most, Fits fits) {
  return stages::partition_point(most, [&](u32 n) { return !fits(n + 1); });
}

}  // namespace

Shape choose_shape(const Experiment& experiment, const Multiprocessor& multiprocessor) {
  constexpr double kMostForSmallBlock = 4096;  // links and nodes
  const NetworkSpec& network = experiment.network;
  const u32 larger_side = std::max(network.nodes_a, network.nodes_b);
  if (!stages::fits_16_bits(network)) return Shape::wide_nodes;
  if (!holds_node_table(multiprocessor.room_for_each(1), larger_side)) return Shape::global_partners;
  // The usual point decides, as long as the largest would not keep a small block for very long.
  const double largest = static_cast<double>(network.links) + network.nodes();
  const double usual = experiment.points ? experiment.points->mean_size() : largest;
  const bool is_small = usual <= kMostForSmallBlock && largest <= 16 * kMostForSmallBlock &&
                        network.nodes() <= kMostForSmallBlock;
  return is_small ? Shape::small_block : Shape::shared_partners;
}

void fit_to_device(stages::PointSetup& setting) {
  if (setting.candidates <= 12 * kMostSharedWords)
    setting.filter_words = std::min(setting.filter_words, kMostSharedWords);
}

template <class Index>
stages::Setup<Index> device_setup(const Experiment& experiment) {
  auto setup = stages::make_setup<Index>(experiment);
  fit_to_device(setup);
  stages::make_room_for_bins(setup);
  return setup;
}
template stages::Setup<u16> device_setup(const Experiment&);
template stages::Setup<u32> device_setup(const Experiment&);

Geometry::Geometry(const Experiment& experiment, Shape shape, u32 resident_blocks, size_t batches)
    : experiment_(experiment), shape_(shape), resident_blocks_(resident_blocks), batches_(batches) {
  const auto make_room_for = [&](const auto& setup) {
    network_bytes_ = std::max(network_bytes_, setup.network_bytes);
    scratch_bytes_ = std::max(scratch_bytes_, setup.scratch_bytes);
  };
  for (const Experiment* phase = &experiment; phase != nullptr; phase = phase->burn_in.get())
    shape_ == Shape::wide_nodes ? make_room_for(device_setup<u32>(*phase))
                                : make_room_for(device_setup<u16>(*phase));
}

Footprint Geometry::footprint(u32 members, u32 blocks) const {
  const Experiment& experiment = experiment_;
  size_t next = 0;
  const auto place = [&](size_t bytes) {
    return std::exchange(next, next + divide_up<size_t>(bytes, 256) * 256);
  };
  const size_t rows = members * experiment.rows_per_realization();
  const size_t populations = experiment.has_lineages() ? members * experiment.variants.size() : blocks;
  Footprint at{};
  at.tables = place(
      batches_ * std::max(DeviceTables::most_bytes(experiment, members),
                          experiment.burn_in ? DeviceTables::most_bytes(*experiment.burn_in, members) : 0));
  at.networks = place((shares_one_network(experiment) ? 1 : members) * network_bytes_);
  at.scratch = place(blocks * scratch_bytes_);
  at.populations = place(populations * experiment.population_layout().doubles() * sizeof(double));
  for (size_t section = 0; section < kSections; ++section)
    at.sections[section] = place(rows * experiment.bytes_per_row(static_cast<Section>(section)));
  at.tally_digests = place(experiment.tally_words() > 0 ? rows * sizeof(u64) : 0);
  at.packed_size = place(sizeof(u64));
  at.tallies = place(batches_ * experiment.tally_words() * sizeof(u64));
  at.bytes = next;
  return at;
}

u32 Geometry::batch_size(size_t bytes) const {
  const size_t by_copy = std::max<size_t>(1, kMostResultBytes / experiment_.result_bytes_per_realization());
  return largest(static_cast<u32>(by_copy),
                 [&](u32 members) { return footprint(members, members).bytes <= bytes; });
}

u32 Geometry::variants_per_launch(u32 members, size_t bytes) const {
  const auto wanted =
      static_cast<u32>(std::min<size_t>({experiment_.variants.size(), resident_blocks_ / members, 65535}));
  return std::max(1U, largest(wanted, [&](u32 variants) {
                    return footprint(members, members * variants).bytes <= bytes;
                  }));
}

}  // namespace assortsim::gpu
