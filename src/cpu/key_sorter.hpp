#pragma once

#include <hwy/contrib/sort/vqsort.h>

#include "stages/site.hpp"

namespace assortsim::cpu {

/// A stable sort of 64-bit keys that allocates nothing.
class KeySorter {
 public:
  void operator()(const stages::SortSpace& space, u32 count) const;

 private:
  hwy::Sorter sorter_;
};

}  // namespace assortsim::cpu
