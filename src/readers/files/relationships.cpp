#include "readers/files/relationships.hpp"

#include <algorithm>
#include <charconv>

#include "readers/files/xml.hpp"

namespace assortsim::io {
namespace {

/// An address writes a space as %20.
std::string unescaped(std::string_view address) {
  std::string text;
  for (size_t at = 0; at < address.size(); ++at) {
    const std::string_view digits = address.substr(at + 1, 2);
    u8 byte = 0;
    const bool is_escape =
        address[at] == '%' &&
        std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr == digits.data() + 2;
    text += is_escape ? static_cast<char>(byte) : address[at];
    at += is_escape ? 2 : 0;
  }
  return text;
}

/// The names of parts are the same whatever their case, and some programs write them with backslashes.
std::string member_named(const ZipArchive& archive, const std::string& path) {
  if (archive.has(path)) return path;
  const auto plain = [](const std::string& name) {
    std::string text = lower_case(unescaped(name));
    std::ranges::replace(text, '\\', '/');
    return text;
  };
  const auto found = std::ranges::find(archive.names(), plain(path), plain);
  return found == archive.names().end() ? path : *found;
}

}  // namespace

std::vector<Relationship> relationships_of(const ZipArchive& archive, const std::string& path) {
  constexpr size_t kMostRelationships = 10000;
  const size_t name_start = path.find_last_of("/\\") + 1;
  std::string folder = path.substr(0, name_start);
  std::ranges::replace(folder, '\\', '/');
  const std::string list =
      member_named(archive, fmt::format("{}_rels/{}.rels", folder, path.substr(name_start)));
  std::vector<Relationship> found;
  if (!archive.has(list)) return found;
  const std::string xml = archive.read(list);
  pugi::xml_document document;
  const bool parsed = document.load_buffer(xml.data(), xml.size());
  const std::vector<pugi::xml_node> relations = all_named(document.document_element(), "Relationship");
  if (!parsed || relations.size() > kMostRelationships)
    refuse("{} is a damaged spreadsheet. Open it and save it again, as xlsx or CSV", archive.name());
  for (const pugi::xml_node relation : relations) {
    const std::string_view type = relation.attribute("Type").value();
    const fs::path target =
        (fs::path("/") / folder / relation.attribute("Target").value()).lexically_normal();
    found.push_back({relation.attribute("Id").value(), std::string(type.substr(type.rfind('/') + 1)),
                     member_named(archive, target.relative_path().generic_string())});
  }
  return found;
}

}  // namespace assortsim::io
