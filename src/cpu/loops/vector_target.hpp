#pragma once

#include <functional>

namespace assortsim::cpu {

/// Keeps Highway from any instruction set above the one that ASSORTSIM_VECTOR_TARGET names, if it is set.
/// Throws InputError for a name that Highway does not know on this kind of processor.
void cap_vector_target();

/// For tests: calls `f` with Highway held to each instruction set of this processor in turn.
void for_each_vector_target(const std::function<void()>& f);

}  // namespace assortsim::cpu
