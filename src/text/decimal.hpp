// Numbers as the text of tables. There can be many millions, and fmt's general formatting takes twice as
// long.
#pragma once

#include "model/portable.hpp"

namespace assortsim::io {

/// Each function may overwrite this many characters, whatever the length of its text.
inline constexpr size_t kRoomForDecimal = 64;

// Both return the end of the text.

char* write_decimal(char* out, u64 value);
/// The fewest digits that read back as the same double, with an exponent below 10^-4 and from 10^16 on. NaN
/// gives no text, and -0 gives 0.
char* write_decimal(char* out, double value);

}  // namespace assortsim::io
