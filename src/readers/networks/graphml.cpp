#include <map>
#include <set>

#include "readers/files/xml.hpp"
#include "readers/networks/declared_graph.hpp"

namespace assortsim::io {

RawNetwork read_graphml(const Source& source, const Reading& reading) {
  XmlFile xml(source);
  if (local_name(xml.root()) != "graphml")
    refuse("{} is XML but not GraphML: it starts with {}. Export it as GraphML", source.name,
           excerpt(xml.root().name()));
  const std::vector<pugi::xml_node> graphs = all_named(xml.root(), "graph");
  std::vector<Part> parts;
  parts.reserve(graphs.size());
  for (const pugi::xml_node each : graphs) parts.push_back({each.attribute("id").value()});
  const pugi::xml_node top =
      graphs.empty() ? xml.root() : graphs[reading.part.choose(source.name, "graphs", parts, reading.notes)];

  DeclaredGraph graph;
  graph.format = "graphml";
  std::map<std::string_view, u32> attribute_of_key;
  std::set<std::string_view> keys_of_rates;  // NetworkX has one for each type of number
  for (const pugi::xml_node key : all_named(xml.root(), "key")) {
    const char* id = key.attribute("id").value();
    const char* name = key.attribute("attr.name").as_string(id);
    const std::string_view usual = unpadded(first_named(key, "default").text().get());
    const std::string_view owner = key.attribute("for").value();
    if (is_one_of(owner, {"node", "all", ""})) attribute_of_key[id] = graph.add_attribute(name, usual);
    if (is_one_of(owner, {"edge", "all", ""}) && graph.add_edge_attribute(name, reading.options, usual))
      keys_of_rates.insert(id);
  }
  // igraph numbers its nodes n0, n1, ... and keeps the user's labels in "name".
  if (source.text.substr(0, 2000).find("Created by igraph") != std::string::npos)
    graph.label_attribute = find_column(graph.attributes, {"name"});

  xml.walk(top, [&](pugi::xml_node element) {
    const std::string_view kind = local_name(element);
    const auto attribute = [&](const char* name) { return trim(element.attribute(name).value()); };
    if (kind == "hyperedge")
      source.refuse_line(xml.line_of(element), "hyperedges are not read. Write each link as an edge");
    if (kind == "edge")
      graph.edges.push_back({{attribute("source"), attribute("target")}, xml.line_of(element)});
    if (kind == "edge" && !keys_of_rates.empty()) {
      for (const pugi::xml_node data : all_named(element, "data")) {
        if (keys_of_rates.contains(data.attribute("key").value()))
          graph.edges.back().rate = unpadded(data.text().get());
      }
    }
    if (kind != "node") return;
    graph.nodes.push_back({attribute("id"), xml.line_of(element), {}});
    for (const pugi::xml_node data : all_named(element, "data")) {
      const auto key = attribute_of_key.find(data.attribute("key").value());
      if (key != attribute_of_key.end())
        graph.nodes.back().values.emplace_back(key->second, unpadded(data.text().get()));
    }
  });
  return to_raw_network(source, graph, reading.options, reading.is_listed);
}

}  // namespace assortsim::io
