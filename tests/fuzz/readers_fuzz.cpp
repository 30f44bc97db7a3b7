// libFuzzer target for the file readers; scripts/fuzz builds and runs it.
// The first byte picks options, and a form feed divides the links from a node table.
#include <cstdlib>

#include "readers/user_network.hpp"

using namespace assortsim;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  if (size == 0) return 0;
  InputOptions options;
  options.links_format = static_cast<LinksFormat>(data[0] % 8 < 6 ? data[0] % 8 : 0);
  options.rescale = static_cast<Rescale>(data[0] / 8 % 4 % 3);
  options.header = static_cast<Header>(data[0] / 32 % 4 % 3);
  options.drop_same_side = options.separate_ids = data[0] >= 128;
  const std::string bytes(data + 1, data + size);
  const size_t divide = bytes.find('\f');
  io::Notes notes;
  try {
    const io::Source links = io::decode_source("links", bytes.substr(0, divide), notes);
    std::optional<io::Source> nodes;
    if (divide != std::string::npos) nodes = io::decode_source("nodes", bytes.substr(divide + 1), notes);
    if (data[0] % 8 == 7) io::read_degree_table(links, notes);
    const io::UserNetwork user = io::read_user_network(links, nodes ? &*nodes : nullptr, options, notes);
    for (const SavedLink link : user.network.links) {
      if (link.node_a >= user.labels[0].size() || link.node_b >= user.labels[1].size()) std::abort();
    }
    for (const double value : user.network.attractiveness) {
      if (!(value >= 0 && value <= 1)) std::abort();
    }
  } catch (const InputError&) {
    // Refusing is right; anything else that escapes is a finding.
  }
  return 0;
}
