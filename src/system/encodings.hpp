#pragma once

#include <optional>
#include <string>

namespace assortsim::io {

/// Empty if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding);

}  // namespace assortsim::io
