#include "gpu/batch_stream.hpp"

#include <cstring>

#include "engine/packed_words.hpp"
#include "gpu/runtime/cuda_check.hpp"
#include "launch.hpp"
#include "pack_tallies.hpp"

namespace assortsim::gpu {

void BatchStream::release_memory() {
  memory_.reset();
  memory_bytes_ = 0;
  loaded_ = 0;
}

void BatchStream::start(const BatchGroup& group, const Geometry& geometry, size_t bytes,
                        const Blocks& blocks) {
  const Experiment& experiment = group.room();
  const u32 variants = geometry.variants_per_launch(group.members(), bytes);
  const Footprint at = geometry.footprint(group.members(), group.members() * variants);
  // Where memory is short, the tallies come back as they are.
  const size_t words = group.assignments().size() * experiment.tally_words();
  const bool packs = words > 0 && at.bytes + packing_bytes(words) <= bytes;
  if (const size_t needed = at.bytes + (packs ? packing_bytes(words) : 0); needed > memory_bytes_) {
    release_memory();
    memory_ = allocate_on_device(needed);
    memory_bytes_ = needed;
  }
  const size_t result_bytes = at.bytes - at.results();
  if (result_bytes > pinned_bytes_) {
    pinned_.reset();
    pinned_bytes_ = 0;
    pinned_ = allocate_pinned(result_bytes);
    pinned_bytes_ = result_bytes;
  }
  check(cudaMemsetAsync(memory_.get() + at.results(), 0, result_bytes, stream_.get()), "clearing results");
  work_ = std::make_unique<Work>(
      Work{group, geometry.shape(), at, packs, blocks, variants, {1, variants, kLaunchSeconds}});
  queue_next_part();
}

void BatchStream::load_tables() {
  const Experiment& experiment = work_->phase();
  if (loaded_ == experiment.identity.number() &&
      !(experiment.points && work_->next_variant == 0 && work_->generation == experiment.first_generation))
    return;
  // The copy may read its source at any time until it is waited for, so the source is a member. Between two
  // parts everything has been waited for, which makes this the moment to replace it.
  std::byte* address = memory_.get() + work_->at.tables;
  const std::vector<std::byte>& tables = tables_.emplace(work_->group, experiment, address).bytes();
  check(cudaMemcpyAsync(address, tables.data(), tables.size(), cudaMemcpyHostToDevice, stream_.get()),
        "copying tables to it");
  loaded_ = experiment.identity.number();
  has_fixed_network_ = false;
}

double BatchStream::advance(WorkSource& source, LaunchTimes& times) {
  Work& work = *work_;
  float milliseconds = 0;
  check(cudaEventSynchronize(part_ended_.get()), "running kernels");
  check(cudaEventElapsedTime(&milliseconds, part_begun_.get(), part_ended_.get()), "timing kernels");
  const double seconds = milliseconds / 1000.0;
  for (const Assignment& one : work.group.assignments()) times.observe(one.batch, seconds);
  work.variants.observe(work.queued_variants, seconds);
  work.timing = {work.timing.seconds + seconds, std::max(work.timing.longest_launch, seconds)};

  double delivered = 0;
  if (work.is_finished()) {
    delivered = deliver(source);
  } else if (work.group.is_wanted()) {
    queue_next_part();
    return 0;
  } else {
    for (const Assignment& one : work.group.assignments()) source.give_back(one.ticket);
  }
  work_.reset();
  return delivered;
}

template <class Index, u32 kThreads>
void BatchStream::queue_kernels() {
  const Work& work = *work_;
  const Footprint& at = work.at;
  const Experiment& experiment = work.phase();
  const DeviceTables& tables = tables_.value();
  const bool fixed = shares_one_network(experiment);
  const auto point = [&]<class T>(T*& pointer, size_t offset, bool wanted = true) {
    pointer = wanted ? reinterpret_cast<T*>(memory_.get() + offset) : nullptr;
  };

  Launch<Index> launch{};
  launch.setup = device_setup<Index>(experiment);
  launch.keys = RoundKeys(experiment.seed);
  point(launch.point_setups, at.tables);
  point(launch.variants, at.tables + tables.variants_offset());
  launch.variants_of_setup = static_cast<u32>(experiment.variants.size());
  launch.point_stride = experiment.points ? 1 : 0;
  for (const Assignment& one : work.group.assignments()) {
    launch.batches[launch.batch_count++] = {launch.members, one.batch.first, one.batch.stride};
    launch.members += one.batch.count;
  }
  launch.blocks = work.blocks;
  launch.generation = work.generation;
  launch.first_variant = work.next_variant;
  launch.variant_count = work.queued_variants;
  launch.pairings = tables.pairings_of(launch.first_variant, launch.variant_count);
  point(launch.networks, at.networks);
  launch.network_stride = fixed ? 0 : launch.setup.network_bytes;
  point(launch.scratch, at.scratch);
  point(launch.populations, at.populations);

  const size_t words = launch.setup.tallies.words;
  const u32 slot = experiment.histogram_slot(work.generation - experiment.first_generation);
  point(launch.results.record, at.of(Section::records));
  point(launch.results.tallies, at.tallies + slot * words * sizeof(u64), slot != kNone && words > 0);
  point(launch.results.pairs, at.of(Section::pairs), experiment.save_pairs);
  point(launch.results.links, at.of(Section::links), experiment.save_networks);
  point(launch.results.attractiveness, at.of(Section::attractiveness), experiment.save_networks);
  point(launch.results.extras, at.of(Section::extras));
  point(launch.results.tally_digest, at.tally_digests);
  launch.extras_per_row = experiment.extras_per_row();
  launch.tally_stride = experiment.histogram_generations.size() * words;
  launch.tally_words = experiment.tally_words();
  launch.saved_pairs_per_row = experiment.saved_pairs_per_row();

  if (work.next_variant == 0 && !has_fixed_network_) {
    Launcher<Index, kThreads>::network_steps(launch, fixed ? 1 : launch.members, stream_.get());
    has_fixed_network_ = fixed;
  }
  Launcher<Index, kThreads>::variant_steps(launch, stream_.get());
}

void BatchStream::queue_next_part() {
  Work& work = *work_;
  const Experiment& experiment = work.group.room();
  work.queued_variants = std::min({work.variants.size(), work.most_variants,
                                   static_cast<u32>(experiment.variants.size()) - work.next_variant});
  load_tables();
  check(cudaEventRecord(part_begun_.get(), stream_.get()), "timing kernels");
  with_shape(work.shape, [this]<class Index, u32 kThreads>() { queue_kernels<Index, kThreads>(); });
  work.next_variant += work.queued_variants;
  if (work.next_variant == experiment.variants.size()) {
    work.next_variant = 0;
    ++work.generation;
  }
  if (work.is_finished()) queue_results();
  check(cudaEventRecord(part_ended_.get(), stream_.get()), "running kernels");
}

void BatchStream::queue_results() {
  const Footprint& at = work_->at;
  std::byte* memory = memory_.get();
  if (work_->packs_tallies) {
    pack_tallies(reinterpret_cast<const u64*>(memory + at.tallies),
                 work_->group.assignments().size() * work_->group.room().tally_words(), memory + at.bytes,
                 reinterpret_cast<u64*>(memory + at.packed_size), stream_.get());
  }
  check(cudaMemcpyAsync(pinned_.get(), memory + at.results(), at.tallies - at.results(),
                        cudaMemcpyDeviceToHost, stream_.get()),
        "copying results from it");
}

/// Of all the batches. They are copied after the other results, which say how many bytes they have packed to.
std::vector<u64> BatchStream::fetch_tallies() const {
  const Footprint& at = work_->at;
  std::vector<u64> words(work_->group.assignments().size() * work_->group.room().tally_words());
  if (words.empty()) return words;
  u64 packed = 0;
  std::memcpy(&packed, pinned_.get() + (at.packed_size - at.results()), sizeof packed);
  const size_t plain = words.size() * sizeof(u64);
  const bool is_packed = work_->packs_tallies && packed < plain;
  std::byte* copy = pinned_.get() + (at.tallies - at.results());
  check(cudaMemcpyAsync(copy, memory_.get() + (is_packed ? at.bytes : at.tallies), is_packed ? packed : plain,
                        cudaMemcpyDeviceToHost, stream_.get()),
        "copying histograms from it");
  check(cudaStreamSynchronize(stream_.get()), "copying histograms from it");
  if (is_packed) {
    tally::add_packed({reinterpret_cast<const u8*>(copy), packed}, words);
  } else {
    std::memcpy(words.data(), copy, plain);
  }
  return words;
}

double BatchStream::deliver(WorkSource& source) const {
  const Work& work = *work_;
  const std::vector<u64> tallies = fetch_tallies();
  const size_t variants = work.group.room().variants.size();
  double cost = 0;
  for (const Assignment& one : work.group.assignments())
    cost += one.batch.count * one.batch.experiment->cost();

  size_t first_member = 0;
  const u64* own_tallies = tallies.data();
  for (const Assignment& one : work.group.assignments()) {
    BatchResult result(one.batch);
    // Each variant has the members of all the batches together.
    const auto take = [&](auto& items, size_t offset) {
      const size_t member_bytes = items.size() * sizeof(items[0]) / variants / one.batch.count;
      for (size_t variant = 0; variant < variants && member_bytes > 0; ++variant) {
        std::memcpy(&items[items.size() / variants * variant],
                    pinned_.get() + (offset - work.at.results()) +
                        (variant * work.group.members() + first_member) * member_bytes,
                    one.batch.count * member_bytes);
      }
    };
    for_each_section([&](Section section, auto items) { take(result.*items, work.at.of(section)); });
    if (!tallies.empty()) result.tally_digests.resize(one.batch.rows());
    take(result.tally_digests, work.at.tally_digests);
    std::copy_n(own_tallies, result.tallies.size(), result.tallies.begin());
    own_tallies += result.tallies.size();
    first_member += one.batch.count;
    const double share = one.batch.count * one.batch.experiment->cost() / cost;
    source.deliver(one.ticket, std::move(result), {share * work.timing.seconds, work.timing.longest_launch});
  }
  return cost;
}

}  // namespace assortsim::gpu
