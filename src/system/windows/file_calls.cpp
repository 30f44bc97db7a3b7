#include "system/file_calls.hpp"

#include <algorithm>
#include <bit>
#include <cerrno>

#include "system/windows/win32.hpp"

namespace assortsim::os {
namespace {

HANDLE handle_of(File file) { return std::bit_cast<HANDLE>(file); }
DWORD at_most_a_gibibyte(size_t count) { return static_cast<DWORD>(std::min<size_t>(count, 1 << 30)); }

int errno_for(DWORD error) {
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH: return ENOENT;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return EEXIST;
    case ERROR_ACCESS_DENIED: return EACCES;
    case ERROR_WRITE_PROTECT: return EROFS;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_DELETE_PENDING: return EBUSY;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return ENOSPC;
    case ERROR_FILE_TOO_LARGE: return EFBIG;
    case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
    case ERROR_DIRECTORY: return ENOTDIR;
    case ERROR_NOT_SAME_DEVICE: return EXDEV;
    case ERROR_NOT_SUPPORTED:
    case ERROR_INVALID_FUNCTION: return ENOSYS;
    default: return EIO;
  }
}

bool succeeded(BOOL result) {
  if (result == FALSE) errno = errno_for(GetLastError());
  return result != FALSE;
}

DWORD creation_for(Opening opening) {
  switch (opening) {
    case Opening::read: break;
    case Opening::create: return CREATE_NEW;
    case Opening::replace: return CREATE_ALWAYS;
    case Opening::update: return OPEN_ALWAYS;
  }
  return OPEN_EXISTING;
}

std::int64_t read_from(File file, OVERLAPPED* place, void* bytes, size_t count) {
  DWORD moved = 0;
  if (succeeded(ReadFile(handle_of(file), bytes, at_most_a_gibibyte(count), &moved, place))) return moved;
  return GetLastError() == ERROR_HANDLE_EOF || GetLastError() == ERROR_BROKEN_PIPE ? 0 : -1;
}

bool has_attribute(const fs::path& path, DWORD attribute) {
  const DWORD attributes = GetFileAttributesW(path.c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

/// No file can be moved or replaced while a virus scanner, a backup or another shard has it open.
bool move_with_patience(const fs::path& from, const fs::path& to, DWORD flags) {
  constexpr ULONGLONG kMilliseconds = 10'000;
  const ULONGLONG deadline = GetTickCount64() + kMilliseconds;
  while (!succeeded(MoveFileExW(from.c_str(), to.c_str(), flags | MOVEFILE_WRITE_THROUGH))) {
    const bool is_protected = has_attribute(to, FILE_ATTRIBUTE_READONLY | FILE_ATTRIBUTE_DIRECTORY);
    if (errno == EACCES && !is_protected) errno = EBUSY;
    if (errno != EBUSY || GetTickCount64() > deadline) return false;
    Sleep(20);
  }
  return true;
}

}  // namespace

File open(const fs::path& path, Opening opening) {
  const DWORD access = opening == Opening::read ? GENERIC_READ : GENERIC_READ | GENERIC_WRITE;
  HANDLE handle = CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              nullptr, creation_for(opening), FILE_ATTRIBUTE_NORMAL, nullptr);
  const auto file = std::bit_cast<File>(handle);
  if (!succeeded(static_cast<BOOL>(file >= 0)) && has_attribute(path, FILE_ATTRIBUTE_DIRECTORY))
    errno = EISDIR;
  return file;
}

bool close(File file) { return succeeded(CloseHandle(handle_of(file))); }
std::int64_t read(File file, void* bytes, size_t count) { return read_from(file, nullptr, bytes, count); }

std::int64_t read_at(File file, std::uint64_t offset, void* bytes, size_t count) {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(offset >> 32);
  return read_from(file, &place, bytes, count);
}

std::int64_t write(File file, std::string_view bytes) {
  DWORD moved = 0;
  if (!succeeded(WriteFile(handle_of(file), bytes.data(), at_most_a_gibibyte(bytes.size()), &moved, nullptr)))
    return -1;
  return moved;
}

bool sync(File file) { return succeeded(FlushFileBuffers(handle_of(file))) || failure_is_lack_of_support(); }

// A move returns only once its new name is stored, the cache writes behind by itself, and no folder needs
// asking.
bool sync_folder(const fs::path& /*folder*/) { return true; }
void begin_storing(File /*file*/) {}
void refresh_folder(const fs::path& /*folder*/) {}

bool rename_over(const fs::path& from, const fs::path& to) {
  return move_with_patience(from, to, MOVEFILE_REPLACE_EXISTING);
}
bool claim_name(const fs::path& from, const fs::path& to) { return move_with_patience(from, to, 0); }
void remove(const fs::path& file) { DeleteFileW(file.c_str()); }
bool make_folder(const fs::path& folder) { return succeeded(CreateDirectoryW(folder.c_str(), nullptr)); }

/// Permissions are lists that only the system can judge, so it is asked for that access. For a folder, it is
/// the right to add a file.
bool may_write(const fs::path& path) {
  HANDLE handle =
      CreateFileW(path.c_str(), FILE_WRITE_DATA, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                  nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  const auto file = std::bit_cast<File>(handle);
  return succeeded(static_cast<BOOL>(file >= 0)) ? close(file) : errno == EBUSY;
}

/// Longer ones need a prefix, or a setting that only an administrator can make.
size_t longest_path() { return MAX_PATH - 1; }

bool try_lock(File file, Lock lock) {
  // Such a lock also bars reading, so it is of a byte far past the end.
  OVERLAPPED place{};
  place.OffsetHigh = 1;
  const DWORD kind = lock == Lock::exclusive ? LOCKFILE_EXCLUSIVE_LOCK : 0;
  if (succeeded(LockFileEx(handle_of(file), kind | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &place))) return true;
  if (errno == EBUSY) errno = EWOULDBLOCK;
  return false;
}

bool failure_may_pass() { return errno == EBUSY; }
bool failure_is_lack_of_space() { return errno == ENOSPC || errno == EFBIG; }
bool failure_is_lack_of_support() { return errno == ENOSYS; }

}  // namespace assortsim::os
