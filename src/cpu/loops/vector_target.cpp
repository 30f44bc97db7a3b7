#include "cpu/loops/vector_target.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <cctype>
#include <string>

#include "assortsim/errors.hpp"
#include "system/process.hpp"

namespace assortsim::cpu {

void cap_vector_target() {
  const std::string wanted = environment_variable("ASSORTSIM_VECTOR_TARGET");
  if (wanted.empty()) return;
  const auto is_wanted = [&](std::string_view name) {
    return std::ranges::equal(
        wanted, name, [](unsigned char x, unsigned char y) { return std::toupper(x) == std::toupper(y); });
  };
  // Highway's name for AVX-512 is not one that users would guess.
  const bool avx512 = is_wanted("avx512") || is_wanted("avx-512");
  std::string known;
  // A target is a bit, and the better ones have the lower bits.
  for (int bit = 0; bit < 63; ++bit) {
    const std::int64_t target = std::int64_t{1} << bit;
    const std::string name = hwy::TargetName(target);
    if (name == "Unknown") continue;
    if (avx512 ? name == "AVX3" : is_wanted(name)) return hwy::DisableTargets(target - 1);
    known += name + ", ";
  }
  throw InputError("ASSORTSIM_VECTOR_TARGET is '" + wanted +
                   "', which is no instruction set of this kind of processor. Use one of " + known +
                   "or unset it");
}

void for_each_vector_target(const std::function<void()>& f) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    f();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace assortsim::cpu
