#include "text/read_double.hpp"

#include <random>

#include "support.hpp"

namespace assortsim::test {
namespace {

TEST(ReadDouble, IsTheSameWithAndWithoutFromChars) {
  const std::vector<std::string> pieces{"-",
                                        "+",
                                        " ",
                                        ".",
                                        "0",
                                        "1",
                                        "7",
                                        "0x",
                                        "e",
                                        "E-",
                                        "e3",
                                        "e-32",
                                        "08",
                                        "inf",
                                        "INFINITY",
                                        "nan",
                                        ",",
                                        "p",
                                        "9007199254740993",
                                        "2.4703282292062328"};
  std::mt19937 random(1);
  int numbers = 0;
  for (int trial = 0; trial < 200000; ++trial) {
    std::string text;
    for (auto left = random() % 5; left > 0; --left) text += pieces[random() % pieces.size()];
    const auto shown = [](std::optional<double> value) { return value ? fmt::format("{}", *value) : "none"; };
    ASSERT_EQ(shown(io::read_double_with_strtod(text)), shown(io::read_double(text))) << text;
    numbers += io::read_double(text) ? 1 : 0;
  }
  EXPECT_GT(numbers, 10000);
}

}  // namespace
}  // namespace assortsim::test
