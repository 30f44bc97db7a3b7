#include "readers/guesses/format.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kMostWordsTried = 60, kMostBytesTried = 1 << 16;

/// Without comments before it, in lower case, and with single spaces for all gaps. Empty if there is none.
std::string first_words(std::string_view text) {
  std::string words;
  for (size_t at = 0; at < text.size() && words.size() < kMostWordsTried; ++at) {
    const std::string_view rest = text.substr(at);
    if (words.empty() && (rest[0] == '%' || rest[0] == '#' || rest.starts_with("// "))) {
      const std::string line = lower_case(rest.substr(0, 20));
      if (line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket")) return "%%matrixmarket";
      at = std::min(text.find('\n', at), text.size());
    } else if (words.empty() && rest.starts_with("/*")) {
      at = std::min(text.find("*/", at), text.size()) + 1;
    } else if (static_cast<unsigned char>(rest[0]) > ' ') {
      words += rest[0];
    } else if (!words.empty() && words.back() != ' ') {
      words += ' ';
    }
  }
  return lower_case(words);
}

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  for (const std::string_view start : starts) {
    if (text.starts_with(start)) return true;
  }
  return false;
}

bool is_dot(std::string_view words) {
  return starts_with_any(words, {"graph", "digraph", "strict graph", "strict digraph"}) &&
         words.find('{') != std::string_view::npos &&
         words.substr(0, words.find('{')).find(',') == std::string_view::npos;
}

bool is_ucinet(std::string_view words) {
  return starts_with_any(
      words, {"dl n=", "dl n =", "dl nr", "dl nc", "dl nm", "dl, n", "dl,n", "dl format", "dl n "});
}

bool is_json(std::string_view words) {
  return starts_with_any(words, {"{\"", "{ \"", "[{", "[ {", "[[", "[ ["});
}

}  // namespace

LinksFormat format_from_first_line(const Source& source) {
  const std::string words = first_words(source.text);
  if (words == "%%matrixmarket") return LinksFormat::matrix_market;
  if (starts_with_any(words, {"*vertices", "*network", "*description"})) return LinksFormat::pajek;
  if (starts_with_any(words, {"<?xml", "<graphml", "<gexf", "<!"})) {
    const std::string_view start = std::string_view(source.text).substr(0, kMostBytesTried);
    return start.find("<gexf") < start.find("<graphml") ? LinksFormat::gexf : LinksFormat::graphml;
  }
  if (starts_with_any(words, {"graph [", "graph[", "creator \"", "comment \"", "version 1 graph"}))
    return LinksFormat::gml;
  if (is_dot(words)) {
    refuse(
        "{} is in Graphviz's DOT language, which is not read. Write it as GraphML or GML instead; Graphviz's "
        "gv2gml converts it",
        source.name);
  }
  if (is_ucinet(words)) {
    refuse(
        "{} is in UCINET's DL format, which is not read. Export it from UCINET to Excel or Pajek, or delete "
        "the lines "
        "down to 'data:' if an edge list follows",
        source.name);
  }
  if (is_json(words)) {
    refuse(
        "{} is JSON, which is not read. Save the links as CSV, or in Python load it with "
        "networkx.node_link_graph "
        "and pass the graph as links=",
        source.name);
  }
  return LinksFormat::automatic;
}

}  // namespace assortsim::io
