// A user's file as clean text, whatever container, encoding and line ends it was saved with.
#pragma once

#include "readers/files/parts.hpp"
#include "system/files.hpp"

namespace assortsim::io {

/// Well above real use; they make a damaged or hostile file fail quickly.
inline constexpr size_t kMostLineBytes = 16 << 20;
inline constexpr size_t kMostLabelBytes = 4096;
inline constexpr size_t kMostXmlDepth = 64;
/// Nodes that a header may declare without listing them.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr u64 kMostDeclaredNodes = 2000;
inline constexpr u64 kMostFileBytes = 1 << 20;
#else
inline constexpr u64 kMostDeclaredNodes = 20'000'000;
inline constexpr u64 kMostFileBytes = u64{2} << 30;  ///< after unpacking
#endif

struct Source {
  std::string name;
  std::string text;            ///< UTF-8, with \n for every line end
  std::string digest;          ///< of the bytes on disk
  bool from_workbook = false;  ///< then the text is CSV, with a line for each row of the sheet
  /// Those of the notes on it that bear on a result.
  std::vector<std::string> warnings = {};

  template <class... Args>
  [[noreturn]] void refuse_line(size_t line, fmt::format_string<Args...> format, Args&&... args) const {
    refuse("{}, line {}: {}", name, line, fmt::format(format, std::forward<Args>(args)...));
  }
};

Source decode_source(std::string name, std::string bytes, PartChoice& part, Notes& notes);
Source load_source(const fs::path& path, PartChoice& part, Notes& notes);

}  // namespace assortsim::io
