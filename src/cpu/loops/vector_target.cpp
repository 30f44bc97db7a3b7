#include "cpu/loops/vector_target.hpp"

#include <hwy/targets.h>
#include <strings.h>

#include <cstdlib>
#include <string>

#include "assortsim/errors.hpp"

namespace assortsim::cpu {

void cap_vector_target() {
  const char* wanted = std::getenv("ASSORTSIM_VECTOR_TARGET");
  if (wanted == nullptr || *wanted == '\0') return;
  // Highway's name for AVX-512 is not one that users would guess.
  const bool avx512 = strcasecmp(wanted, "avx512") == 0 || strcasecmp(wanted, "avx-512") == 0;
  std::string known;
  // A target is a bit, and the better ones have the lower bits.
  for (int bit = 0; bit < 63; ++bit) {
    const std::int64_t target = std::int64_t{1} << bit;
    const std::string name = hwy::TargetName(target);
    if (name == "Unknown") continue;
    if (strcasecmp(avx512 ? "AVX3" : wanted, name.c_str()) == 0) return hwy::DisableTargets(target - 1);
    known += name + ", ";
  }
  throw InputError("ASSORTSIM_VECTOR_TARGET is '" + std::string(wanted) +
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
