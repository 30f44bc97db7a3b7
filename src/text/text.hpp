// Small helpers for text that people typed.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assortsim/errors.hpp"
#include "model/portable.hpp"

namespace assortsim::io {

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

/// Without spaces, tabs, no-break spaces and zero-width spaces at the ends.
std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
/// Lower case, without spaces and punctuation: "Node A", "node_a" and "node.a" are one name.
std::string simplified_name(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices);
/// In quotes, shortened and without control characters, for a message.
std::string excerpt(std::string_view text);
/// In quotes, if a POSIX shell would otherwise change it.
std::string shell_word(std::string_view text);

/// The whole text as a number with a decimal point; "inf" and "nan" count.
std::optional<double> parse_number(std::string_view text);
std::optional<u64> parse_whole(std::string_view text);
/// A finite number in a cell, where the decimal mark may be a comma.
std::optional<double> parse_cell_number(std::string_view text);
/// What a spreadsheet shows for a formula that has failed, such as #REF!. Its #N/A is only a missing value.
bool is_error_cell(std::string_view cell);
/// Empty, an error, or one of the usual marks: NA, NaN, null, - and so on.
bool is_missing(std::string_view cell);

}  // namespace assortsim::io
