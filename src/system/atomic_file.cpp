#include "system/atomic_file.hpp"

#include <algorithm>
#include <random>
#include <thread>
#include <vector>

#include "text/json.hpp"
#include "text/text.hpp"

namespace assortsim::io {
namespace {

constexpr std::string_view kTemporarySuffix = ".partial";

/// Unique even between hosts that share a folder.
fs::path temporary_name(const fs::path& path) {
  return path.parent_path() /
         fmt::format(".{}.{:08x}{}", path.filename().string(), std::random_device()(), kTemporarySuffix);
}

/// The name that a temporary file stands for, or nothing for any other file.
std::string final_name(const fs::path& path) {
  const std::string name = path.filename().string();
  if (!name.starts_with('.') || !name.ends_with(kTemporarySuffix)) return "";
  return path.stem().stem().string().substr(1);
}

// In these, `path` is the name that a message gives.

void write_all(const FileDescriptor& file, std::string_view bytes, const fs::path& path) {
  while (!bytes.empty()) {
    const std::int64_t written = os::write(file.get(), bytes);
    if (written < 0) fail_writing(path);
    bytes.remove_prefix(static_cast<size_t>(written));
  }
}

void sync_and_close(FileDescriptor& file, const fs::path& path) {
  if (file.get() < 0) return;
  if (!os::sync(file.get()) || !file.close()) fail_writing(path);
}

void sync_folder_of(const fs::path& path) {
  if (!os::sync_folder(fs::absolute(path).parent_path())) fail_writing(path);
}

enum class Existing { replace, keep };

/// Returns false if the file exists and is to be kept.
bool copy_once(const fs::path& whole, u64 size, const fs::path& path, Existing existing) {
  FileDescriptor copy(
      open_shared(path, existing == Existing::keep ? os::Opening::create : os::Opening::replace));
  if (copy.get() < 0 && errno == EEXIST) return false;
  if (copy.get() < 0) fail_writing(path);
  std::string chunk;
  for (u64 done = 0; done < size; done += chunk.size()) {
    chunk.resize(lesser<u64>(8 << 20, size - done));
    read_part(whole, done, chunk.data(), chunk.size());
    write_all(copy, chunk, path);
  }
  sync_and_close(copy, path);
  return true;
}

/// Shards may write one record at once, which leaves the tail of the longer text behind the shorter. The
/// writer of the shorter one sees that in the size, and writes again.
void copy_over(const fs::path& whole, const fs::path& path) {
  const u64 size = fs::file_size(whole);
  for (int attempt = 0; attempt < 20; ++attempt) {
    copy_once(whole, size, path, Existing::replace);
    if (fs::file_size(path) == size) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(std::random_device()() % 20));
  }
  errno = EIO;
  fail_writing(path);
}

}  // namespace

AtomicFile::AtomicFile(fs::path path)
    : path_(std::move(path)),
      temporary_(temporary_name(path_)),
      file_(os::open(temporary_, os::Opening::create)) {
  if (file_.get() < 0) fail_writing(path_);
}

AtomicFile::~AtomicFile() {
  file_.close();  // a bucket does not remove a file that is being written
  if (!temporary_.empty()) os::remove(temporary_);
}

void AtomicFile::write(std::string_view bytes) {
  checksum_.add(bytes);
  write_all(file_, bytes, path_);
  // The disk begins on a large file while more of it is made. This is a hint: `close` waits, and learns of
  // errors.
  constexpr size_t kBytesBetweenHints = 2 << 20;
  if ((unhinted_bytes_ += bytes.size()) < kBytesBetweenHints) return;
  unhinted_bytes_ = 0;
  os::begin_storing(file_.get());
}

void AtomicFile::close() { sync_and_close(file_, path_); }

void AtomicFile::commit() {
  close();
  if (os::rename_over(temporary_, path_)) {
    temporary_.clear();
  } else if (os::failure_is_lack_of_support() || errno == EPERM || errno == EXDEV) {
    // If the copy fails, the whole file stays for `read_json_text`.
    const fs::path whole = std::exchange(temporary_, {});
    copy_over(whole, path_);
    temporary_ = whole;
  } else {
    fail_writing(path_);
  }
  sync_folder_of(path_);
}

bool AtomicFile::commit_if_absent() {
  close();
  // Unlike a look before the leap, claiming a name and creating a file are decided by the file system.
  if (!os::claim_name(temporary_, path_)) {
    if (errno == EEXIST) return false;
    const fs::path whole = std::exchange(temporary_, {});
    const bool is_first = copy_once(whole, fs::file_size(whole), path_, Existing::keep);
    temporary_ = whole;
    if (!is_first) return false;
  }
  sync_folder_of(path_);
  return true;
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

std::string read_json_text(const fs::path& path) {
  std::string text = read_file(path, kMostJsonBytes);
  // Another process may be copying at this moment, and will soon be done.
  for (int attempt = 0; attempt < 5 && !Json::accept(text); ++attempt) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20 << attempt));
    text = read_file(path, kMostJsonBytes);
  }
  if (Json::accept(text)) return text;

  std::vector<std::pair<fs::file_time_type, fs::path>> copies;
  std::error_code gone;
  for (const auto& entry : fs::directory_iterator(fs::absolute(path).parent_path(), gone)) {
    if (final_name(entry.path()) == path.filename())
      copies.emplace_back(entry.last_write_time(gone), entry.path());
  }
  std::ranges::sort(copies, std::greater());
  for (const auto& [written, copy] : copies) {
    std::string whole = read_file(copy, kMostJsonBytes);
    if (!whole.starts_with(text) || !Json::accept(whole)) continue;
    if (os::may_write(path)) copy_over(copy, path);
    return whole;
  }
  return text;
}

void remove_temporary_files(const fs::path& folder, std::string_view ending, std::chrono::seconds least_age) {
  for (const auto& entry : fs::directory_iterator(folder)) {
    const std::string name = final_name(entry.path());
    if (name.empty() || !name.ends_with(ending)) continue;
    std::error_code gone;
    const auto written = entry.last_write_time(gone);
    if (!gone && (least_age.count() == 0 || fs::file_time_type::clock::now() - written > least_age))
      fs::remove(entry.path(), gone);
  }
}

}  // namespace assortsim::io
