#include <pugixml.hpp>

#include <algorithm>

#include "readers/readers.hpp"

namespace assortsim::io {
namespace {

std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

/// Line numbers for offsets that come in rising order.
class LineCounter {
 public:
  explicit LineCounter(std::string_view text) : text_(text) {}

  size_t at(std::ptrdiff_t offset) {
    const size_t end =
        std::clamp(static_cast<size_t>(std::max<std::ptrdiff_t>(offset, 0)), counted_, text_.size());
    line_ += static_cast<size_t>(std::ranges::count(text_.substr(counted_, end - counted_), '\n'));
    counted_ = end;
    return line_;
  }

 private:
  std::string_view text_;
  size_t counted_ = 0;
  size_t line_ = 1;
};

/// A node attribute, as its <key> declares it.
struct Attribute {
  std::string id;
  std::string name;
  std::string fallback;

  std::string of(pugi::xml_node node) const {
    for (const pugi::xml_node data : node.children()) {
      if (!id.empty() && local_name(data) == "data" && id == data.attribute("key").value())
        return std::string(trim(data.text().get()));
    }
    return fallback;
  }
};

class NodeAttributes {
 public:
  NodeAttributes(const Source& source, pugi::xml_node root) : source_(source) {
    for (const pugi::xml_node key : root.children()) {
      if (local_name(key) != "key" || !is_one_of(key.attribute("for").value(), {"node", "all", ""})) continue;
      const char* id = key.attribute("id").value();
      all_.push_back({id, key.attribute("attr.name").as_string(id),
                      std::string(trim(key.child("default").text().get()))});
      names_.cells.push_back(all_.back().name);
    }
  }

  const SampleRow& names() const { return names_; }

  Attribute choose(const std::string& given, std::string_view option, std::optional<size_t> usual) const {
    if (given.empty()) return usual ? all_[*usual] : Attribute{};
    const auto found = find_column(names_, {simplified_name(given)});
    if (!found)
      refuse("{} has no node attribute {} for {}. Choose one of: {}", source_.name, excerpt(given), option,
             fmt::join(names_.cells, ", "));
    return all_[*found];
  }

 private:
  const Source& source_;
  std::vector<Attribute> all_;
  SampleRow names_{1, {}};
};

/// Visits the elements in document order, without recursion.
template <class Visit>
void walk(const Source& source, pugi::xml_node root, Visit visit) {
  size_t depth = 0;
  for (pugi::xml_node node = root; !node.empty();) {
    visit(node);
    if (!node.first_child().empty()) {
      if (++depth > kMostXmlDepth)
        refuse("{} nests elements deeper than the limit of {}. Save the network flat", source.name,
               kMostXmlDepth);
      node = node.first_child();
      continue;
    }
    for (; depth > 0 && node.next_sibling().empty(); --depth) node = node.parent();
    node = depth > 0 ? node.next_sibling() : pugi::xml_node();
  }
}

}  // namespace

RawNetwork read_graphml(const Source& source, const InputOptions& options) {
  LineCounter lines(source.text);
  pugi::xml_document document;
  const pugi::xml_parse_result parsed =
      document.load_buffer(source.text.data(), source.text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed)
    source.refuse_line(lines.at(parsed.offset),
                       "this is not well-formed XML ({}). Save or copy the file again", parsed.description());
  const pugi::xml_node root = document.document_element();
  if (local_name(root) != "graphml")
    refuse("{} is XML but not GraphML: it starts with {}. Export it as GraphML", source.name,
           excerpt(root.name()));
  if (std::count_if(root.begin(), root.end(),
                    [](pugi::xml_node child) { return local_name(child) == "graph"; }) > 1)
    refuse("{} holds several graphs. Keep one", source.name);

  // Beside a node table, the column options are the table's.
  const InputOptions named = options.nodes.empty() ? options : InputOptions();
  const NodeAttributes attributes(source, root);
  const Attribute side =
      attributes.choose(named.side_column, "--side-column", find_side_column(attributes.names()));
  const Attribute attractiveness = attributes.choose(named.attractiveness_column, "--attractiveness-column",
                                                     find_column(attributes.names(), {"attractiveness"}));
  // igraph numbers its nodes n0, n1, ... and keeps the user's labels in "name".
  const bool from_igraph = source.text.substr(0, 2000).find("Created by igraph") != std::string::npos;
  const Attribute label = attributes.choose(
      named.id_column, "--id-column", from_igraph ? find_column(attributes.names(), {"name"}) : std::nullopt);

  RawNetwork network;
  network.format = "graphml";
  network.column_names = {"source", "target"};
  NodeList nodes{source.name, side.name, attractiveness.name, {}};
  Labels ids;
  std::vector<std::string> label_of_id;
  std::vector<std::pair<pugi::xml_node, size_t>> edges;
  walk(source, root, [&](pugi::xml_node element) {
    const std::string_view kind = local_name(element);
    if (!is_one_of(kind, {"node", "edge", "hyperedge"})) return;
    const size_t line = lines.at(element.offset_debug());
    if (kind == "hyperedge") source.refuse_line(line, "hyperedges are not read. Write each link as an edge");
    if (kind == "edge") {
      edges.emplace_back(element, line);
      return;
    }
    const std::string_view id = trim(element.attribute("id").value());
    const std::string name(label_in(source, label.id.empty() ? std::string(id) : label.of(element), line));
    if (ids.add(id) == label_of_id.size()) label_of_id.push_back(name);
    nodes.rows.push_back({name, side.of(element), attractiveness.of(element), line});
  });

  for (const auto& [edge, line] : edges) {
    const std::array<std::string_view, 2> ends{trim(edge.attribute("source").value()),
                                               trim(edge.attribute("target").value())};
    if (ends[0].empty() || ends[1].empty()) {
      ++network.rows_missing_an_end;
      continue;
    }
    std::array<u32, 2> numbers{};
    for (size_t end = 0; end < 2; ++end) {
      const u32 node = ids.find(ends[end]);
      if (node == kNone)
        source.refuse_line(line, "the edge names the node {}, which the file does not declare. Add it",
                           excerpt(ends[end]));
      numbers[end] = network.labels[end].add(label_of_id[node]);
    }
    network.add_link(source, numbers[0], numbers[1], line);
  }
  network.nodes = std::move(nodes);
  return network;
}

}  // namespace assortsim::io
