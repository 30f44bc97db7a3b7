#include "system/file_calls.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>

namespace assortsim::os {
namespace {

int number_of(File file) { return static_cast<int>(file); }

int flags_for(Opening opening) {
  switch (opening) {
    case Opening::read: break;
    case Opening::create: return O_WRONLY | O_CREAT | O_EXCL;
    case Opening::replace: return O_WRONLY | O_CREAT | O_TRUNC;
    case Opening::update: return O_RDWR | O_CREAT;
  }
  return O_RDONLY;
}

/// A signal interrupts a call that waits. macOS refuses to move over 2 GiB at once.
template <class Call>
std::int64_t transfer(size_t count, const Call& call) {
  constexpr size_t kMostAtOnce = 1 << 30;
  while (true) {
    const ssize_t moved = call(std::min(count, kMostAtOnce));
    if (moved >= 0 || errno != EINTR) return moved;
  }
}

}  // namespace

File open(const fs::path& path, Opening opening) {
  return ::open(path.c_str(), flags_for(opening) | O_CLOEXEC, 0666);
}
bool close(File file) { return ::close(number_of(file)) == 0; }

std::int64_t read(File file, void* bytes, size_t count) {
  return transfer(count, [&](size_t some) { return ::read(number_of(file), bytes, some); });
}

std::int64_t read_at(File file, std::uint64_t offset, void* bytes, size_t count) {
  return transfer(
      count, [&](size_t some) { return pread(number_of(file), bytes, some, static_cast<off_t>(offset)); });
}

std::int64_t write(File file, std::string_view bytes) {
  return transfer(bytes.size(), [&](size_t some) { return ::write(number_of(file), bytes.data(), some); });
}

bool sync(File file) {
#ifdef F_BARRIERFSYNC
  // On macOS, fsync alone lets the drive store a file's new name before its bytes.
  if (fcntl(number_of(file), F_BARRIERFSYNC) == 0) return true;
#endif
  return fsync(number_of(file)) == 0 || failure_is_lack_of_support();
}

bool sync_folder(const fs::path& folder) {
  // Some network file systems cannot sync a folder; there a new name is as durable as it gets.
  const File file = open(folder, Opening::read);
  if (file < 0) return true;
  const bool is_stored = sync(file);
  const int cause = errno;
  close(file);
  errno = cause;
  return is_stored;
}

void begin_storing([[maybe_unused]] File file) {
#ifdef SYNC_FILE_RANGE_WRITE
  sync_file_range(number_of(file), 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

/// Opening it makes NFS ask the server.
void refresh_folder(const fs::path& folder) {
  if (const File file = open(folder, Opening::read); file >= 0) close(file);
}

bool rename_over(const fs::path& from, const fs::path& to) { return ::rename(from.c_str(), to.c_str()) == 0; }
bool claim_name(const fs::path& from, const fs::path& to) { return link(from.c_str(), to.c_str()) == 0; }
void remove(const fs::path& file) { unlink(file.c_str()); }
bool make_folder(const fs::path& folder) { return mkdir(folder.c_str(), 0777) == 0; }
bool may_write(const fs::path& path) { return access(path.c_str(), W_OK) == 0; }

size_t longest_path() { return PATH_MAX - 1; }

bool try_lock(File file, Lock lock) {
  if (flock(number_of(file), (lock == Lock::shared ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0) return true;
  if (errno == EINTR) errno = EWOULDBLOCK;
  return false;
}

/// A mount that several processes share refuses a file with EPERM while another has it open, and NFS gives
/// ESTALE while another host replaces it. On macOS, EPERM means that the user has not let the terminal into
/// that folder.
bool failure_may_pass() {
#ifdef __APPLE__
  return errno == ESTALE;
#else
  return errno == EPERM || errno == ESTALE;
#endif
}

bool failure_is_lack_of_space() { return errno == ENOSPC || errno == EDQUOT || errno == EFBIG; }

bool failure_is_lack_of_support() {
  // The last two are one number on Linux, and two on macOS.
  constexpr std::array kCauses{ENOSYS, EINVAL, ENOTSUP, EOPNOTSUPP};
  return std::ranges::count(kCauses, errno) > 0;
}

}  // namespace assortsim::os
