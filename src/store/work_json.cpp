#include "store/work_json.hpp"

#include "store/run_record.hpp"
#include "system/atomic_file.hpp"

namespace assortsim {

using io::Json;

Json device_json(const Device& device) {
  return {{"number", device.number}, {"name", device.name}, {"emulated", device.emulated}};
}

Json work_json(const std::vector<WorkDone>& all) {
  Json list = Json::array();
  for (const WorkDone& work : all) {
    list.push_back({{"shard", work.shard},
                    {"device", work.device ? device_json(*work.device) : Json()},
                    {"threads", work.threads},
                    {"realizations", work.kept},
                    {"computed", work.computed},
                    {"checked", work.checked},
                    {"batches", work.batches},
                    {"seconds", work.seconds},
                    {"per_second", work.per_second()},
                    {"longest_launch_seconds", work.device ? Json(work.longest_launch_seconds) : Json()},
                    {"dropped_because", io::unless_empty(work.left_because)}});
  }
  return list;
}

std::vector<WorkDone> parse_work(const Json& list) {
  std::vector<WorkDone> all;
  for (const Json& json : list) {
    WorkDone& work = all.emplace_back();
    json.at("shard").get_to(work.shard);
    json.at("threads").get_to(work.threads);
    json.at("realizations").get_to(work.kept);
    json.at("computed").get_to(work.computed);
    json.at("checked").get_to(work.checked);
    json.at("batches").get_to(work.batches);
    json.at("seconds").get_to(work.seconds);
    if (const Json& reason = json.at("dropped_because"); !reason.is_null()) reason.get_to(work.left_because);
    if (json.at("device").is_null()) continue;
    Device& device = work.device.emplace();
    json.at("device").at("number").get_to(device.number);
    json.at("device").at("name").get_to(device.name);
    json.at("device").at("emulated").get_to(device.emulated);
    json.at("longest_launch_seconds").get_to(work.longest_launch_seconds);
  }
  return all;
}

void write_work(const std::filesystem::path& path, const std::vector<WorkDone>& work) {
  io::write_atomically(path, io::json_text(work_json(work)));
}

std::vector<WorkDone> read_work(const std::filesystem::path& path) {
  try {
    return parse_work(Json::parse(io::read_file(path, io::kMostJsonBytes)));
  } catch (const std::exception&) {
    return {};
  }
}

}  // namespace assortsim
