#include "readers/tables/labels.hpp"

#include <utility>

#include "system/files.hpp"

namespace assortsim::io {
namespace {

constexpr u64 kHashed = u64{1} << 63;

u64 key_of(std::string_view label) {
  if (label.size() > 7) return Checksum::of(label) | kHashed;
  u64 key = 1;
  for (const unsigned char c : label) key = key << 8 | c;
  return key;
}

}  // namespace

std::string_view Labels::operator[](u32 number) const {
  const size_t begin = number == 0 ? 0 : ends_[number - 1];
  return std::string_view(text_).substr(begin, ends_[number] - begin);
}

size_t Labels::home(u64 key) const {
  key *= 0x9e3779b97f4a7c15ULL;
  return multiply_high((key ^ key >> 32) * 0xd6e8feb86659fd93ULL, slots_.size());
}

size_t Labels::slot_of(std::string_view label, u64 key) const {
  size_t at = home(key);
  while (slots_[at].number != kNone &&
         (slots_[at].key != key || (key >= kHashed && (*this)[slots_[at].number] != label))) {
    at = (at + 1) & (slots_.size() - 1);
  }
  return at;
}

u32 Labels::find(std::string_view label) const { return slots_[slot_of(label, key_of(label))].number; }

u32 Labels::add(std::string_view label) {
  const u64 key = key_of(label);
  Slot& slot = slots_[slot_of(label, key)];
  if (slot.number != kNone) return slot.number;
  slot = {key, size()};
  text_ += label;
  ends_.push_back(text_.size());
  if (2 * ends_.size() > slots_.size()) {
    for (const Slot old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.number == kNone) continue;
      size_t at = home(old.key);
      while (slots_[at].number != kNone) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = old;
    }
  }
  return size() - 1;
}

}  // namespace assortsim::io
