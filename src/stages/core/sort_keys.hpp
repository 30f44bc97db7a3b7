// What a sort knows of its keys, so that it can deal them out to their places and compare only neighbours.
//
// A "spread" is made from the lowest and the highest key. It gives each key a 32-bit level, which never falls
// as the key rises. The more evenly the levels are spread, the quicker the sort; its result is the same.
#pragma once

#include "model/portable.hpp"

namespace assortsim::stages {

struct SortSpace {
  u64* keys;  ///< the input, which stays as it is
  u64* items;
  u64* spare_items;
};

/// Random words, whose range need not be looked at.
struct UniformKeys {
  static constexpr bool kNeedsRange = false;

  ASSORTSIM_INLINE UniformKeys(u64 /*lowest*/, u64 /*highest*/) {}
  ASSORTSIM_INLINE u32 level(u64 key) const { return static_cast<u32>(key >> 32); }
};

class IntegerKeys {
 public:
  static constexpr bool kNeedsRange = true;

  ASSORTSIM_INLINE IntegerKeys(u64 lowest, u64 highest)
      : lowest_(lowest), shift_(bit_length(static_cast<u32>((highest - lowest) >> 32))) {}
  ASSORTSIM_INLINE u32 level(u64 key) const { return static_cast<u32>((key - lowest_) >> shift_); }

 private:
  u64 lowest_;
  int shift_;
};

/// A key that sorts as the double does, for either sign.
ASSORTSIM_INLINE u64 ascending_key(double x) {
  const u64 bits = bits_as<u64>(x);
  return bits ^ ((0 - (bits >> 63)) | u64{1} << 63);
}

ASSORTSIM_INLINE double value_of_key(u64 key) {
  return bits_as<double>(key ^ (((key >> 63) - 1) | u64{1} << 63));
}

/// The keys of finite doubles, spread by value: by their bits, most would crowd into a few octaves.
class DoubleKeys {
 public:
  static constexpr bool kNeedsRange = true;

  ASSORTSIM_INLINE DoubleKeys(u64 lowest, u64 highest)
      : lowest_(value_of_key(lowest)),
        scale_((0x1p31 - 2) / greater(value_of_key(highest) - lowest_, 1e-290)) {}
  ASSORTSIM_INLINE u32 level(u64 key) const {
    return 2 * static_cast<u32>(static_cast<i32>((value_of_key(key) - lowest_) * scale_));
  }

 private:
  double lowest_;
  double scale_;
};

/// What a sort moves about: a key's level above its place in the input.
ASSORTSIM_INLINE u64 sort_item(u32 level, u32 place) { return u64{level} << 32 | place; }
ASSORTSIM_INLINE u32 level_of(u64 item) { return static_cast<u32>(item >> 32); }
ASSORTSIM_INLINE u32 place_of(u64 item) { return static_cast<u32>(item); }

/// The order of a sort: by key, and equal keys by place.
struct ItemOrder {
  const u64* keys;

  ASSORTSIM_INLINE bool operator()(u64 x, u64 y) const {
    if (level_of(x) != level_of(y)) return x < y;
    const u64 key_x = keys[place_of(x)];
    const u64 key_y = keys[place_of(y)];
    return key_x == key_y ? x < y : key_x < key_y;
  }
};

}  // namespace assortsim::stages
