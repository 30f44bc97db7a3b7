// How a block's dynamic shared memory is divided. The host decides that for each launch.
#pragma once

#include "stages/core/setup.hpp"

namespace assortsim::gpu {

/// Where the tables with an entry for each node are: the partners, and the states of the matching.
enum class Tables { shared, global };

/// Below so many links in play, one warp pairs as fast as a block.
inline constexpr u32 kFewLinksForWarp = 256;

/// For units_guide.cuh. From so many links on, `model::unit_scale` gives none over 2^16 units.
inline constexpr u32 kFewestForShortUnits = 1 << 14;
inline constexpr u32 kLinksInUnitGroup = 16;
inline constexpr u32 kMostUnitGroups = 1 << 13;
/// Writing them pays only where the links are so many that even then they outgrow the cache, at six bytes
/// each.
ASSORTSIM_INLINE bool wants_short_units(u32 links, u32 cache_bytes) {
  return links >= kFewestForShortUnits && links > cache_bytes / 6;
}

/// What the blocks on one multiprocessor share.
struct Multiprocessor {
  u32 shared_bytes = 0;
  u32 most_shared_bytes_for_block = 0;
  u32 cache_bytes = 0;  ///< its share of the L2 cache

  /// The dynamic shared memory that each of so many blocks can have.
  u32 room_for_each(u32 blocks) const;
};

/// The parts come in this order.
struct BlockMemory {
  u32 local_bytes = 0;  ///< the team's `local` memory
  u32 mated_words = 0;  ///< a bit for each node that has mated; 0 if those are in global memory
  u32 side_slots = 0;   ///< of `NodeReservations`, for each side; a power of two
  u32 unit_groups = 0;  ///< that `UnitsGuide` has room for
  /// Whether `SplitPartners` keeps the partners of side A in the local memory.
  bool holds_side_a = false;
  u32 cache_bytes = 0;  ///< the block's share of the L2 cache

  ASSORTSIM_INLINE u32 slots_offset() const { return local_bytes + 4 * mated_words; }
  ASSORTSIM_INLINE u32 groups_offset() const { return slots_offset() + 8 * side_slots; }
  ASSORTSIM_INLINE u32 bytes() const { return groups_offset() + 4 * unit_groups; }
};

/// Of 16-bit entries for both sides and a spare node.
inline u32 node_table_bytes(u32 larger_side) { return (larger_side + 1) * 2 * sizeof(u16); }
/// Whether a block with so much room can pair with `Tables::shared`.
bool holds_node_table(u32 room, u32 larger_side);

/// What a block that pairs is like.
struct PairingBlock {
  size_t index_bytes;
  Tables tables;
  u32 threads;
  u32 room;  ///< in dynamic shared memory
  bool draws_from_all_links;
};

/// Adds what helps the pairing to a block's `memory`, as far as there is room.
BlockMemory with_room_for_pairing(BlockMemory memory, const stages::PointSetup& setup, PairingBlock block);

}  // namespace assortsim::gpu
