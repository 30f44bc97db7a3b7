#include "reference/sum_tree.hpp"

#include <gtest/gtest.h>

namespace assortsim::test {
namespace {

TEST(SumTree, PicksEachLeafInProportionToItsRate) {
  const std::vector<double> rates{1, 0, 2, 4, 1};
  reference::SumTree tree(rates.size());
  tree.set_all(rates.size(), [&](size_t leaf) { return rates[leaf]; });
  const auto picks = [&] {
    std::vector<double> counts(rates.size());
    for (int step = 0; step < tree.total(); ++step) ++counts.at(tree.pick((step + 0.5) / tree.total()));
    return counts;
  };
  EXPECT_EQ(picks(), rates);
  tree.set(3, 0);
  EXPECT_EQ(picks(), (std::vector<double>{1, 0, 2, 0, 1}));
}

}  // namespace
}  // namespace assortsim::test
