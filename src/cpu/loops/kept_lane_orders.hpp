#pragma once

#include <array>

#include "model/portable.hpp"

namespace assortsim::cpu {

/// For each mask of eight lanes, the numbers of the lanes that it keeps, and then zeros.
alignas(64) inline constexpr auto kKeptLaneOrders = [] {
  std::array<std::array<u8, 8>, 256> orders{};
  for (u32 mask = 0; mask < orders.size(); ++mask) {
    size_t kept = 0;
    for (u8 lane = 0; lane < 8; ++lane) {
      if ((mask >> lane & 1) != 0) orders[mask][kept++] = lane;
    }
  }
  return orders;
}();

}  // namespace assortsim::cpu
