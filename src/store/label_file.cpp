#include "store/label_file.hpp"

#include "system/atomic_file.hpp"
#include "text/json.hpp"
#include "text/text.hpp"

namespace assortsim {

using io::Json;

// The file is a list: side A's labels, side B's, and then the rates if there are any.

void write_labels(const std::filesystem::path& path, const NetworkOutline& outline) {
  Json lists = Json::array();
  for (const io::Labels& labels : *outline.labels) {
    Json& side = lists.emplace_back(Json::array());
    for (u32 node = 0; node < labels.size(); ++node) side.push_back(labels[node]);
  }
  if (outline.encounter_rates) lists.emplace_back(*outline.encounter_rates);
  io::write_atomically(path, lists.dump(-1, ' ', false, Json::error_handler_t::replace));
}

void read_labels(const std::filesystem::path& path, bool with_rates, NetworkOutline& outline) {
  auto labels = std::make_shared<std::array<io::Labels, 2>>();
  auto rates = std::make_shared<std::vector<double>>();
  const Json lists = Json::parse(io::read_json_text(path), nullptr, false);
  for (size_t list = 0; lists.is_array() && list < lists.size(); ++list) {
    for (const Json& item : lists[list]) {
      if (list < 2 && item.is_string()) (*labels)[list].add(item.get<std::string>());
      if (list == 2 && item.is_number()) rates->push_back(item.get<double>());
    }
  }
  if ((*labels)[0].size() != outline.nodes_a || (*labels)[1].size() != outline.nodes_b ||
      (with_rates && rates->size() != outline.links))
    io::refuse("{} is damaged. Run that shard's command again to restore it", path.string());
  outline.labels = std::move(labels);
  if (with_rates) outline.encounter_rates = std::move(rates);
}

}  // namespace assortsim
