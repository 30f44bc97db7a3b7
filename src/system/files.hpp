// Reading files, their checksums, and locks between processes.
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "assortsim/errors.hpp"
#include "model/portable.hpp"
#include "system/file_calls.hpp"

namespace assortsim::io {

namespace fs = std::filesystem;

/// XXH3 with 64 bits, as `xxhsum -H3` prints it.
class Checksum {
 public:
  Checksum();
  ~Checksum();
  void add(std::string_view bytes);
  u64 value() const;

  static u64 of(std::string_view bytes);
  static std::string text(u64 value);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

class FileDescriptor {
 public:
  explicit FileDescriptor(os::File number) : number_(number) {}
  FileDescriptor(const FileDescriptor&) = delete;
  FileDescriptor& operator=(const FileDescriptor&) = delete;
  ~FileDescriptor();
  os::File get() const { return number_; }
  /// Returns whether that went well. A mounted bucket uploads a file now, and only now says if it cannot.
  bool close();

 private:
  os::File number_;
};

/// As `os::open`, but it waits a while for a file that another process is using.
os::File open_shared(const fs::path& path, os::Opening opening);
/// Throws Error for the system call that has just failed, with the cause that errno gives and a remedy.
[[noreturn]] void fail_writing(const fs::path& path);
/// Does a job that can be resumed. A failure of std::filesystem becomes an Error that names the remedy.
template <class Job>
auto explaining_file_errors(Job job) try {
  return job();
} catch (const fs::filesystem_error& failure) {
  throw Error(std::string(failure.what()) + ". Put that right, then run the same command to go on");
}

/// NFS may remember for a while that a file does not exist. Waits up to `patience` for it to show.
bool becomes_visible(const fs::path& path, std::chrono::seconds patience);
/// For a file that is known to exist: NFS by default forgets within a minute.
inline constexpr std::chrono::seconds kStaleSeconds{65};
/// Throws InputError unless the folder exists or can be made, and files can be written in it.
void make_writable_folder(const fs::path& folder);

/// Throws InputError for a file that cannot be read or is larger than `most_bytes`.
std::string read_file(const fs::path& path, u64 most_bytes);
void read_part(const fs::path& path, u64 offset, void* bytes, size_t count);
/// Of the first `count` bytes.
u64 checksum_of_file(const fs::path& path, u64 count);

/// Advisory, and let go by the system if the process dies.
class FileLock {
 public:
  enum class Outcome { taken, held_by_another, unsupported };

  explicit FileLock(const fs::path& path);
  Outcome try_lock();
  /// By any process that this host can see. Makes no file.
  static bool is_held(const fs::path& path);

 private:
  FileDescriptor file_;
};

}  // namespace assortsim::io
