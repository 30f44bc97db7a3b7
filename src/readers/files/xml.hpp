// What the readers of XML share. Namespace prefixes are ignored throughout.
#pragma once

#include <pugixml.hpp>

#include "readers/files/source.hpp"

namespace assortsim::io {

inline std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }
inline std::string_view local_name(pugi::xml_node element) { return without_prefix(element.name()); }
pugi::xml_node first_named(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> all_named(pugi::xml_node parent, std::string_view name);
/// Without the spaces and line ends that lay out the file.
std::string_view unpadded(std::string_view text);

class XmlFile {
 public:
  explicit XmlFile(const Source& source);

  pugi::xml_node root() const { return document_.document_element(); }
  /// For elements that are asked for in the order of the file.
  size_t line_of(pugi::xml_node element) { return line_at(element.offset_debug()); }

  /// Visits `top` and all below it in the order of the file, without recursion.
  template <class Visit>
  void walk(pugi::xml_node top, Visit visit) const {
    size_t depth = 0;
    for (pugi::xml_node node = top; !node.empty();) {
      visit(node);
      if (!node.first_child().empty()) {
        if (++depth > kMostXmlDepth)
          refuse("{} nests elements deeper than the limit of {}. Save the network flat", source_.name,
                 kMostXmlDepth);
        node = node.first_child();
        continue;
      }
      for (; depth > 0 && node.next_sibling().empty(); --depth) node = node.parent();
      node = depth > 0 ? node.next_sibling() : pugi::xml_node();
    }
  }

 private:
  size_t line_at(std::ptrdiff_t offset);

  const Source& source_;
  pugi::xml_document document_;
  size_t counted_ = 0;
  size_t line_ = 1;
};

}  // namespace assortsim::io
