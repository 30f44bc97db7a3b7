#include "io/in_order.hpp"

#include <gtest/gtest.h>

namespace assortsim::test {
namespace {

TEST(InOrder, EndsTasksInOrderThoughTheSecondIsDoneFirst) {
  std::promise<void> second_is_done;
  std::vector<int> ended;
  io::InOrder tasks(2);
  tasks.add([&] { second_is_done.get_future().wait(); }, [&] { ended.push_back(1); });
  tasks.add([&] { second_is_done.set_value(); }, [&] { ended.push_back(2); });
  tasks.finish();
  EXPECT_EQ(ended, std::vector({1, 2}));
}

TEST(InOrder, KeepsFewTasksWaitingOnAnyNumberOfThreads) {
  for (const size_t threads : {1, 2, 7}) {
    std::vector<size_t> squares(500);
    size_t ended = 0;
    io::InOrder tasks(threads);
    for (size_t i = 0; i < squares.size(); ++i) {
      tasks.add([&, i] { squares[i] = i * i; }, [&, i] { EXPECT_EQ(squares[ended++], i * i); });
      EXPECT_LE(i + 1 - ended, 3 * threads);
    }
    tasks.finish();
    EXPECT_EQ(ended, squares.size());
  }
}

TEST(InOrder, PassesOnAFailureAndEndsNoLaterTask) {
  int ended = 0;
  const auto run = [&] {
    io::InOrder tasks(3);
    for (int i = 0; i < 100; ++i) {
      const auto work = [i] {
        if (i == 40) throw std::range_error("forty");
      };
      tasks.add(work, [&] { ++ended; });
    }
    tasks.finish();
  };
  EXPECT_THROW(run(), std::range_error);
  EXPECT_EQ(ended, 40);
}

}  // namespace
}  // namespace assortsim::test
