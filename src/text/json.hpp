#pragma once

#include <nlohmann/json.hpp>

#include <optional>

#include "model/portable.hpp"

namespace assortsim::io {

using Json = nlohmann::ordered_json;

inline constexpr u64 kMostJsonBytes = u64{2} << 30;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}
inline Json unless_empty(std::string_view text) { return text.empty() ? Json() : Json(text); }

/// Indented, and with any bytes that are not UTF-8 replaced: paths and labels come from users.
inline std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace assortsim::io
