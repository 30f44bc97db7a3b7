// Every measure of a realization is declared here, and only here. The names for --measure, the columns of the
// tables, the place of each value in an engine's memory and in checkpoints, and the comparison of GPU and CPU
// all follow from it. docs/contributing.md has the recipe for a new one.
#pragma once

#include <array>
#include <span>
#include <string_view>
#include <tuple>

#include "assortsim/options.hpp"
#include "engine/records.hpp"

namespace assortsim::measure {

/// One generation of one realization, as a column sees it.
struct Row {
  const Record& own;
  const Record* next;  ///< null where there is no next generation
  double nodes_a;
  double nodes_b;
};

struct Column {
  /// A value that the engines compute and store. A measure's stored values come in the order of its columns.
  constexpr Column(std::string_view its_name) : name(its_name) {}
  /// A value that follows from the record.
  constexpr Column(std::string_view its_name, double (*formula)(const Row& row))
      : name(its_name), is_stored(false), derive(formula) {}

  std::string_view name;
  bool is_stored = true;
  double (*derive)(const Row& row) = nullptr;
};

template <auto kMember>
double of_record(const Row& row) {
  return row.own.*kMember;
}

inline double efficiency_of(const Record& record) {
  return record.max_pairs == kNone || record.max_pairs == 0
             ? kUndefined
             : static_cast<double>(record.pairs) / record.max_pairs;
}

/// Values that differ only in their last four or five bits have no correlation. The rounding of their mean
/// would shift both partners alike, and pass for one.
ASSORTSIM_INLINE bool is_rounding(double variance, double mean) { return variance <= 0x1p-96 * mean * mean; }

/// Of the smaller side, with a half added to both counts so that it is finite.
double log_odds_unmated(double pairs, double most_pairs);

/// The columns that every run has. These lists are plain arrays, since nvcc 12.0 fails on `std::to_array`.
inline constexpr Column kAlways[] = {
    {"pairs", of_record<&Record::pairs>},
    {"max_pairs", [](const Row& row) { return row.own.max_pairs == kNone ? kUndefined : row.own.max_pairs; }},
    {"efficiency", [](const Row& row) { return efficiency_of(row.own); }},
    {"correlation",
     [](const Row& row) {
       return is_rounding(row.own.variance_attractiveness, row.own.mean_attractiveness) ? kUndefined
                                                                                        : row.own.correlation;
     }},
    {"mean_attractiveness", of_record<&Record::mean_attractiveness>},
    {"variance_attractiveness", of_record<&Record::variance_attractiveness>},
    {"selection_differential", of_record<&Record::selection_differential>},
    {"response",
     [](const Row& row) {
       return row.next == nullptr ? kUndefined : row.next->mean_attractiveness - row.own.mean_attractiveness;
     }},
    {"log10_median_match_time", of_record<&Record::log10_median_match_time>},
    {"log10_last_match_time", of_record<&Record::log10_last_match_time>},
    {"realized_mean_degree",
     [](const Row& row) { return 2.0 * row.own.links / (row.nodes_a + row.nodes_b); }},
};

// An optional measure is a type. Both `stages::MeasureOptional` and `reference::take` have a version for
// each, or the program does not compile.

struct Sides {
  static constexpr std::string_view kName = "sides";
  static constexpr auto kSwitch = &Measures::sides;
  static constexpr Column kColumns[] = {
      {"mated_share_a", [](const Row& row) { return row.own.pairs / row.nodes_a; }},
      {"mated_share_b", [](const Row& row) { return row.own.pairs / row.nodes_b; }},
      {"mean_attractiveness_a"},
      {"mean_attractiveness_b"},
      {"selection_differential_a"},
      {"selection_differential_b"},
  };
};

/// Means over the couples, whose ranks are u and v in (0, 1). With P_i for the Legendre polynomials on that
/// range, scaled to a variance of 1, they are P_i(u) P_j(v) for i and then j from 1 to 4; |u - v|;
/// ln(|u - v| + 0.01); and P_1(u), P_2(u), P_1(v), P_2(v).
struct Ranks {
  static constexpr std::string_view kName = "ranks";
  static constexpr auto kSwitch = &Measures::ranks;
  // clang-format off
  static constexpr Column kColumns[] = {
      {"rank_product_11"}, {"rank_product_12"}, {"rank_product_13"}, {"rank_product_14"},
      {"rank_product_21"}, {"rank_product_22"}, {"rank_product_23"}, {"rank_product_24"},
      {"rank_product_31"}, {"rank_product_32"}, {"rank_product_33"}, {"rank_product_34"},
      {"rank_product_41"}, {"rank_product_42"}, {"rank_product_43"}, {"rank_product_44"},
      {"rank_distance"}, {"log_rank_distance"},
      {"mated_rank_1_a"}, {"mated_rank_2_a"}, {"mated_rank_1_b"}, {"mated_rank_2_b"},
      {"log_odds_unmated", [](const Row& row) { return log_odds_unmated(row.own.pairs, lesser(row.nodes_a, row.nodes_b)); }},
  };
  // clang-format on
};

/// What a field study with the experiment's `Flaws` records: four counts, and then means over its couples,
/// which model/study_terms.hpp defines.
struct Study {
  static constexpr std::string_view kName = "study";
  static constexpr auto kSwitch = &Measures::study;
  // clang-format off
  static constexpr Column kColumns[] = {
      {"study_couples"}, {"study_dated"}, {"study_unmated_a"}, {"study_unmated_b"},
      {"study_product_11"}, {"study_product_12"}, {"study_product_13"},
      {"study_product_21"}, {"study_product_22"}, {"study_product_23"},
      {"study_product_31"}, {"study_product_32"}, {"study_product_33"},
      {"study_distance"}, {"study_log_distance"},
      {"study_mated_1_a"}, {"study_mated_2_a"}, {"study_mated_3_a"},
      {"study_mated_1_b"}, {"study_mated_2_b"}, {"study_mated_3_b"},
      {"study_order_1_first"}, {"study_order_1_second"}, {"study_order_1_distance"},
      {"study_order_2_first"}, {"study_order_2_second"}, {"study_order_2_distance"},
      {"study_both_high"}, {"study_both_low"}, {"study_close"}, {"study_far"},
  };
  // clang-format on
};

/// This and those after it have no name for --measure, since an option of the model turns them on.
struct Traits {
  static constexpr std::string_view kName = {};
  static constexpr auto kSwitch = &Measures::traits;
  static constexpr Column kColumns[] = {
      {"mean_trait"},          {"variance_trait"},
      {"mean_breeding_value"}, {"variance_breeding_value"},
      {"trait_correlation"},   {"breeding_value_correlation"},
  };
};

struct Choosiness {
  static constexpr std::string_view kName = {};
  static constexpr auto kSwitch = &Measures::choosiness;
  static constexpr Column kColumns[] = {{"mean_log_choosiness"}, {"variance_log_choosiness"}};
};

struct Demes {
  static constexpr std::string_view kName = {};
  static constexpr auto kSwitch = &Measures::demes;
  static constexpr Column kColumns[] = {
      {"between_deme_share"}, {"within_deme_correlation"}, {"mixed_pairs"}, {"demes_without_couples"}};
};

/// In the order of their columns and of their stored values, so a new one goes last.
using Optional = std::tuple<Sides, Ranks, Study, Traits, Choosiness, Demes>;

// All below follows from the declarations.

inline constexpr size_t kOptionalCount = std::tuple_size_v<Optional>;

/// Calls `f(measure, its place in the list)` for each.
template <class F>
constexpr void for_each_optional(F f) {
  size_t place = 0;
  std::apply([&](auto... measure) { (f(measure, place++), ...); }, Optional());
}

template <class Measure>
inline constexpr u32 kStoredValues = [] {
  u32 count = 0;
  for (const Column& column : Measure::kColumns) count += static_cast<u32>(column.is_stored);
  return count;
}();

/// Where the values of the optional measure at that place begin, among a row's extras.
inline u32 offset_of(const Measures& taken, size_t wanted) {
  u32 offset = 0;
  for_each_optional([&]<class Measure>(Measure, size_t place) {
    if (place < wanted && taken.*Measure::kSwitch) offset += kStoredValues<Measure>;
  });
  return offset;
}

/// Calls `f(column)` for each column that a run with these measures has.
template <class F>
void for_each_column(const Measures& taken, F f) {
  for (const Column& column : kAlways) f(column);
  for_each_optional([&]<class Measure>(Measure, size_t /*place*/) {
    for (const Column& column :
         std::span(Measure::kColumns).first(taken.*Measure::kSwitch ? std::size(Measure::kColumns) : 0))
      f(column);
  });
}

/// The column of one of a row's extras.
std::string_view stored_name(const Measures& taken, size_t extra);

}  // namespace assortsim::measure

namespace assortsim {

inline constexpr u32 kRankMeasures = measure::kStoredValues<measure::Ranks>;
inline constexpr u32 kRankDegrees = 4;
inline constexpr u32 kRankProducts = kRankDegrees * kRankDegrees;

}  // namespace assortsim
