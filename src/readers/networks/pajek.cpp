// Pajek's networks, and its project files, which add partitions and vectors: a number for each vertex.
#include <algorithm>
#include <map>
#include <set>

#include "readers/networks/encounter_rates.hpp"

namespace assortsim::io {
namespace {

bool is_link_section(std::string_view section) {
  return is_one_of(section, {"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"});
}

/// These have a *Vertices line of their own.
bool is_vertex_list(std::string_view section) {
  return is_one_of(section, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"});
}

/// What follows the keyword on a line such as "*Partition sex.clu".
std::string section_name(const RowReader& reader) {
  return fmt::format("{}", fmt::join(reader.cells().begin() + 1, reader.cells().end(), " "));
}

struct NetworkStarts {
  std::vector<Part> parts;
  std::vector<size_t> lines;
};

/// A network begins with *Network, or with a *Vertices line that belongs to nothing else.
NetworkStarts find_networks(const Source& source) {
  NetworkStarts found;
  bool vertices_expected = false;
  size_t line = 0;
  for (size_t begin = 0, end = 0; begin < source.text.size(); begin = end + 1) {
    end = std::min(source.text.find('\n', begin), source.text.size());
    const std::string_view text = trim(std::string_view(source.text).substr(begin, end - begin));
    ++line;
    if (!text.starts_with('*')) continue;
    const std::string section = lower_case(text.substr(0, text.find_first_of(" \t")));
    if (section == "*network" || (section == "*vertices" && !vertices_expected)) {
      std::string name(section == "*network" ? trim(text.substr(section.size())) : "");
      std::erase(name, '"');
      found.parts.push_back({name});
      found.lines.push_back(line);
    }
    vertices_expected =
        section == "*network" || is_vertex_list(section) || (vertices_expected && section != "*vertices");
  }
  return found;
}

class PajekReader {
 public:
  PajekReader(const Source& source, const Reading& reading)
      : source_(source),
        reading_(reading),
        reader_(source, kSpaces, HashLines::comments),
        takes_rates_(takes_unnamed_values(source, reading.options)) {}

  RawNetwork read() {
    network_.format = "pajek";
    network_.has_node_attributes = true;
    const NetworkStarts starts = find_networks(source_);
    if (starts.parts.empty())
      refuse("{} has no *Vertices line, so it is not Pajek. Check --links-format", source_.name);
    const size_t chosen = reading_.part.choose(source_.name, "networks", starts.parts, reading_.notes);
    const size_t end_line = chosen + 1 < starts.lines.size() ? starts.lines[chosen + 1] : ~size_t{0};
    while (reader_.next() && reader_.line() < end_line) {
      if (reader_.line() < starts.lines[chosen]) continue;
      reader_.cell(0).starts_with('*') ? begin_section() : read_row();
    }
    if (!has_links_)
      refuse("{} has no *Edges, *Arcs or *Matrix. It may have been cut short; copy it again", source_.name);
    label_nodes();
    return std::move(network_);
  }

 private:
  /// A partition or a vector.
  struct VertexValues {
    std::string name;
    bool is_partition;
    std::vector<std::string> values;
  };

  void begin_section() {
    const std::string section = lower_case(reader_.cell(0));
    if (section == "*vertices" && is_vertex_list(section_)) return;
    section_ = section;
    matrix_row_ = 0;
    has_links_ = has_links_ || is_link_section(section);
    if (section == "*partition" || section == "*vector")
      lists_.push_back({section_name(reader_), section == "*partition", {}});
    if (section == "*vertices") read_size();
    const bool known = is_link_section(section) || is_vertex_list(section) ||
                       is_one_of(section, {"*network", "*vertices", "*description"});
    if (!known)
      reading_.notes.push_back(
          fmt::format("{}: the section {} is not used", source_.name, excerpt(reader_.cell(0))));
  }

  void read_size() {
    const u64 nodes = parse_whole(reader_.cell(1)).value_or(kNone);
    const u64 first_mode = reader_.cell(2).empty() ? 0 : parse_whole(reader_.cell(2)).value_or(kNone);
    if (first_mode > nodes || nodes > kMostDeclaredNodes) {
      source_.refuse_line(reader_.line(),
                          "expected '*Vertices N A', with A nodes on side A of N in all, N being at most {}",
                          kMostDeclaredNodes);
    }
    nodes_ = static_cast<u32>(nodes);
    first_mode_ = static_cast<u32>(first_mode);
  }

  void read_row() {
    if (section_ == "*edges" || section_ == "*arcs") {
      // The value is optional, and options for drawing, such as "c Blue", may stand in its place.
      const bool has_value =
          !reader_.cell(2).empty() &&
          (parse_number(reader_.cell(2)) || is_missing(reader_.cell(2)) || reader_.cell(3).empty());
      link(vertex(0), vertex(1), has_value ? reader_.cell(2) : "1");
    } else if (section_ == "*vertices") {
      const u32 node = vertex(0);
      if (!reader_.cell(1).empty()) names_[node] = label_in(source_, reader_.cell(1), reader_.line());
    } else if (section_ == "*edgeslist" || section_ == "*arcslist") {
      for (size_t column = 1; column < reader_.cells().size(); ++column) link(vertex(0), vertex(column));
    } else if (section_ == "*matrix") {
      read_matrix_row();
    } else if (section_ == "*partition" || section_ == "*vector") {
      lists_.back().values.emplace_back(reader_.cell(0));
    } else if (section_ == "*network") {
      source_.refuse_line(reader_.line(), "expected *Vertices. Check --links-format");
    }
  }

  /// The partition or vector that an option names, with or without its file ending. Null if it names none.
  const VertexValues* named_list(const std::string& given, std::string_view option) const {
    if (given.empty() || !reading_.options.nodes.empty()) return nullptr;
    std::vector<std::string> names;
    for (const VertexValues& list : lists_) {
      const std::string name = simplified_name(given);
      if (list.values.size() != nodes_) continue;
      if (simplified_name(list.name) == name ||
          simplified_name(list.name.substr(0, list.name.find('.'))) == name)
        return &list;
      names.push_back(excerpt(list.name));
    }
    refuse("{} has no partition or vector {} for {}{}", source_.name, excerpt(given), option,
           names.empty() ? ". Add --nodes FILE" : fmt::format(". Choose one of: {}", fmt::join(names, ", ")));
  }

  /// Without a first mode, a partition into two classes gives the sides: the only one, or the one named so.
  const VertexValues* usual_sides() const {
    if (first_mode_ > 0 || reading_.options.separate_ids) return nullptr;
    std::vector<const VertexValues*> halves;
    SampleRow names{1, {}};
    for (const VertexValues& list : lists_) {
      if (!list.is_partition || list.values.size() != nodes_ ||
          std::set(list.values.begin(), list.values.end()).size() != 2)
        continue;
      halves.push_back(&list);
      names.cells.push_back(list.name.substr(0, list.name.find('.')));
    }
    const auto named = halves.size() == 1 ? 0 : find_side_column(names);
    return named ? halves[*named] : nullptr;
  }

  /// The file's numbers are one id space, which the first-mode count or a partition divides into sides.
  void label_nodes() {
    const InputOptions& options = reading_.options;
    const VertexValues* sides = named_list(options.side_column, "--side-column");
    if (sides == nullptr) sides = usual_sides();
    const VertexValues* values = named_list(options.attractiveness_column, "--attractiveness-column");
    network_.sides = RawNetwork::Sides::unknown;
    const auto title = [](const VertexValues* list) { return list->name.empty() ? "partition" : list->name; };
    NodeList list{source_.name,
                  sides != nullptr  ? title(sides)
                  : first_mode_ > 0 ? "mode"
                                    : "",
                  values != nullptr ? title(values) : "",
                  {}};
    const bool describes_nodes = !(list.side_column + list.attractiveness_column).empty();
    Labels& labels = network_.labels[0];
    for (u32 node = 0; node < nodes_; ++node) {
      const auto named = names_.find(node);
      std::string label = named == names_.end() ? std::to_string(node + 1) : named->second;
      while (labels.add(label) != node) label += fmt::format(" ({})", node + 1);
      if (!describes_nodes) continue;
      list.rows.push_back({label,
                           sides != nullptr     ? sides->values[node]
                           : node < first_mode_ ? "1"
                                                : "2",
                           values != nullptr ? values->values[node] : "", reader_.line()});
    }
    if (describes_nodes) network_.nodes = std::move(list);
    network_.labels[1] = labels;
  }

  u32 vertex(size_t column) const {
    const auto number = parse_whole(reader_.cell(column));
    if (!number || *number < 1 || *number > nodes_) {
      source_.refuse_line(reader_.line(),
                          "{} is not a vertex from 1 to {}. Correct it, or the *Vertices line",
                          excerpt(reader_.cell(column)), nodes_);
    }
    return static_cast<u32>(*number - 1);
  }

  /// Pajek's own default for the value is 1.
  void link(u32 from, u32 to, std::string_view value = "1") {
    if (network_.possible_rates.empty() && parse_cell_number(value).value_or(1) != 1)
      network_.possible_rates = {"weight"};
    network_.add_link(source_, from, to, reader_.line(),
                      takes_rates_ ? encounter_rate_in(source_, value, reader_.line()) : 1);
  }

  void read_matrix_row() {
    const u32 rows = first_mode_ > 0 ? first_mode_ : nodes_;
    if (matrix_row_ == rows || reader_.cells().size() != nodes_ - first_mode_) {
      source_.refuse_line(reader_.line(),
                          "this row does not fit a matrix of {} by {}. Correct it, or the *Vertices line",
                          rows, nodes_ - first_mode_);
    }
    for (u32 column = 0; column < reader_.cells().size(); ++column) {
      const auto value = parse_cell_number(reader_.cell(column));
      if (!value)
        source_.refuse_line(reader_.line(), "{} is not a number. Correct it", excerpt(reader_.cell(column)));
      if (*value != 0) link(matrix_row_, first_mode_ + column, reader_.cell(column));
    }
    ++matrix_row_;
  }

  const Source& source_;
  const Reading& reading_;
  RowReader reader_;
  bool takes_rates_;
  RawNetwork network_;
  std::map<u32, std::string> names_;
  u32 nodes_ = 0;
  u32 first_mode_ = 0;
  u32 matrix_row_ = 0;
  std::string section_;
  std::vector<VertexValues> lists_;
  bool has_links_ = false;
};

}  // namespace

RawNetwork read_pajek(const Source& source, const Reading& reading) {
  return PajekReader(source, reading).read();
}

}  // namespace assortsim::io
