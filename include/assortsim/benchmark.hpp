#pragma once

#include <optional>

#include "assortsim/devices.hpp"
#include "assortsim/options.hpp"

namespace assortsim {

struct BenchmarkOptions {
  bool quick = false;  ///< the same checks, and shorter timings
  /// `automatic` takes the CPU and every usable GPU, `gpu` demands a GPU, and `cpu` leaves them out.
  Resources resources;
};

/// As for a run. Throws InputError.
ASSORTSIM_API void set_option(BenchmarkOptions& options, std::string_view name, std::string_view text);

/// One small job on one worker.
struct BenchmarkCheck {
  std::optional<int> device;  ///< none for the CPU
  std::string job;
  std::string kernels;  ///< which of a device's were made to run it
  std::string problem;  ///< what differs or failed; empty if all is well
};

struct KernelShare {
  std::string kernel;
  std::optional<double> share;  ///< of the time of all; an emulated device has none
};

/// One job on one engine: all threads, or one device.
struct BenchmarkRate {
  std::string job;
  std::string options;  ///< of `assortsim run`
  std::string engine;
  std::optional<int> device;
  /// Rows of realizations.csv: one for each realization, point and generation.
  std::uint64_t records = 0;
  /// Without starting the driver and writing tables. An emulated device has none.
  std::optional<double> records_per_second;
  std::vector<KernelShare> kernels;
};

struct Benchmark {
  bool quick = false;
  Processor processor;  ///< with the threads that were used
  DeviceList gpus;      ///< those that were tried, or why there are none
  std::vector<BenchmarkCheck> checks;
  std::vector<BenchmarkRate> rates;  ///< of a device, only if it has passed its checks

  ASSORTSIM_API bool passed() const;
};

/// Checks each GPU against the CPU, and both against stored checksums. Then it times them.
ASSORTSIM_API Benchmark benchmark(const BenchmarkOptions& options, Observer& observer);
ASSORTSIM_API std::string to_json(const Benchmark& found);

}  // namespace assortsim
