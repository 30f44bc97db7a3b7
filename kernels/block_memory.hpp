// How a block's dynamic shared memory is divided. The host decides that for each launch.
#pragma once

#include "stages/setup.hpp"

namespace assortsim::gpu {

/// Where the tables with an entry for each node are: the partners, and the states of the matching.
enum class Tables { shared, global };

/// Below so many links in play, one warp pairs as fast as a block.
inline constexpr u32 kFewLinksForWarp = 256;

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
  /// Whether `SplitPartners` keeps the partners of side A in the local memory.
  bool holds_side_a = false;
  u32 cache_bytes = 0;  ///< the block's share of the L2 cache

  ASSORTSIM_INLINE u32 slots_offset() const { return local_bytes + 4 * mated_words; }
  ASSORTSIM_INLINE u32 bytes() const { return slots_offset() + 8 * side_slots; }
};

/// Of 16-bit entries for both sides and a spare node.
inline u32 node_table_bytes(u32 larger_side) { return (larger_side + 1) * 2 * sizeof(u16); }
/// Whether a block with so much room can pair with `Tables::shared`.
bool holds_node_table(u32 room, u32 larger_side);

/// For a block that pairs, with `local_bytes` for other uses. It takes what helps, as far as there is `room`.
BlockMemory memory_for_pairing(const stages::PointSetup& setup, size_t index_bytes, Tables tables,
                               u32 threads, u32 room, u32 local_bytes = 0);

}  // namespace assortsim::gpu
