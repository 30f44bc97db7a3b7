// The couples and the unmated of a table, before they are sorted into groups.
#pragma once

#include "readers/couples/field_data.hpp"
#include "readers/networks/readers.hpp"

namespace assortsim::io {

struct Individual {
  std::string id;  ///< may be empty
  double trait;
  size_t line;
};

struct CoupleRecord {
  std::array<Individual, 2> partners;
  std::string group;
  u64 count = 1;
  double order = kUndefined;
};

struct SingleRecord {
  Individual individual;
  size_t side;
  std::string group;
};

struct FieldRecords {
  std::string file;
  std::array<std::string, 2> side_names;
  std::vector<CoupleRecord> couples = {};
  std::vector<SingleRecord> unmated = {};
  bool is_census = false;
  std::vector<LeftOut> left_out = {};
  std::vector<std::string> cautions = {};
  /// With a network: everyone who has a side and a group, with a trait or not, once for each group.
  std::vector<SingleRecord> everyone = {};
  bool has_repeated_rows = false;
  std::string trait_name = {};

  u64 couple_count() const {
    u64 total = 0;
    for (const CoupleRecord& couple : couples) total += couple.count;
    return total;
  }
  /// Counts them, and tells the user in a note: "file: what: count".
  void leave_out(u64 count, std::string_view what, Notes& notes) {
    if (count == 0) return;
    left_out.push_back({std::string(what), count});
    notes.push_back(fmt::format("{}: {}: {}", file, what, count));
  }
};

/// Reads a table in the layout that the options give. Throws InputError.
FieldRecords read_field_records(const Source& table, const CoupleOptions& options, Notes& notes);

/// Keeps that many couples, each as likely as any other, and the same share of each side's unmated.
void take_sample(FieldRecords& records, u64 couples, u64 seed, Notes& notes);

CoupleInspection summarize(const FieldRecords& records);

/// Gives each group its part of the network of --links. `nodes` is the table of individuals, if there is one.
void attach_network(const FieldRecords& records, const Source* nodes, const CoupleOptions& options,
                    FieldData& data, Notes& notes);

}  // namespace assortsim::io
