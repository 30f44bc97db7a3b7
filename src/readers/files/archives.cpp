#include "readers/files/archives.hpp"

#include <minizip/unzip.h>
#include <zlib.h>

#include <algorithm>
#include <functional>

namespace assortsim::io {
namespace {

constexpr size_t kUnpackedChunkBytes = 1 << 18;
using ChunkSink = std::function<void(std::string_view)>;

/// Applies the limits to text that arrives in chunks.
class SizeGuard {
 public:
  explicit SizeGuard(std::string_view name) : name_(name) {}
  u64 size() const { return size_; }

  void add(std::string_view chunk) {
    // XML and archives have no lines to speak of.
    if (size_ == 0) has_lines_ = chunk.substr(0, 8).find('<') == std::string_view::npos && !is_zip(chunk);
    size_ += chunk.size();
    if (size_ > kMostFileBytes) refuse_unpacked_size(name_);
    const bool ends_line =
        chunk.find('\n') != std::string_view::npos || chunk.find('\r') != std::string_view::npos;
    unbroken_ = ends_line ? 0 : unbroken_ + chunk.size();
    if (has_lines_ && unbroken_ > kMostLineBytes) {
      refuse("{} unpacks to a line longer than the limit of {} MiB. Check that it holds a table or a network",
             name_, kMostLineBytes >> 20);
    }
  }

 private:
  std::string_view name_;
  u64 size_ = 0;
  u64 unbroken_ = 0;
  bool has_lines_ = true;
};

/// Much data is first unpacked only to be measured, so that too much is refused before it fills the memory.
std::string collect(std::string_view name, const std::function<void(const ChunkSink&)>& unpack) {
  constexpr u64 kMostUnmeasuredBytes = 16 << 20;
  std::string bytes;
  SizeGuard guard(name);
  unpack([&](std::string_view chunk) {
    guard.add(chunk);
    if (guard.size() <= kMostUnmeasuredBytes) bytes += chunk;
  });
  if (guard.size() <= kMostUnmeasuredBytes) return bytes;
  bytes.clear();
  bytes.reserve(guard.size());
  unpack([&](std::string_view chunk) { bytes += chunk; });
  return bytes;
}

/// Takes gzip streams that were joined end to end as one, as gunzip does.
void inflate_all(std::string_view name, std::string_view bytes, const ChunkSink& sink) {
  constexpr int kGzipWindow = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string chunk(kUnpackedChunkBytes, 0);
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = kUnpackedChunkBytes;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      refuse("{} is compressed, and is cut short or damaged. Copy it again", name);
    sink({chunk.data(), kUnpackedChunkBytes - stream.avail_out});
    if (status != Z_STREAM_END) continue;
    if (bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

/// Lets minizip read from memory.
struct MemoryFile {
  std::string bytes;
  u64 at = 0;

  zlib_filefunc64_def functions() {
    zlib_filefunc64_def table{};
    table.opaque = this;
    table.zopen64_file = [](void* self, const void*, int) { return self; };
    table.zread_file = [](void* self, void*, void* out, uLong count) -> uLong {
      auto& file = *static_cast<MemoryFile*>(self);
      const size_t copied = file.bytes.copy(static_cast<char*>(out), count, file.at);
      file.at += copied;
      return copied;
    };
    table.ztell64_file = [](void* self, void*) -> ZPOS64_T { return static_cast<MemoryFile*>(self)->at; };
    table.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) -> long {
      auto& file = *static_cast<MemoryFile*>(self);
      const u64 base = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                       : origin == ZLIB_FILEFUNC_SEEK_CUR ? file.at
                                                          : file.bytes.size();
      if (offset > file.bytes.size() - base) return -1;
      file.at = base + offset;
      return 0;
    };
    table.zclose_file = table.zerror_file = [](void*, void*) { return 0; };
    return table;
  }
};

}  // namespace

void refuse_unpacked_size(std::string_view name) {
  refuse("{} unpacks to more than the limit of {} GiB. Keep only the columns that are needed", name,
         kMostFileBytes >> 30);
}

std::string gunzip(std::string_view name, std::string_view bytes) {
  return collect(name, [&](const ChunkSink& sink) { inflate_all(name, bytes, sink); });
}

struct ZipArchive::Handle {
  MemoryFile file;
  std::unique_ptr<void, int (*)(unzFile)> zip{nullptr, unzClose};
};

ZipArchive::ZipArchive(std::string name, std::string bytes)
    : name_(std::move(name)), handle_(std::make_unique<Handle>()) {
  handle_->file.bytes = std::move(bytes);
  zlib_filefunc64_def functions = handle_->file.functions();
  handle_->zip.reset(unzOpen2_64("", &functions));
  unzFile zip = handle_->zip.get();
  if (zip == nullptr) refuse_damaged();
  unz_global_info64 whole{};
  unzGetGlobalInfo64(zip, &whole);
  // An entry takes more than a byte, which bounds a count that is wrong.
  if (whole.number_entry > handle_->file.bytes.size()) refuse_damaged();
  std::string member(1024, 0);
  for (u64 index = 0; index < whole.number_entry; ++index) {
    unz_file_info64 info{};
    if ((index == 0 ? unzGoToFirstFile(zip) : unzGoToNextFile(zip)) != UNZ_OK ||
        unzGetCurrentFileInfo64(zip, &info, member.data(), member.size(), nullptr, 0, nullptr, 0) != UNZ_OK)
      refuse_damaged();
    std::string& path = names_.emplace_back(member.substr(0, info.size_filename));
    std::ranges::replace(path, '\\', '/');
    members_[path] = {unzGetOffset64(zip), info.uncompressed_size, (info.flag & 1) != 0};
  }
}

ZipArchive::~ZipArchive() = default;

void ZipArchive::refuse_damaged() const {
  refuse("{} is a spreadsheet or a zip archive that is cut short or damaged. Save or copy it again", name_);
}

const ZipArchive::Member& ZipArchive::find(const std::string& member) const {
  if (!has(member)) refuse_damaged();
  return members_.at(member);
}

std::string ZipArchive::read(const std::string& member) const {
  const Member& found = find(member);
  if (found.encrypted) refuse("{} has a password. Unpack it first", name_);
  if (found.size > kMostFileBytes) refuse_unpacked_size(name_);
  unzFile zip = handle_->zip.get();
  return collect(name_, [&](const ChunkSink& sink) {
    if (unzSetOffset64(zip, found.position) != UNZ_OK || unzOpenCurrentFile(zip) != UNZ_OK)
      refuse("{} is damaged, or packed by a method other than the usual one (deflate). Unpack it first",
             name_);
    std::string chunk(kUnpackedChunkBytes, 0);
    u64 size = 0;
    for (int count = 0; (count = unzReadCurrentFile(zip, chunk.data(), kUnpackedChunkBytes)) != 0;
         size += count) {
      if (count < 0) refuse_damaged();
      sink({chunk.data(), static_cast<size_t>(count)});
    }
    if (unzCloseCurrentFile(zip) != UNZ_OK || size != found.size) refuse_damaged();
  });
}

}  // namespace assortsim::io
