// Files that are never taken for whole while they are not.
//
// A file is written under a temporary name, closed, and then renamed. Some mounted buckets cannot rename.
// There the temporary file is copied to the final name, and removed only when the copy is whole. A kill can
// then leave a part under the final name, which its reader has to recognise: a checkpoint ends with its
// checksum, tables count only once their record says so, and a record is read with `read_json_text`.
#pragma once

#include "system/files.hpp"

namespace assortsim::io {

class AtomicFile {
 public:
  explicit AtomicFile(fs::path path);
  ~AtomicFile();

  void write(std::string_view bytes);
  u64 checksum() const { return checksum_.value(); }
  /// Ends the writing, and throws Error unless all of it is stored. Of files that belong together, close all
  /// before committing any.
  void close();
  /// Closes the file, and gives it its own name.
  void commit();
  /// Unless the file exists, in which case it returns false. Of several processes, one succeeds; on a bucket
  /// that holds only for the processes of one host.
  bool commit_if_absent();

 private:
  fs::path path_;
  fs::path temporary_;
  FileDescriptor file_;
  Checksum checksum_;
  size_t unhinted_bytes_ = 0;
};

void write_atomically(const fs::path& path, std::string_view bytes);

/// The text of a JSON file that `write_atomically` wrote. If the file is only the beginning of a whole
/// temporary one, its copy was cut short: this returns the whole, and finishes the copy if it may.
std::string read_json_text(const fs::path& path);

/// Removes what killed processes left of AtomicFiles with names that end in `ending`. Where others may still
/// be writing, `least_age` spares their files.
void remove_temporary_files(const fs::path& folder, std::string_view ending = "",
                            std::chrono::seconds least_age = {});

}  // namespace assortsim::io
