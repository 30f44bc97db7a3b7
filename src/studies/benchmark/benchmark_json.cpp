#include <fmt/format.h>

#include "assortsim/benchmark.hpp"
#include "assortsim/version.hpp"
#include "store/work_json.hpp"

namespace assortsim {
namespace {

using io::or_null;
using io::unless_empty;

io::Json rate_json(const BenchmarkRate& rate) {
  io::Json kernels = io::Json::array();
  for (const KernelShare& one : rate.kernels)
    kernels.push_back({{"kernel", one.kernel}, {"share", or_null(one.share)}});
  return {{"job", rate.job},         {"options", rate.options},
          {"engine", rate.engine},   {"device", or_null(rate.device)},
          {"records", rate.records}, {"records_per_second", or_null(rate.records_per_second)},
          {"kernels", kernels}};
}

}  // namespace

std::string to_json(const Benchmark& found) {
  io::Json devices = io::Json::array();
  for (const Device& device : found.gpus.devices) devices.push_back(device_json(device));
  io::Json checks = io::Json::array();
  for (const BenchmarkCheck& check : found.checks) {
    checks.push_back({{"device", or_null(check.device)},
                      {"job", check.job},
                      {"kernels", unless_empty(check.kernels)},
                      {"passed", check.problem.empty()},
                      {"problem", unless_empty(check.problem)}});
  }
  io::Json rates = io::Json::array();
  for (const BenchmarkRate& rate : found.rates) rates.push_back(rate_json(rate));
  const int cuda = found.gpus.driver_cuda_version;
  return io::json_text({{"passed", found.passed()},
                        {"program_version", version()},
                        {"commit", unless_empty(commit())},
                        {"quick", found.quick},
                        {"hardware",
                         {{"processor", found.processor.name},
                          {"vector_target", found.processor.vector_target},
                          {"threads", found.processor.threads},
                          {"devices", devices},
                          {"no_gpu_because", unless_empty(found.gpus.problem)}}},
                        {"driver", cuda == 0 ? io::Json()
                                             : io::Json{{"cuda_version", fmt::format("{}.{}", cuda / 1000,
                                                                                     cuda % 1000 / 10)}}},
                        {"checks", checks},
                        {"rates", rates}});
}

}  // namespace assortsim
