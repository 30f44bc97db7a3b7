#include "reference/pairing.hpp"

namespace assortsim::reference {

bool Courtship::fire(u32 link) {
  if (temporary_at_[network_.end_a(link)] == link) return true;
  for (const u32 node : {network_.end_a(link), network_.end_b(link)}) {
    const u32 displaced = temporary_at_[node];
    if (displaced != kNone)
      temporary_at_[network_.end_a(displaced)] = temporary_at_[network_.end_b(displaced)] = kNone;
    temporary_at_[node] = link;
  }
  return false;
}

}  // namespace assortsim::reference
