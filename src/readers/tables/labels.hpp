#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/portable.hpp"

namespace assortsim::io {

/// Numbers distinct labels in order of first appearance. Flat, since files have millions of them.
class Labels {
 public:
  u32 size() const { return static_cast<u32>(ends_.size()); }
  std::string_view operator[](u32 number) const;
  /// The label's number, or kNone.
  u32 find(std::string_view label) const;
  /// The label's number, which is `size()` before the call if the label is new.
  u32 add(std::string_view label);

 private:
  struct Slot {
    u64 key = 0;  ///< a label of up to 7 bytes itself, which saves looking it up; else a hash
    u32 number = kNone;
  };

  size_t slot_of(std::string_view label, u64 key) const;
  size_t home(u64 key) const;

  std::string text_;
  std::vector<size_t> ends_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);
};

}  // namespace assortsim::io
