#include "gpu/runtime/block_memory.hpp"

#include <algorithm>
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

BlockMemory with_room_for_pairing(BlockMemory memory, const stages::PointSetup& setup, PairingBlock block) {
  const auto room_left = [&] { return block.room - lesser(block.room, memory.bytes()); };
  const auto add_slots = [&](u32 most) {
    while (memory.side_slots < most && memory.side_slots * kBytesPerSideSlot <= room_left())
      memory.side_slots *= 2;
  };
  // With a slot for each node, or several for each thread, few draws share one by chance.
  const u32 most_slots = lesser(std::bit_ceil(setup.larger_side()), std::bit_floor(4 * block.threads));
  memory.side_slots = lesser(most_slots, kLeastSideSlots);
  if (block.tables == Tables::shared) {
    memory.local_bytes = node_table_bytes(setup.larger_side());
    add_slots(lesser(most_slots, block.threads));
    if (block.draws_from_all_links && wants_short_units(setup.links, memory.cache_bytes)) {
      const u32 groups =
          std::min({divide_up(setup.links, kLinksInUnitGroup), kMostUnitGroups, room_left() / 4});
      if (groups * kLinksInUnitGroup >= kFewestForShortUnits) memory.unit_groups = groups;
    }
  } else {
    if (const u32 words = divide_up(setup.nodes(), 32U); words <= room_left() / 4) memory.mated_words = words;
    const size_t side_a = divide_up<size_t>(setup.nodes_a * block.index_bytes, 4) * 4;
    memory.holds_side_a = memory.local_bytes == 0 && side_a <= room_left();
    if (memory.holds_side_a) memory.local_bytes = static_cast<u32>(side_a);
  }
  add_slots(most_slots);
  return memory;
}

}  // namespace assortsim::gpu
