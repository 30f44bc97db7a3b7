// What the operating system does with files. posix/ and windows/ each define all of it, and the rest of this
// folder builds on it alone.
//
// A call that fails returns false or a negative number, and leaves the cause in errno.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace assortsim::os {

namespace fs = std::filesystem;

/// An open file, which no child process inherits.
using File = std::intptr_t;

enum class Opening {
  read,
  create,   ///< to write; it fails with EEXIST if the file is there
  replace,  ///< to write, from empty
  update    ///< to read and write; it is made if it is not there
};

File open(const fs::path& path, Opening opening);
bool close(File file);
/// Each returns how many bytes it has moved, which is 0 only at the end of a file.
std::int64_t read(File file, void* bytes, size_t count);
std::int64_t read_at(File file, std::uint64_t offset, void* bytes, size_t count);
std::int64_t write(File file, std::string_view bytes);

/// Waits until what was written is stored. It succeeds where the file system has no such call.
bool sync(File file);
/// The same for the names in a folder.
bool sync_folder(const fs::path& folder);
/// A hint that the disk may begin on what was written.
void begin_storing(File file);
/// A hint that another host may have changed the folder.
void refresh_folder(const fs::path& folder);

/// In one step, so that `to` is always one whole file or the other.
bool rename_over(const fs::path& from, const fs::path& to);
/// Gives the file that name too, or instead, in one step. It fails with EEXIST if the name is taken.
bool claim_name(const fs::path& from, const fs::path& to);
void remove(const fs::path& file);
bool make_folder(const fs::path& folder);
/// Of a file or a folder.
bool may_write(const fs::path& path);
/// The most that an absolute path may have, of the units of `fs::path::native`.
size_t longest_path();

/// Held until the file is closed or its process dies. It fails with EWOULDBLOCK if another has it.
enum class Lock { shared, exclusive };
bool try_lock(File file, Lock lock);

// What errno says of the call that has just failed.
/// Another process is using the file, and may soon be done.
bool failure_may_pass();
bool failure_is_lack_of_space();
bool failure_is_lack_of_support();

}  // namespace assortsim::os
