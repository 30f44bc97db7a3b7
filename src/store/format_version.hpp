#pragma once

#include <filesystem>

#include "assortsim/version.hpp"
#include "text/text.hpp"

namespace assortsim {

inline void refuse_newer_format(const std::filesystem::path& file, std::int64_t format_version) {
  if (format_version <= kFormatVersion) return;
  io::refuse("{} has format version {}, and this release reads up to {}. Use a newer assortsim",
             file.string(), format_version, kFormatVersion);
}

}  // namespace assortsim
