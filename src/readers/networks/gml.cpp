// GML: keys, each followed by a number, a string in quotes, or a list of keys in square brackets.
#include <algorithm>
#include <deque>

#include "readers/networks/declared_graph.hpp"
#include "readers/tables/spelling.hpp"

namespace assortsim::io {
namespace {

/// GML is ASCII, and writes other letters as HTML does.
std::string without_entities(std::string_view text) {
  std::string plain;
  for (size_t at = 0; at < text.size(); ++at) {
    const std::string_view name =
        text[at] == '&' ? text.substr(at + 1, text.substr(at + 1, 10).find(';')) : "";
    std::string letter = name == "amp"    ? "&"
                         : name == "quot" ? "\""
                         : name == "lt"   ? "<"
                         : name == "gt"   ? ">"
                                          : "";
    if (name.starts_with('#') && name.size() < 10) {
      const bool hex = name.starts_with("#x");
      letter = as_utf8(std::strtoul(std::string(name.substr(hex ? 2 : 1)).c_str(), nullptr, hex ? 16 : 10));
    }
    plain += letter.empty() ? text.substr(at, 1) : letter;
    if (!letter.empty()) at += name.size() + 1;
  }
  return plain;
}

class GmlReader {
 public:
  GmlReader(const Source& source, const InputOptions& options)
      : source_(source), options_(options), rest_(source.text) {}

  /// The views in the graphs last as long as this reader.
  std::vector<DeclaredGraph> read(std::vector<Part>& parts) {
    std::vector<DeclaredGraph> graphs;
    for (std::string_view key = token(); !key.empty(); key = token()) {
      const std::string_view value = token();
      if (lower_case(key) == "graph" && value == "[") {
        read_graph(graphs.emplace_back(), parts.emplace_back());
      } else if (value == "[") {
        skip_list();
      }
    }
    if (graphs.empty())
      refuse("{} has no 'graph [ ... ]', so it is not GML. Check --links-format", source_.name);
    return graphs;
  }

 private:
  /// Empty at the end of the file. A string keeps its quotes.
  std::string_view token() {
    while (!rest_.empty() && (static_cast<unsigned char>(rest_[0]) <= ' ' || rest_[0] == '#')) {
      line_ += static_cast<size_t>(rest_[0] == '\n');
      rest_.remove_prefix(rest_[0] == '#' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
    if (rest_.empty()) return "";
    size_t size = std::clamp<size_t>(rest_.find_first_of(" \t\n[]\""), 1, rest_.size());
    if (rest_[0] == '"') {
      size = rest_.find('"', 1) + 1;
      if (size == 0) source_.refuse_line(line_, "a quote is not closed. Close it, or copy the file again");
      line_ += static_cast<size_t>(std::ranges::count(rest_.substr(0, size), '\n'));
    }
    const std::string_view found = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return found;
  }

  std::string_view token_in_list() {
    const std::string_view found = token();
    if (found.empty())
      source_.refuse_line(line_, "a [ is not closed. The file may have been cut short; copy it again");
    return found;
  }

  void skip_list() {
    for (size_t depth = 1; depth > 0;) {
      const std::string_view found = token_in_list();
      depth += static_cast<size_t>(found == "[") - static_cast<size_t>(found == "]");
    }
  }

  std::string_view text_of(std::string_view value) {
    if (!value.starts_with('"')) return lower_case(value) == "nan" ? "" : value;
    value = trim(value.substr(1, value.size() - 2));
    return value.find('&') == std::string_view::npos ? value : decoded_.emplace_back(without_entities(value));
  }

  /// Visits the keys up to the closing bracket. `visit` returns whether it has read a list that the value
  /// opens.
  template <class Visit>
  void read_list(Visit visit) {
    for (std::string_view key = token_in_list(); key != "]"; key = token_in_list()) {
      const std::string_view value = token_in_list();
      if (key == "[" || key.starts_with('"') || value == "]")
        source_.refuse_line(line_, "expected a key and its value, and found {}. Correct it", excerpt(key));
      if (!visit(key, value) && value == "[") skip_list();
    }
  }

  void read_graph(DeclaredGraph& graph, Part& part) {
    graph.format = "gml";
    Labels attributes;
    read_list([&](std::string_view key, std::string_view value) {
      if (key == "name" || (key == "label" && part.name.empty())) part.name = text_of(value);
      if (value != "[" || (key != "node" && key != "edge")) return false;
      key == "node" ? read_node(graph, attributes) : read_edge(graph);
      return true;
    });
    graph.label_attribute = find_column(graph.attributes, {"label", "name"});
  }

  void read_node(DeclaredGraph& graph, Labels& attributes) {
    graph.nodes.push_back({"", line_, {}});
    read_list([&](std::string_view key, std::string_view value) {
      if (value == "[") return false;
      if (key == "id") graph.nodes.back().id = text_of(value);
      const u32 attribute = attributes.add(key);
      if (attribute == graph.defaults.size()) graph.add_attribute(key);
      graph.nodes.back().values.emplace_back(attribute, text_of(value));
      return false;
    });
  }

  void read_edge(DeclaredGraph& graph) {
    graph.edges.push_back({{}, line_});
    read_list([&](std::string_view key, std::string_view value) {
      if (key == "source" || key == "target") {
        graph.edges.back().ends[key == "source" ? 0 : 1] = text_of(value);
      } else if (value != "[" && graph.add_edge_attribute(key, options_)) {
        graph.edges.back().rate = text_of(value);
      }
      return false;
    });
  }

  const Source& source_;
  const InputOptions& options_;
  std::string_view rest_;
  size_t line_ = 1;
  std::deque<std::string> decoded_;
};

}  // namespace

RawNetwork read_gml(const Source& source, const Reading& reading) {
  GmlReader reader(source, reading.options);
  std::vector<Part> parts;
  const std::vector<DeclaredGraph> graphs = reader.read(parts);
  const DeclaredGraph& graph = graphs[reading.part.choose(source.name, "graphs", parts, reading.notes)];
  return to_raw_network(source, graph, reading.options, reading.is_listed);
}

}  // namespace assortsim::io
