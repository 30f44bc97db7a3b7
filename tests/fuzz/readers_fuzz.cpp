// libFuzzer target for the file readers; scripts/fuzz builds and runs it.
// The first two bytes pick options, and a line of four = divides the links from a node table.
#include <cstdlib>

#include "readers/user_network.hpp"

using namespace assortsim;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  if (size < 2) return 0;
  InputOptions options;
  options.links_format = static_cast<LinksFormat>(data[0] % 16 < 9 ? data[0] % 16 : 0);
  options.rescale = static_cast<Rescale>(data[0] / 16 % 4);
  options.header = static_cast<Header>(data[0] / 64 % 3);
  options.drop_same_side = (data[1] & 1) != 0;
  options.separate_ids = (data[1] & 2) != 0;
  options.find_sides = (data[1] & 6) == 4;
  options.missing = static_cast<Missing>(data[1] / 8 % 2);
  if ((data[1] & 16) != 0) options.count_column = "3";
  io::PartChoice part((data[1] & 32) != 0 ? "2" : "", "--part", {"links"});
  const std::string bytes(data + 2, data + size);
  const size_t divide = bytes.find("====\n");
  io::Notes notes;
  try {
    const io::Source links = io::decode_source("links", bytes.substr(0, divide), part, notes);
    std::optional<io::Source> nodes;
    if (divide != std::string::npos)
      nodes = io::decode_source("nodes", bytes.substr(divide + 5), part, notes);
    if (data[0] % 16 == 15) io::read_degree_table(links, notes);
    const io::UserNetwork user =
        io::read_user_network(links, nodes ? &*nodes : nullptr, options, part, notes);
    for (const SavedLink link : user.network.links) {
      if (link.node_a >= user.labels[0].size() || link.node_b >= user.labels[1].size()) std::abort();
    }
    for (const double value : user.network.attractiveness) {
      if (!(value >= 0 && value <= 1) && !(std::isnan(value) && options.missing == Missing::draw))
        std::abort();
    }
  } catch (const InputError&) {
    // Refusing is right; anything else that escapes is a finding.
  }
  return 0;
}
