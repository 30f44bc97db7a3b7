#include "block_memory.hpp"

#include <bit>

namespace assortsim::gpu {
namespace {

/// An upper bound for the kernels that size their dynamic shared memory by the room that there is.
constexpr u32 kStaticSharedBytes = 1408;
/// From compute capability 8.0, the driver keeps this much for each block.
constexpr u32 kDriverSharedBytes = 1024;
/// With fewer, most of a large block's draws would wait for each other.
constexpr u32 kLeastSideSlots = 512;
constexpr u32 kBytesPerSideSlot = 2 * sizeof(u32);

}  // namespace

u32 Multiprocessor::room_for_each(u32 blocks) const {
  const u32 each = blocks == 1 ? most_shared_bytes_for_block : shared_bytes / blocks - kDriverSharedBytes;
  return each - lesser(each, kStaticSharedBytes);
}

bool holds_node_table(u32 room, u32 larger_side) {
  return node_table_bytes(larger_side) + kLeastSideSlots * kBytesPerSideSlot <= room;
}

BlockMemory memory_for_pairing(const stages::PointSetup& setup, size_t index_bytes, Tables tables,
                               u32 threads, u32 room, u32 local_bytes) {
  // A slot for each node, or several for each thread, and few draws share one by chance.
  const u32 most_slots = lesser(std::bit_ceil(setup.larger_side()), std::bit_floor(4 * threads));
  BlockMemory memory{.local_bytes = local_bytes, .side_slots = lesser(most_slots, kLeastSideSlots)};
  const auto has_room_for = [&](size_t bytes) { return memory.bytes() + bytes <= room; };
  if (tables == Tables::shared) {
    memory.local_bytes = node_table_bytes(setup.larger_side());
  } else {
    if (const u32 words = divide_up(setup.nodes(), 32U); has_room_for(4 * size_t{words}))
      memory.mated_words = words;
    const size_t side_a = divide_up<size_t>(setup.nodes_a * index_bytes, 4) * 4;
    memory.holds_side_a = local_bytes == 0 && has_room_for(side_a);
    if (memory.holds_side_a) memory.local_bytes = static_cast<u32>(side_a);
  }
  while (memory.side_slots < most_slots && has_room_for(memory.side_slots * kBytesPerSideSlot))
    memory.side_slots *= 2;
  return memory;
}

}  // namespace assortsim::gpu
