// A user's network, with every node on a side and every link counted once.
#pragma once

#include "engine/experiment.hpp"
#include "readers/networks/readers.hpp"

namespace assortsim::io {

/// A planned study draws its own attractiveness, so that of a file is neither checked nor advised on.
enum class NodeValues { read, pass_over };

struct UserNetwork {
  std::string format;
  std::array<std::string, 2> side_names;
  std::array<Labels, 2> labels;
  FixedNetwork network;                     ///< links in ascending order
  std::vector<std::string> possible_rates;  ///< as in RawNetwork
  u64 repeated_links = 0;
  u64 rows_missing_an_end = 0;
  u64 same_side_links = 0;
  std::string links_digest;
  std::string nodes_digest;
  std::shared_ptr<const NamedDemes> demes;
};

UserNetwork read_user_network(const Source& links, const Source* nodes, const InputOptions& options,
                              PartChoice& part, Notes& notes, NodeValues values = NodeValues::read);
UserNetwork load_user_network(const InputOptions& options, Notes& notes,
                              NodeValues values = NodeValues::read);

}  // namespace assortsim::io
