#include "ensemble/device_opener.hpp"

#include <algorithm>

#include "ensemble/driver.hpp"

namespace assortsim {

std::vector<Device> choose_devices(const DeviceList& list, const Resources& resources,
                                   const ShardChoice& shard) {
  if (!list.problem.empty()) io::refuse("no GPU can be used: {}", list.problem);
  for (const int number : resources.devices) {
    if (number < 0 || static_cast<size_t>(number) >= list.devices.size())
      io::refuse("--devices {}: the devices are numbered 0 to {}; see 'assortsim devices'", number,
                 list.devices.size() - 1);
    const std::string& problem = list.devices[static_cast<size_t>(number)].problem;
    if (!problem.empty()) io::refuse("--devices {}: that GPU cannot be used, since {}", number, problem);
  }
  std::vector<Device> devices = list.devices;
  std::erase_if(devices, [&](const Device& device) {
    return !device.problem.empty() ||
           (!resources.devices.empty() && std::ranges::count(resources.devices, device.number) == 0);
  });
  if (!shard.local_rank || !resources.devices.empty()) return devices;
  // Ranks on one host deal the devices out between them; without their number, each takes one.
  const size_t ranks = std::clamp<size_t>(shard.local_ranks.value_or(kNone), 1, devices.size());
  std::vector<Device> mine;
  for (size_t index = *shard.local_rank % ranks; index < devices.size(); index += ranks)
    mine.push_back(devices[index]);
  return mine;
}

DeviceOpener::~DeviceOpener() {
  for (DeviceOpening& opening : openings_) opening.excuse();
}

DeviceOpener::News DeviceOpener::advance() {
  if (!has_begun_opening_) {
    const std::optional<DeviceList> list = devices_if_driver_is_ready();
    if (!list) return {};
    has_begun_opening_ = true;
    // All at once, since opening one can take a second.
    for (const Device& device : choose_devices(*list, resources_, shard_))
      openings_.push_back(open_device(device));
  }
  News news;
  // In their order, so that a job's devices are listed alike from run to run.
  for (; !openings_.empty() && openings_.front().is_settled(); openings_.pop_front()) {
    try {
      Observer silent;
      std::shared_ptr<Worker> worker = openings_.front().result(silent);
      check_(*worker, opened_ + 1);
      ++opened_;
      news.opened.push_back(std::move(worker));
    } catch (const InputError& obstacle) {
      WorkDone& nothing = news.left_out.emplace_back();
      nothing.device = openings_.front().device();
      nothing.left_because = obstacle.what();
    }
  }
  return news;
}

}  // namespace assortsim
