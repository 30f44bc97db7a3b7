#include "readers/files/xml.hpp"

#include <algorithm>

namespace assortsim::io {

pugi::xml_node first_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child) == name; });
}

std::vector<pugi::xml_node> all_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child) == name) found.push_back(child);
  }
  return found;
}

std::string_view unpadded(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return trim(text.substr(0, text.find_last_not_of(" \t\n") + 1));
}

XmlFile::XmlFile(const Source& source) : source_(source) {
  const pugi::xml_parse_result parsed =
      document_.load_buffer(source.text.data(), source.text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    source.refuse_line(line_at(parsed.offset),
                       "this is not well-formed XML ({}). Save or copy the file again", parsed.description());
  }
}

size_t XmlFile::line_at(std::ptrdiff_t offset) {
  const std::string_view text = source_.text;
  const size_t end =
      std::clamp(static_cast<size_t>(std::max<std::ptrdiff_t>(offset, 0)), counted_, text.size());
  line_ += static_cast<size_t>(std::ranges::count(text.substr(counted_, end - counted_), '\n'));
  counted_ = end;
  return line_;
}

}  // namespace assortsim::io
