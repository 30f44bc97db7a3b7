#include "text/text.hpp"

#include <algorithm>
#include <charconv>

#include "text/json.hpp"
#include "text/read_double.hpp"

namespace assortsim::io {

std::string_view trim(std::string_view text) {
  const auto is_plain = [](unsigned char c) { return c > ' ' && c < 0x80; };
  if (!text.empty() && is_plain(text.front()) && is_plain(text.back())) return text;
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\xc2\xa0", "\xe2\x80\x8b", "\xef\xbb\xbf"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string simplified_name(std::string_view text) {
  std::string name = lower_case(trim(text));
  std::erase_if(name, [](char c) { return std::string_view(" _.-\n").find(c) != std::string_view::npos; });
  return name;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t end = 0; (end = text.find(separator)) != std::string_view::npos; text.remove_prefix(end + 1)) {
    parts.push_back(trim(text.substr(0, end)));
  }
  parts.push_back(trim(text));
  return parts;
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, text) != choices.end();
}

std::string excerpt(std::string_view text) {
  size_t size = std::min<size_t>(text.size(), 60);
  while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80) --size;
  std::string shown(text.substr(0, size));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' '; }, ' ');
  return "'" + shown + (size < text.size() ? "...'" : "'");
}

namespace {
template <class T>
std::optional<T> parse_all(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if constexpr (std::is_floating_point_v<T>) {
    return read_double(text);
  } else {
    T value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
  }
}

bool is_utf8(std::string_view text) {
  const Json json = std::string(text);
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) ==
         json.dump(-1, ' ', false, Json::error_handler_t::ignore);
}
}  // namespace

std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char letter) {
    return letter < 128 &&
           (std::isalnum(letter) != 0 ||
            std::string_view("_-+.,:/@%=").find(static_cast<char>(letter)) != std::string_view::npos);
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  if (!is_utf8(text)) {
    // A record is UTF-8, so other bytes are spelt out, as bash, zsh and POSIX 2024 read them.
    std::string escaped = "$'";
    for (const unsigned char letter : text)
      escaped +=
          is_plain(letter) ? std::string(1, static_cast<char>(letter)) : fmt::format("\\{:03o}", letter);
    return escaped + "'";
  }
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return quoted + "'";
}

std::optional<double> parse_number(std::string_view text) { return parse_all<double>(text); }
std::optional<u64> parse_whole(std::string_view text) { return parse_all<u64>(text); }

std::optional<double> parse_cell_number(std::string_view text) {
  std::optional<double> value = parse_number(text);
  if (!value) {
    constexpr std::string_view kMinusSign = "\xe2\x88\x92";
    std::string plain(text);
    if (text.starts_with(kMinusSign)) plain = fmt::format("-{}", text.substr(kMinusSign.size()));
    std::ranges::replace(plain, ',', '.');
    value = parse_number(plain);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool is_error_cell(std::string_view cell) {
  return cell.starts_with('#') &&
         is_one_of(cell, {"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"});
}

bool is_missing(std::string_view cell) {
  if (cell.empty() || is_error_cell(cell)) return true;
  if (cell.size() > 4 || (cell[0] >= '0' && cell[0] <= '9')) return false;
  return is_one_of(cell,
                   {"NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "-", "?"});
}

}  // namespace assortsim::io
