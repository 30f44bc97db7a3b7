#include "studies/benchmark/checks.hpp"

#include "cpu/cpu_worker.hpp"
#include "ensemble/device_call.hpp"
#include "inference/common/nearest.hpp"
#include "model/streams.hpp"
#include "nearest_rows.hpp"
#include "studies/benchmark/settings.hpp"
#include "studies/validate/validation.hpp"
#include "system/files.hpp"

namespace assortsim::benchmarking {
namespace {

/// Two blocks are the fewest that can get in each other's way.
constexpr u32 kRealizations = 2;

Experiment experiment_of(const std::string& typed) {
  RunOptions options;
  options.save_pairs = true;
  return plan_of(typed, options).experiments.at(0);
}

/// Its nodes share a few values, so that links tie. Encounter rates span twelve powers of ten.
Experiment on_own_network(bool has_encounter_rates) {
  constexpr u32 kNodesA = 211;
  constexpr u32 kNodesB = 157;
  FixedNetwork network;
  for (u32 link = 0; link < 1100; ++link) {
    network.links.push_back({link % kNodesA, link % kNodesB});
    if (has_encounter_rates)
      network.encounter_rates.push_back(std::ldexp(3.0, static_cast<int>(link * link % 41) - 9));
  }
  for (u32 node = 0; node < kNodesA + kNodesB; ++node) network.attractiveness.push_back(node % 7 / 6.0);
  network.attractiveness[1] = 1e-9;  // so that a moderate beta needs the queue too
  Experiment experiment = experiment_of("--beta 1,9,300,inf --measure efficiency");
  experiment.network = NetworkSpec::of_fixed(kNodesA, kNodesB, std::move(network));
  return experiment;
}

Experiment field_study() {
  Experiment experiment = experiment_of("--nodes-per-side 150 --measure ranks,study");
  experiment.flaws = {0.7, 0.2, 0.6, 0.8, 1.5, 0.5};
  return experiment;
}

struct Kernels {
  const char* name;
  gpu::Tuning tuning;
};

/// So little cache gives these small jobs the ways that large ones need.
std::vector<Kernels> every_kind_of_kernels() {
  using gpu::BlockSize, gpu::Shape;
  return {{"small blocks", {Shape::small_block}},
          {"half blocks", {Shape::shared_partners, BlockSize::half}},
          {"whole blocks", {Shape::shared_partners, BlockSize::whole, 8000}},
          {"partners in global memory", {Shape::global_partners, BlockSize::whole, 2000}},
          {"32-bit nodes", {Shape::wide_nodes, BlockSize::whole, 2000}}};
}

u64 checksum_of(const BatchResult& result) {
  io::Checksum checksum;
  const auto add = [&]<class T>(const std::vector<T>& items) {
    checksum.add({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)});
  };
  for_each_section([&](Section /*section*/, auto items) { add(result.*items); });
  add(result.tallies);
  return checksum.value();
}

}  // namespace

Checks::Checks(Observer& observer) : observer_(observer) {
  const Workers host{cpu::make_worker()};
  const auto add = [&](const char* name, u64 checksum, const Experiment& experiment) {
    auto kept = std::make_unique<const Experiment>(experiment);
    BatchResult result = run_whole(host, {kept.get(), 0, 1, kRealizations}, observer);
    jobs_.push_back({name, std::move(kept), checksum, std::move(result)});
  };
  // A seed keeps its bytes, so these checksums may never change.
  add("the paper's model", 0x34067ce9be63ca38,
      experiment_of("--nodes-per-side 420 --beta 1,12,400,inf --generations 2 --measure all,sides,ranks"));
  add("many links", 0x4a68b9855f0ffddb,
      experiment_of("--nodes-per-side 1100 --mean-degree 16 --measure efficiency"));
  add("given degrees", 0xe55bfd02e5b6b907,
      experiment_of("--nodes-per-side 200 --network power-law --degree-correlation 0.5 --rule similarity "
                    "--founder-sd 0.2 --beta 2,90 --measure degree"));
  add("unequal sexes", 0x8530ee0bf1e1231e,
      experiment_of("--nodes-per-side 120 --sex-ratio 0.35 --beta 2,1e15 --beta-b 60 --measure sides"));
  add("own network", 0x7b0f0aff5bcb085a, on_own_network(false));
  add("encounter rates", 0xa576907ea31e1156, on_own_network(true));
  add("field study", 0x21a26c7b248fe105, field_study());
  add("inheritance", 0x1dbeff80fc61a490,
      experiment_of("--nodes-per-side 150 --heritability 0.5 --cost 0.2 --benefit 0.5 --choosiness-sd 0.5 "
                    "--beta 1,40 --burn-in 1 --measure none"));
  add("small demes", 0x5371bbe27cc7b0a8,
      experiment_of("--nodes-per-side 120 --demes 9 --deme-layout grid --generations 2 --measure none"));
  add("large demes", 0x5335742a8cfd60a5,
      experiment_of("--nodes-per-side 160 --mean-degree 2 --demes 2 --heritability 0.5 --cost 0.3 "
                    "--optimum-spread 1 --generations 2 --measure none"));
}

std::string Checks::problem_with(const BatchResult& result, const Job& job) const {
  const u64 found = checksum_of(result);
  std::vector<std::string> problems;
  if (!same_bytes(result, job.of_cpu)) problems.emplace_back("its bytes differ from the CPU's");
  if (found != job.checksum)
    problems.push_back(fmt::format("its checksum is {:016x}, and should be {:016x}", found, job.checksum));
  return fmt::format("{}", fmt::join(problems, "; "));
}

std::vector<BenchmarkCheck> Checks::of_cpu() const {
  std::vector<BenchmarkCheck> checks(jobs_.size());
  std::ranges::transform(jobs_, checks.begin(), [&](const Job& job) {
    return BenchmarkCheck{std::nullopt, job.name, "", problem_with(job.of_cpu, job)};
  });
  return checks;
}

/// The search of `fit` for the nearest simulations, among rows with many ties.
std::string Checks::problem_with_search(const Device& device) const {
  constexpr size_t kRows = 3000;
  constexpr size_t kColumns = 3;
  constexpr size_t kNearest = 100;
  const model::Stream stream{1, 0, 0, model::Purpose::prior};
  std::vector<double> values(kRows * kColumns);
  for (size_t i = 0; i < values.size(); ++i) values[i] = model::uniform_below(stream[i].x, 20) / 7.0;
  analysis::Matrix rows(kRows, kColumns);
  std::ranges::copy(values, rows.data());
  const auto search = [number = device.number, values] {
    return gpu::nearest_rows(number, values, std::span(values).first(kColumns), kColumns, kNearest);
  };
  const std::vector<u32> found = DeviceCall<std::vector<u32>>(device, search).result(observer_);
  return found == fitting::nearest_rows(rows, rows[0], kNearest) ? "" : "its rows differ from the CPU's";
}

std::vector<BenchmarkCheck> Checks::of_device(const Device& device) const {
  std::vector<BenchmarkCheck> checks;
  // A check is listed before it is made, so that a failure can be laid to it.
  const auto begin = [&](std::string job, const char* kernels) -> std::string& {
    return checks.emplace_back(BenchmarkCheck{device.number, std::move(job), kernels, ""}).problem;
  };
  try {
    for (const auto& [kernels, tuning] : every_kind_of_kernels()) {
      Workers workers;
      for (const Job& job : jobs_) {
        std::string& problem = begin(job.name, kernels);
        if (workers.empty()) workers.push_back(open_device(device, tuning).result(observer_));
        problem = problem_with(run_whole(workers, job.of_cpu.batch, observer_), job);
      }
    }
    std::string& problem = begin("nearest simulations", "search");
    problem = problem_with_search(device);
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception& failure) {
    checks.back().problem = failure.what();
  }
  return checks;
}

}  // namespace assortsim::benchmarking
