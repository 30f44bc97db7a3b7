#include "system/files.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <random>
#include <system_error>
#include <thread>
#include <utility>

#include "text/text.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kChunkBytes = 1 << 18;

std::string last_error() { return std::generic_category().message(errno); }

/// `call` returns a negative number when it fails.
template <class Call>
auto with_patience(const Call& call) {
  constexpr std::chrono::seconds kPatience{15};
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  while (true) {
    const auto result = call();
    if (result >= 0 || !os::failure_may_pass() || std::chrono::steady_clock::now() > deadline) return result;
    // At random, so that two who stand in each other's way do not meet again.
    std::this_thread::sleep_for(std::chrono::milliseconds(10 + std::random_device()() % 50));
  }
}

/// NFS locks only what is open for writing. A bucket may refuse to open an existing file in that way.
os::File open_for_locking(const fs::path& path) {
  // A bucket shows a new file to no one else until it is closed.
  FileDescriptor(os::open(path, os::Opening::create)).close();
  return with_patience([&] {
    const os::File file = os::open(path, os::Opening::update);
    return file < 0 && errno == EPERM ? os::open(path, os::Opening::read) : file;
  });
}

/// Returns a negative number if that fails, with the cause in errno.
int read_whole(const fs::path& path, u64 most_bytes, std::string& bytes) {
  const FileDescriptor file(os::open(path, os::Opening::read));
  if (file.get() < 0) return -1;
  const auto check_size = [&](u64 size) {
    if (size > most_bytes)
      refuse("{} is larger than the limit of {} MiB. Remove the columns or rows that are not needed",
             path.string(), most_bytes >> 20);
  };
  bytes.clear();
  std::error_code not_a_plain_file;
  const u64 expected = fs::file_size(path, not_a_plain_file);
  if (!not_a_plain_file) {
    check_size(expected);
    bytes.reserve(expected + 1);
  }
  std::string chunk(kChunkBytes, '\0');
  for (std::int64_t count = 0; (count = os::read(file.get(), chunk.data(), chunk.size())) != 0;) {
    if (count < 0) return -1;
    bytes.append(chunk, 0, static_cast<size_t>(count));
    check_size(bytes.size());
  }
  return 0;
}

/// Otherwise a job would do its work, and only then fail to store it.
void require_room_for_names(const fs::path& folder) {
  constexpr size_t kLongestName = 56;  // of a checkpoint while it is being written
  std::error_code ignored;
  const size_t letters = fs::absolute(folder, ignored).lexically_normal().native().size();
  const size_t most = os::longest_path() - kLongestName - 1;
  if (letters > most)
    refuse("the whole path of {} has {} letters, and here a folder may have {}. Give --out a shorter path",
           folder.string(), letters, most);
}

}  // namespace

os::File open_shared(const fs::path& path, os::Opening opening) {
  return with_patience([&] { return os::open(path, opening); });
}

void fail_writing(const fs::path& path) {
  const char* remedy =
      os::failure_is_lack_of_space()      ? "Free some space"
      : errno == EBUSY                    ? "Close the program that has it open, such as a spreadsheet"
      : errno == EACCES || errno == EROFS ? "Make the folder writable"
      : errno == EPERM
          ? "Let files there be replaced and deleted (for mount-s3: --allow-overwrite --allow-delete)"
          : "Check the disk, or the connection to the storage";
  const std::string cause = last_error();
  throw Error(fmt::format("cannot write {}: {}. {}, then run the same command to go on", path.string(), cause,
                          remedy));
}

struct Checksum::State {
  XXH3_state_t hash;
};

Checksum::Checksum() : state_(std::make_unique<State>()) { XXH3_64bits_reset(&state_->hash); }
Checksum::~Checksum() = default;
void Checksum::add(std::string_view bytes) { XXH3_64bits_update(&state_->hash, bytes.data(), bytes.size()); }
u64 Checksum::value() const { return XXH3_64bits_digest(&state_->hash); }
u64 Checksum::of(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }
std::string Checksum::text(u64 value) { return fmt::format("xxh3:{:016x}", value); }

FileDescriptor::~FileDescriptor() { close(); }

bool FileDescriptor::close() { return number_ < 0 || os::close(std::exchange(number_, -1)); }

bool becomes_visible(const fs::path& path, std::chrono::seconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  for (std::error_code ignored; !fs::exists(path, ignored);) {
    if (std::chrono::steady_clock::now() >= deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    os::refresh_folder(fs::absolute(path).parent_path());
  }
  return true;
}

void make_writable_folder(const fs::path& folder) {
  require_room_for_names(folder);
  std::error_code error;
  fs::path made = folder.root_path();
  for (const fs::path& part : folder.relative_path()) {
    made /= part;
    std::error_code ignored;
    if (fs::is_directory(made, ignored) || os::make_folder(made)) continue;
    error = {errno, std::generic_category()};
    // Another host may just have made it.
    const bool in_the_way = error != std::errc::file_exists || fs::is_symlink(made, ignored);
    if (in_the_way || !becomes_visible(made, kStaleSeconds) || !fs::is_directory(made, ignored)) break;
    error.clear();
  }
  if (!error && os::may_write(folder)) return;
  if (error == std::errc::no_space_on_device) {
    errno = ENOSPC;
    fail_writing(folder);
  }
  const std::string cause = error ? error.message() : last_error();
  refuse("cannot write to the folder {}: {}. Make it writable, or choose another with --out", folder.string(),
         cause);
}

std::string read_file(const fs::path& path, u64 most_bytes) {
  std::string bytes;
  if (with_patience([&] { return read_whole(path, most_bytes, bytes); }) == 0) return bytes;
  const char* remedy = errno == EBUSY ? "Close the program that has it open" : "Check the path";
  const std::string cause = last_error();
  refuse("cannot read {}: {}. {}", path.string(), cause, remedy);
}

void read_part(const fs::path& path, u64 offset, void* bytes, size_t count) {
  const FileDescriptor file(open_shared(path, os::Opening::read));
  for (size_t done = 0; done < count;) {
    const std::int64_t got = file.get() < 0 ? -1
                                            : os::read_at(file.get(), offset + done,
                                                          static_cast<char*>(bytes) + done, count - done);
    if (got <= 0) {
      const std::string cause = got == 0 ? "it ends too soon" : last_error();
      throw Error(fmt::format("cannot read {}: {}", path.string(), cause));
    }
    done += static_cast<size_t>(got);
  }
}

u64 checksum_of_file(const fs::path& path, u64 count) {
  Checksum checksum;
  std::string chunk;
  for (u64 done = 0; done < count; done += chunk.size()) {
    chunk.resize(lesser<u64>(4 * kChunkBytes, count - done));
    read_part(path, done, chunk.data(), chunk.size());
    checksum.add(chunk);
  }
  return checksum.value();
}

FileLock::FileLock(const fs::path& path) : file_(open_for_locking(path)) {
  if (file_.get() < 0) fail_writing(path);
}

bool FileLock::is_held(const fs::path& path) {
  const FileDescriptor file(os::open(path, os::Opening::read));
  return file.get() >= 0 && !os::try_lock(file.get(), os::Lock::shared) && errno == EWOULDBLOCK;
}

FileLock::Outcome FileLock::try_lock() {
  if (os::try_lock(file_.get(), os::Lock::exclusive)) return Outcome::taken;
  return errno == EWOULDBLOCK ? Outcome::held_by_another : Outcome::unsupported;
}

}  // namespace assortsim::io
