#include "inference/verdict/observations.hpp"

#include <algorithm>

#include "inference/verdict/sentences.hpp"

namespace assortsim::fitting {
namespace {

std::string two_places(double value) { return fmt::format("{:.2f}", std::round(100 * value) / 100 + 0.0); }

std::string interval_of(const description::Association& found, std::string_view lead = "") {
  if (std::isnan(found.lower)) return "too few for an interval";
  return fmt::format("{}{} to {}", lead, two_places(found.lower), two_places(found.upper));
}

std::string claim_of(const std::array<description::Association, 2>& sides, const char* positive,
                     const char* negative, const char* neither) {
  const auto positives = std::ranges::count_if(sides, &description::Association::is_positive);
  const auto negatives = std::ranges::count_if(sides, &description::Association::is_negative);
  if (positives + negatives == 0) return neither;
  if (positives == negatives) return "Size works in opposite ways in the two sexes";
  return fmt::format("{}{}", positives > 0 ? positive : negative,
                     positives + negatives == 1 ? ", clearly so in one sex" : "");
}

}  // namespace

Observations::Observations(const io::FieldData& data, bool with_dates) : data_(data) {
  using namespace description;
  partners_ = correlation(ranked(partners_in(data)));
  for (size_t side = 0; side < 2; ++side) {
    if (data.is_census) advantage_[side] = advantage(success_in(data, side));
    if (with_dates) date_[side] = correlation(ranked(dates_in(data, side)));
  }
  if (with_dates) date_of_unlike_ = correlation(ranked(dates_of_unlike_in(data)));
}

std::optional<size_t> Observations::only_selected_side() const {
  for (size_t side = 0; side < 2; ++side) {
    const size_t other = 1 - side;
    const bool by_census =
        advantage_[side].is_positive() && advantage_[other].upper < advantage_[side].estimate;
    const bool by_dates = date_[side].is_negative() && date_[other].lower > date_[side].estimate;
    if ((by_census || by_dates) && !advantage_[other].is_positive() && !date_[other].is_negative())
      return side;
  }
  return std::nullopt;
}

std::vector<std::string> Observations::lines() const {
  return joined({{of_partners(), as_one_line({of_the_unmated(), of_dates()})}});
}

std::string Observations::of_partners() const {
  if (std::isnan(partners_.estimate))
    return fmt::format("There are {}, which vary too little for a correlation.", numbers_in(data_));
  return fmt::format("Partners are {}: {}, with a rank correlation of {}{} ({}).",
                     are_alike()    ? "alike"
                     : are_unlike() ? "unlike each other"
                                    : "not clearly alike or unlike",
                     numbers_in(data_), two_places(partners_.estimate),
                     data_.groups.size() > 1 ? " within groups" : "",
                     interval_of(partners_, "95% interval "));
}

/// Empty where neither side has a value.
std::string Observations::for_both(const OfSides& found, std::string_view unit) const {
  std::vector<std::string> parts;
  for (size_t side = 0; side < 2; ++side) {
    if (std::isnan(found[side].estimate)) continue;
    parts.push_back(fmt::format("{}{} for {} ({})", two_places(found[side].estimate),
                                parts.empty() ? unit : "", io::excerpt(data_.side_names[side]),
                                interval_of(found[side])));
  }
  return listed(parts);
}

std::string Observations::of_the_unmated() const {
  const std::string numbers = for_both(advantage_, " standard deviations");
  if (numbers.empty()) return "";
  return fmt::format("{}: the advantage of the mated over the unmated is {}.",
                     claim_of(advantage_, "The mated are larger", "The mated are smaller",
                              "The mated are not clearly larger"),
                     numbers);
}

std::string Observations::of_dates() const {
  const std::string numbers = for_both(date_, "");
  if (numbers.empty()) return "";
  std::string of_size = fmt::format("{}: the rank correlation of trait and date is {}.",
                                    claim_of(date_, "The large pair later", "The large pair sooner",
                                             "The large do not clearly pair sooner"),
                                    numbers);
  if (!alike_pair_sooner()) return of_size;
  return fmt::format("{} The alike pair sooner: that of the partners' difference and the date is {} ({}).",
                     of_size, two_places(date_of_unlike_.estimate), interval_of(date_of_unlike_));
}

}  // namespace assortsim::fitting
