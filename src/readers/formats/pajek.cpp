#include <map>

#include "readers/readers.hpp"

namespace assortsim::io {
namespace {

class PajekReader {
 public:
  explicit PajekReader(const Source& source)
      : source_(source), reader_(source, kSpaces, HashLines::comments) {}

  RawNetwork read() {
    network_.format = "pajek";
    std::string section;
    while (reader_.next()) {
      if (reader_.cell(0).starts_with('*')) {
        if (section == "*vertices") label_nodes();
        section = lower_case(reader_.cell(0));
        // A project file goes on with partitions and vectors, which have vertex lists of their own.
        if (labelled_ &&
            is_one_of(section, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}))
          break;
        begin(section);
      } else if (section == "*vertices") {
        const u32 node = vertex(0);
        if (!reader_.cell(1).empty()) names_[node] = label_in(source_, reader_.cell(1), reader_.line());
      } else if (section == "*edges" || section == "*arcs") {
        link(vertex(0), vertex(1));
      } else if (section == "*edgeslist" || section == "*arcslist") {
        for (size_t column = 1; column < reader_.cells().size(); ++column) link(vertex(0), vertex(column));
      } else if (section == "*matrix") {
        read_matrix_row();
      } else {
        source_.refuse_line(reader_.line(), "expected *Vertices. Check --links-format");
      }
    }
    if (!labelled_)
      refuse("{} has no *Edges, *Arcs or *Matrix. It may have been cut short; copy it again", source_.name);
    return std::move(network_);
  }

 private:
  void begin(const std::string& section) {
    matrix_row_ = 0;
    if (section == "*network" && !labelled_) return;
    if (section == "*vertices" && !labelled_) {
      const u64 nodes = parse_whole(reader_.cell(1)).value_or(kNone);
      const u64 first_mode = reader_.cell(2).empty() ? 0 : parse_whole(reader_.cell(2)).value_or(kNone);
      if (first_mode > nodes || nodes > kMostDeclaredNodes) {
        source_.refuse_line(
            reader_.line(),
            "expected '*Vertices N A', with A nodes on side A of N in all, N being at most {}",
            kMostDeclaredNodes);
      }
      nodes_ = static_cast<u32>(nodes);
      first_mode_ = static_cast<u32>(first_mode);
    } else if (!labelled_ || !is_one_of(section, {"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"})) {
      source_.refuse_line(reader_.line(),
                          "{} is out of place. Keep one network in the file, with *Vertices first",
                          excerpt(reader_.cell(0)));
    }
  }

  /// The file's numbers are one id space, which the first-mode count divides into sides.
  void label_nodes() {
    labelled_ = true;
    network_.sides = RawNetwork::Sides::unknown;
    if (first_mode_ > 0) network_.nodes = NodeList{source_.name, "mode", "", {}};
    Labels& labels = network_.labels[0];
    for (u32 node = 0; node < nodes_; ++node) {
      const auto named = names_.find(node);
      std::string label = named == names_.end() ? std::to_string(node + 1) : named->second;
      while (labels.add(label) != node) label += fmt::format(" ({})", node + 1);
      if (network_.nodes)
        network_.nodes->rows.push_back({label, node < first_mode_ ? "1" : "2", "", reader_.line()});
    }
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

  void link(u32 from, u32 to) { network_.add_link(source_, from, to, reader_.line()); }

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
      if (*value != 0) link(matrix_row_, first_mode_ + column);
    }
    ++matrix_row_;
  }

  const Source& source_;
  RowReader reader_;
  RawNetwork network_;
  std::map<u32, std::string> names_;
  u32 nodes_ = 0;
  u32 first_mode_ = 0;
  u32 matrix_row_ = 0;
  bool labelled_ = false;
};

}  // namespace

RawNetwork read_pajek(const Source& source) { return PajekReader(source).read(); }

}  // namespace assortsim::io
