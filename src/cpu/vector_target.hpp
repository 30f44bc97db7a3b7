#pragma once

namespace assortsim::cpu {

/// Keeps Highway from any instruction set above the one that ASSORTSIM_VECTOR_TARGET names, if it is set.
/// Throws InputError for a name that Highway does not know on this kind of processor.
void cap_vector_target();

}  // namespace assortsim::cpu
