// How every record of a job begins: which program wrote it, and the command that repeats the job.
#pragma once

#include <filesystem>

#include "assortsim/version.hpp"
#include "text/json.hpp"
#include "text/text.hpp"

namespace assortsim {

inline io::Json with_provenance(const std::string& command, const io::Json& rest) {
  io::Json record{{"format_version", kFormatVersion},
                  {"program_version", version()},
                  {"commit", io::unless_empty(commit())},
                  {"command", command}};
  record.update(rest);
  return record;
}

[[noreturn]] inline void refuse_damaged_record(const std::filesystem::path& path,
                                               const std::exception& failure) {
  io::refuse("{} is damaged ({}). Restore it, or start again with --overwrite or another --out",
             path.string(), failure.what());
}

}  // namespace assortsim
