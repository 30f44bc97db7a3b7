// What the data show, whatever made it: the first sentences of a verdict. The numbers are those of
// `describe`.
#pragma once

#include "inference/description/associations.hpp"

namespace assortsim::fitting {

class Observations {
 public:
  Observations(const io::FieldData& data, bool with_dates);

  /// A line on the partners, and one on the unmated and the dates if the data have either.
  std::vector<std::string> lines() const;

  // Each holds where a 95% interval excludes 0.
  bool are_alike() const { return partners_.is_positive(); }
  bool are_unlike() const { return partners_.is_negative(); }
  bool mated_are_larger() const { return advantage_[0].is_positive() || advantage_[1].is_positive(); }
  bool large_pair_sooner() const { return date_[0].is_negative() || date_[1].is_negative(); }
  bool alike_pair_sooner() const { return date_of_unlike_.is_positive(); }
  /// The side whose size clearly matters, where the other's does not seem to.
  std::optional<size_t> only_selected_side() const;

 private:
  using Association = description::Association;
  using OfSides = std::array<Association, 2>;

  std::string of_partners() const;
  std::string of_the_unmated() const;
  std::string of_dates() const;
  std::string for_both(const OfSides& found, std::string_view unit) const;

  const io::FieldData& data_;
  Association partners_;
  OfSides advantage_;
  OfSides date_;
  Association date_of_unlike_;
};

}  // namespace assortsim::fitting
