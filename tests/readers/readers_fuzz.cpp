// libFuzzer target for the file readers; scripts/fuzz builds and runs it.
// The first two bytes pick options, and a line of four = divides the links from a node table.
#include <cstdlib>

#include "readers/couples/records.hpp"
#include "readers/networks/user_network.hpp"

using namespace assortsim;

namespace {

/// As a table of couples or of individuals, with the names of examples/penguins.csv, or by numbers.
void read_field_table(const io::Source& table, std::uint8_t layout, std::uint8_t choices, io::Notes& notes) {
  io::CoupleOptions options;
  const bool by_individual = (choices & 1) != 0;
  if (by_individual || (choices & 2) != 0) options.pair_column = "nest";
  if ((choices & 4) != 0) options.group_column = (choices & 16) != 0 ? "2,5" : "species";
  if (by_individual) options.input.attractiveness_column = "body_mass_g";
  if (!by_individual) options.couples = "couples";
  if (!by_individual && (choices & 8) != 0) options.trait_columns = {"1", "2"};
  if ((choices & 32) != 0) options.input.missing_values = {"0", "-999", "*"};
  if ((choices & 64) != 0) options.levels = {"a", "b", "c"};
  options.drop_odd_pairs = (choices & 128) != 0;
  if (layout == 1 && !by_individual) options.couples_format = CouplesFormat::counts;
  if (layout == 2 && !by_individual) options.input.count_column = "3";
  if (layout == 3) options.order_column = "3";
  if (layout == 4 && !by_individual) options.id_columns = {"3", "4"};
  if (layout == 4 && by_individual) options.input.id_column = "5";
  if (layout == 5 && by_individual) options.mate_column = "nest";
  io::FieldRecords records = io::read_field_records(table, options, notes);
  if (layout % 2 == 0) io::take_sample(records, 5, 1, notes);
  for (const io::CoupleRecord& couple : records.couples) {
    if (!std::isfinite(couple.partners[0].trait) || !std::isfinite(couple.partners[1].trait)) std::abort();
  }
  if (!(std::abs(io::summarize(records).correlation) < 1.001)) std::abort();
}

}  // namespace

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
    if (data[0] % 16 == 14) read_field_table(links, data[0] / 16 % 8, data[1], notes);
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
