// Runs a sweep from C++ and prints how assortment grows with selectivity.
#include <assortsim/assortsim.hpp>
#include <iostream>

int main() try {
  assortsim::RunOptions options;
  options.nodes_per_side = {1000};
  options.beta = {0, 1, 4};
  options.seed = 1;
  options.out = "embedded-results";

  const assortsim::Table summary = assortsim::run(options).summary;
  for (std::size_t row = 0; row < summary.rows.size(); ++row) {
    std::cout << "beta " << summary.at(row, "beta") << ": correlation " << summary.at(row, "correlation_mean")
              << '\n';
  }
} catch (const std::exception& problem) {
  std::cerr << problem.what() << '\n';
  return 1;
}
