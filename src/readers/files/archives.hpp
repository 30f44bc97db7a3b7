// gz and zip, unpacked in memory. The limits on a file and on a line apply to what comes out.
#pragma once

#include <map>

#include "readers/files/source.hpp"

namespace assortsim::io {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }
inline bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

std::string gunzip(std::string_view name, std::string_view bytes);
[[noreturn]] void refuse_unpacked_size(std::string_view name);

class ZipArchive {
 public:
  ZipArchive(std::string name, std::string bytes);
  ~ZipArchive();

  const std::string& name() const { return name_; }
  /// In the archive's order.
  const std::vector<std::string>& names() const { return names_; }
  bool has(const std::string& member) const { return members_.contains(member); }
  u64 declared_size(const std::string& member) const { return find(member).size; }
  std::string read(const std::string& member) const;

 private:
  struct Member {
    u64 position;
    u64 size;
    bool encrypted;
  };
  struct Handle;

  const Member& find(const std::string& member) const;
  [[noreturn]] void refuse_damaged() const;

  std::string name_;
  std::unique_ptr<Handle> handle_;
  std::vector<std::string> names_;
  std::map<std::string, Member> members_;
};

}  // namespace assortsim::io
