// Small jobs that between them reach every kernel, with the checksums that their results must have.
#pragma once

#include "assortsim/benchmark.hpp"
#include "engine/experiment.hpp"

namespace assortsim::benchmarking {

class Checks {
 public:
  /// Computes the jobs on the CPU.
  explicit Checks(Observer& observer);

  std::vector<BenchmarkCheck> of_cpu() const;
  /// They end early if the device fails.
  std::vector<BenchmarkCheck> of_device(const Device& device) const;

 private:
  struct Job {
    std::string name;
    std::unique_ptr<const Experiment> experiment;
    u64 checksum;
    BatchResult of_cpu;
  };

  std::string problem_with(const BatchResult& result, const Job& job) const;
  std::string problem_with_search(const Device& device) const;

  Observer& observer_;
  std::vector<Job> jobs_;
};

}  // namespace assortsim::benchmarking
