// One reader for each format. They report what a file says; user_network.cpp decides what that means.
#pragma once

#include <array>

#include "readers/guesses/header_row.hpp"
#include "readers/tables/labels.hpp"

namespace assortsim::io {

struct NodeRow {
  std::string id;
  std::string side;
  std::string attractiveness;
  size_t line;
  std::string deme = {};
};

/// From a node table, or from what a file such as GraphML says of its nodes.
struct NodeList {
  std::string file;
  std::string side_column;  ///< empty where there is none
  std::string attractiveness_column;
  std::vector<NodeRow> rows;
};

struct RawLink {
  std::array<u32, 2> ends;
  u32 line;
  float encounter_rate = 1;
};

struct RawNetwork {
  enum class Sides {
    by_column,          ///< unless the file looks like a list of both directions
    certain,            ///< the file itself says that its two id spaces are the sides
    unlabelled_square,  ///< certain, unless it is the symmetric matrix of one set of nodes
    unknown,            ///< the file has one id space, so a node table or attribute must give them
  };

  std::string format;
  Sides sides = Sides::by_column;
  std::array<std::string, 2> column_names{"first column", "second column"};
  /// The labels of each end, with any nodes that the file declares and gives no links.
  std::array<Labels, 2> labels;
  std::vector<RawLink> links;
  u64 rows_missing_an_end = 0;
  std::optional<NodeList> nodes;
  bool has_node_attributes = false;  ///< which --side-column and its like can name
  /// What --encounter-rates could be given, but for "repeats".
  std::vector<std::string> possible_rates;

  /// An encounter rate of 0 is no link.
  void add_link(const Source& source, u32 first, u32 second, size_t line, float encounter_rate = 1);
  /// Labels an end's nodes 1 to `count`.
  void declare_nodes(size_t end, u64 count);
};

/// The label in a cell, without the apostrophe that keeps a spreadsheet from running it.
std::string_view label_in(const Source& source, std::string_view cell, size_t line);

/// What a reader of links works with.
struct Reading {
  const InputOptions& options;
  IsListed is_listed;
  PartChoice& part;
  Notes& notes;
};

RawNetwork read_edge_list(const Sheet& sheet, const InputOptions& options, const IsListed& is_listed,
                          Notes& notes);
RawNetwork read_adjacency_list(const Sheet& sheet, const InputOptions& options, const IsListed& is_listed,
                               Notes& notes);
RawNetwork read_matrix(const Sheet& sheet, const InputOptions& options, Notes& notes);
RawNetwork read_matrix_market(const Source& source, const InputOptions& options, Notes& notes);
RawNetwork read_pajek(const Source& source, const Reading& reading);
RawNetwork read_graphml(const Source& source, const Reading& reading);
RawNetwork read_gexf(const Source& source, const Reading& reading);
RawNetwork read_gml(const Source& source, const Reading& reading);
/// Tells the format from the content, unless the options give it.
RawNetwork read_links(const Source& source, const Reading& reading);

/// Where no link refers to them, only a column that is named as such holds ids. Without one, each row is a
/// node.
enum class Ids { needed, optional };
NodeList read_node_table(const Source& source, const InputOptions& options, Notes& notes,
                         Ids ids = Ids::needed);
/// By the usual names of a column or attribute that gives the side.
std::optional<size_t> find_side_column(const SampleRow& header);
/// The attractiveness of the given rows, of which the first `nodes_a` are side A: rescaled, and checked to
/// lie in [0, 1]. It is NaN where it is to be drawn, and a row may then be null.
std::vector<double> read_attractiveness(const NodeList& nodes, const std::vector<const NodeRow*>& rows,
                                        u32 nodes_a, const InputOptions& options, Notes& notes);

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
