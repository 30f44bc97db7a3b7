#include "store/segment.hpp"

#include <array>
#include <bit>

#include "engine/packed_words.hpp"
#include "model/assertions.hpp"
#include "store/format_version.hpp"
#include "system/atomic_file.hpp"

namespace assortsim {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::array<char, 8> kMagic{'a', 's', 's', 'o', 'r', 't', 's', 'm'};

struct SegmentHeader {
  std::array<char, 8> magic;
  u32 format_version;
  u32 experiment;
  u32 shard;
  u32 begin;
  u32 count;
  u32 unused;
  u64 fingerprint;
};
static_assert(sizeof(SegmentHeader) == 40);

template <class T>
std::string_view bytes_of(const T* items, size_t count = 1) {
  return {reinterpret_cast<const char*>(items), count * sizeof(T)};
}

template <class T>
void write_section(io::AtomicFile& file, const std::vector<BatchResult>& batches,
                   std::vector<T> BatchResult::*section) {
  const size_t variants = batches[0].batch.experiment->variants.size();
  std::string buffer;
  for (size_t variant = 0; variant < variants; ++variant) {
    for (const BatchResult& result : batches) {
      ASSORTSIM_ASSERT(result.batch.experiment == batches[0].batch.experiment);
      const size_t items = (result.*section).size() / variants;
      if (items > 0) buffer += bytes_of((result.*section).data() + variant * items, items);
      if (buffer.size() < 1 << 18) continue;
      file.write(buffer);
      buffer.clear();
    }
  }
  file.write(buffer);
}

}  // namespace

size_t section_bytes(const Experiment& experiment, Section section) {
  return experiment.generations * experiment.bytes_per_row(section);
}

u64 Segment::offset(const Experiment& of, Section section, size_t variant, u32 member) const {
  ASSORTSIM_ASSERT(variant < of.variants.size() && member < count);
  u64 start = sizeof(SegmentHeader);
  for (int earlier = 0; earlier < static_cast<int>(section); ++earlier)
    start += of.variants.size() * count * section_bytes(of, static_cast<Section>(earlier));
  return start + (variant * count + member) * section_bytes(of, section);
}

u64 Segment::tallies_offset(const Experiment& of) const {
  return sizeof(SegmentHeader) + count * of.result_bytes_per_realization();
}

void Segment::add_tallies_to(const Experiment& of, std::vector<u64>& sums) const {
  const u64 start = tallies_offset(of);
  std::vector<u8> bytes(std::filesystem::file_size(path) - start - sizeof(u64));
  io::read_part(path, start, bytes.data(), bytes.size());
  tally::add_packed(bytes, sums);
}

void write_segment(const Segment& segment, u64 fingerprint, const std::vector<BatchResult>& batches) {
  io::AtomicFile file(segment.path);
  const SegmentHeader header{
      kMagic, kFormatVersion, segment.experiment, segment.shard, segment.begin, segment.count,
      0,      fingerprint};
  file.write(bytes_of(&header));
  for_each_section([&](Section /*section*/, auto items) { write_section(file, batches, items); });
  std::string tallies;
  for (const u64 word : batches[0].tallies) {
    std::array<u8, tally::kMostPackedBytes> packed{};
    tallies.append(packed.data(), tally::pack(word, packed.data()));
  }
  file.write(tallies);
  const u64 checksum = file.checksum();
  file.write(bytes_of(&checksum));
  file.commit();
}

bool is_of_run(const std::filesystem::path& path, u64 fingerprint) {
  SegmentHeader header{};
  if (std::filesystem::file_size(path) < sizeof header) return false;
  io::read_part(path, 0, &header, sizeof header);
  return header.format_version <= kFormatVersion && header.fingerprint == fingerprint;
}

std::variant<Segment, std::string> check_segment(const std::filesystem::path& path, u64 fingerprint,
                                                 const std::vector<Experiment>& experiments) {
  const u64 size = std::filesystem::file_size(path);
  SegmentHeader header{};
  u64 checksum = 0;
  if (size < sizeof header + sizeof checksum) return "is cut short";
  io::read_part(path, 0, &header, sizeof header);
  io::read_part(path, size - sizeof checksum, &checksum, sizeof checksum);
  if (header.magic != kMagic || io::checksum_of_file(path, size - sizeof checksum) != checksum)
    return "is corrupted or cut short (its checksum is wrong)";
  refuse_newer_format(path, header.format_version);
  if (header.fingerprint != fingerprint || header.experiment >= experiments.size()) return kOfAnotherRun;
  const Segment segment{path, header.experiment, header.shard, header.begin, header.count};
  if (segment.count == 0 || segment.tallies_offset(experiments[header.experiment]) + sizeof checksum > size)
    return "does not fit this run";
  return segment;
}

}  // namespace assortsim
