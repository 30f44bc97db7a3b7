// Gephi's format. Of a network that changes over time, every edge counts, and each node's first values.
#include <algorithm>
#include <map>
#include <set>

#include "readers/files/xml.hpp"
#include "readers/networks/declared_graph.hpp"

namespace assortsim::io {
namespace {

/// Some programs leave out the list around the values.
std::vector<pugi::xml_node> values_of(pugi::xml_node element) {
  const pugi::xml_node list = first_named(element, "attvalues");
  return all_named(list.empty() ? element : list, "attvalue");
}

/// Version 1.0 has "id" for "for".
std::string_view id_of(pugi::xml_node value) {
  return value.attribute("for").as_string(value.attribute("id").value());
}

/// An edge's weight is an attribute of its own element, and 1 unless given. Others are declared as a node's
/// are.
void read_rate(const Source& source, pugi::xml_node element, const std::set<std::string_view>& ids_of_rates,
               const InputOptions& options, DeclaredGraph& graph) {
  DeclaredGraph::Edge& edge = graph.edges.back();
  const pugi::xml_attribute weight = element.attribute("weight");
  if (!weight.empty() && graph.add_edge_attribute("weight", options, "1")) edge.rate = trim(weight.value());
  if (ids_of_rates.empty()) return;
  size_t found = 0;
  for (const pugi::xml_node value : values_of(element)) {
    if (!ids_of_rates.contains(id_of(value))) continue;
    if (++found > 1)
      source.refuse_line(edge.line, "this edge's encounter rate changes with time. Give it one value");
    edge.rate = trim(value.attribute("value").value());
  }
}

}  // namespace

RawNetwork read_gexf(const Source& source, const Reading& reading) {
  XmlFile xml(source);
  if (local_name(xml.root()) != "gexf")
    refuse("{} is XML but not GEXF: it starts with {}. Check --links-format", source.name,
           excerpt(xml.root().name()));
  const pugi::xml_node top = first_named(xml.root(), "graph");

  DeclaredGraph graph;
  graph.format = "gexf";
  const u32 label = graph.add_attribute("label");
  graph.label_attribute = label;
  std::map<std::string_view, u32> attribute_of_id;
  std::set<std::string_view> ids_of_rates;
  for (const pugi::xml_node group : all_named(top, "attributes")) {
    const bool of_edges = std::string_view(group.attribute("class").value()) == "edge";
    for (const pugi::xml_node declared : all_named(group, "attribute")) {
      const char* id = declared.attribute("id").value();
      const char* title = declared.attribute("title").as_string(id);
      const std::string_view usual = unpadded(first_named(declared, "default").text().get());
      if (!of_edges) attribute_of_id[id] = graph.add_attribute(title, usual);
      if (of_edges && graph.add_edge_attribute(title, reading.options, usual)) ids_of_rates.insert(id);
    }
  }

  std::set<std::string_view> changing;
  size_t changing_nodes = 0;
  xml.walk(top, [&](pugi::xml_node element) {
    const std::string_view kind = local_name(element);
    const auto attribute = [&](const char* name) { return trim(element.attribute(name).value()); };
    if (kind == "edge") {
      graph.edges.push_back({{attribute("source"), attribute("target")}, xml.line_of(element)});
      read_rate(source, element, ids_of_rates, reading.options, graph);
    }
    if (kind != "node") return;
    graph.nodes.push_back({attribute("id"), xml.line_of(element), {{label, attribute("label")}}});
    auto& values = graph.nodes.back().values;
    bool changes = false;
    for (const pugi::xml_node value : values_of(element)) {
      const auto key = attribute_of_id.find(id_of(value));
      if (key == attribute_of_id.end()) continue;
      const std::string_view text = trim(value.attribute("value").value());
      const auto earlier = std::ranges::find(values, key->second, &std::pair<u32, std::string_view>::first);
      if (earlier == values.end()) {
        values.emplace_back(key->second, text);
      } else if (earlier->second != text) {
        changes = true;
        changing.insert(graph.attributes.cell(key->second));
      }
    }
    changing_nodes += static_cast<size_t>(changes);
  });
  if (changing_nodes > 0) {
    reading.notes.push_back(
        fmt::format("{}: nodes whose {} changes with time, of which the first value is used: {}", source.name,
                    excerpt(fmt::format("{}", fmt::join(changing, ", "))), changing_nodes));
  }
  return to_raw_network(source, graph, reading.options, reading.is_listed);
}

}  // namespace assortsim::io
