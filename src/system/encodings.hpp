// The encodings that tables come in. No call of the system converts them, since each system has other gaps,
// and a small container has no tables for it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace assortsim::io {

/// `encoding` is UTF-8, UTF-16LE, UTF-16BE, UTF-32LE, UTF-32BE, WINDOWS-1252 or ISO-8859-1. Empty if the
/// bytes are not valid in it.
std::optional<std::string> to_utf8(std::string_view bytes, std::string_view encoding);

}  // namespace assortsim::io
