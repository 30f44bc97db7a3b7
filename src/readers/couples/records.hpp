// The rows of a table of couples or of individuals, before they are sorted into groups.
#pragma once

#include "readers/field_data.hpp"
#include "readers/readers.hpp"

namespace assortsim::io {

struct Individual {
  std::string id;  ///< may be empty
  double trait;
  size_t line;
};

struct CoupleRecord {
  std::array<Individual, 2> partners;
  std::string group;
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
  size_t couples_left_out = 0;
  std::vector<std::string> cautions = {};
  /// Everyone in a table of individuals who has a side and a group, with a trait or not.
  std::vector<SingleRecord> everyone = {};
};

FieldRecords read_couple_table(const Source& source, const FitOptions& options, Notes& notes);
FieldRecords read_individuals(const Source& source, const FitOptions& options, Notes& notes);

/// Gives each group its part of the network of --links. `nodes` is the table of individuals, if there is one.
void attach_network(const FieldRecords& records, const Source* nodes, const FitOptions& options,
                    FieldData& data, Notes& notes);

/// The traits of one file, which has to keep to one decimal mark.
class TraitCells {
 public:
  explicit TraitCells(const Source& source) : source_(source) {}
  /// NaN for a missing one.
  double read(std::string_view cell, size_t line);

 private:
  const Source& source_;
  std::array<bool, 2> marks_seen_{};
};

}  // namespace assortsim::io
