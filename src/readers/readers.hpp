// One reader for each format. They report what a file says; user_network.cpp decides what that means.
#pragma once

#include <array>

#include "readers/files/sheet.hpp"
#include "readers/labels.hpp"

namespace assortsim::io {

struct NodeRow {
  std::string id;
  std::string side;
  std::string attractiveness;
  size_t line;
};

/// From a node table, or from what a GraphML or Pajek file says of its nodes.
struct NodeList {
  std::string file;
  std::string side_column;  ///< empty where there is none
  std::string attractiveness_column;
  std::vector<NodeRow> rows;
};

struct RawLink {
  std::array<u32, 2> ends;
  u32 line;
};

struct RawNetwork {
  enum class Sides {
    by_column,  ///< unless the file looks like a list of both directions
    certain,    ///< the file itself says that its two id spaces are the sides
    unknown,    ///< the file has one id space, so a node table or attribute must give them
  };

  std::string format;
  Sides sides = Sides::by_column;
  std::array<std::string, 2> column_names{"first column", "second column"};
  /// The labels of each end, with any nodes that the file declares and gives no links.
  std::array<Labels, 2> labels;
  std::vector<RawLink> links;
  u64 rows_missing_an_end = 0;
  std::optional<NodeList> nodes;

  void add_link(const Source& source, u32 first, u32 second, size_t line);
  /// Labels an end's nodes 1 to `count`.
  void declare_nodes(size_t end, u64 count);
};

/// The label in a cell, without the apostrophe that keeps a spreadsheet from running it.
std::string_view label_in(const Source& source, std::string_view cell, size_t line);

/// Whether the row names the two ends of a link in one of the usual ways.
bool is_edge_list_header(const SampleRow& row, const InputOptions& options);
/// Throws InputError where the sheet could as well be an edge list as a matrix.
bool is_matrix(const Sheet& sheet, const InputOptions& options);

RawNetwork read_edge_list(const Sheet& sheet, const InputOptions& options, const NodeList* nodes);
RawNetwork read_matrix(const Sheet& sheet, const InputOptions& options, Notes& notes);
RawNetwork read_matrix_market(const Source& source, Notes& notes);
RawNetwork read_pajek(const Source& source);
RawNetwork read_graphml(const Source& source, const InputOptions& options);
/// Tells the format from the content, unless `options` gives it.
RawNetwork read_links(const Source& source, const InputOptions& options, const NodeList* nodes, Notes& notes);

NodeList read_node_table(const Source& source, const InputOptions& options, Notes& notes);
/// By the usual names of a column or attribute that gives the side.
std::optional<size_t> find_side_column(const SampleRow& header);
/// The attractiveness of the given rows, rescaled over both sides together and checked to lie in [0, 1].
std::vector<double> read_attractiveness(const NodeList& nodes, const std::vector<const NodeRow*>& rows,
                                        Rescale rescale);

/// Probabilities by ascending degree, from a table of degrees and their weights or counts.
std::vector<std::pair<u32, double>> read_degree_table(const Source& source, Notes& notes);

/// Refuses a table from --save-networks that holds more than one network.
class OneNetworkOnly {
 public:
  OneNetworkOnly(const Source& source, const SampleRow& header);
  void check(const Sheet::Row& row);

 private:
  const Source& source_;
  std::vector<size_t> columns_;
  std::vector<std::string> first_values_;
};

}  // namespace assortsim::io
