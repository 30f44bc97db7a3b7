// What each worker did, as the records have it.
#pragma once

#include "store/work_done.hpp"
#include "text/json.hpp"

namespace assortsim {

io::Json device_json(const Device& device);
io::Json work_json(const std::vector<WorkDone>& all);
std::vector<WorkDone> parse_work(const io::Json& list);

}  // namespace assortsim
