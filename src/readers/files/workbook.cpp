#include "readers/files/workbook.hpp"

#include <algorithm>
#include <chrono>
#include <functional>

#include "readers/files/cell_grid.hpp"
#include "readers/files/relationships.hpp"
#include "readers/files/xml.hpp"

namespace assortsim::io {
namespace {

using ElementVisitor = std::function<void(pugi::xml_node)>;

[[noreturn]] void refuse_workbook(const ZipArchive& archive) {
  refuse("{} is a damaged spreadsheet. Open it and save it again, as xlsx or CSV", archive.name());
}

/// Visits the elements called `name`, which lie side by side. A tree of all of them would take ten times the
/// memory of their text, so they are parsed a piece at a time.
void for_each_element(const ZipArchive& archive, std::string_view xml, std::string_view name,
                      const ElementVisitor& visit) {
  constexpr size_t kPieceBytes = 1 << 18;
  const auto next_start = [&](size_t from) {
    for (size_t at = xml.find('<', from); at != std::string_view::npos; at = xml.find('<', at + 1)) {
      const std::string_view tag = xml.substr(at + 1, 40);
      if (!tag.starts_with('/') && without_prefix(tag.substr(0, tag.find_first_of(" \t\r\n/>"))) == name)
        return at;
    }
    return xml.size();
  };
  pugi::xml_document piece;
  for (size_t begin = next_start(0); begin < xml.size();) {
    const size_t end = next_start(begin + kPieceBytes);
    if (end - begin > 16 * kMostLineBytes) refuse_unpacked_size(archive.name());
    const auto parsed = piece.load_buffer(
        xml.data() + begin, end - begin,
        pugi::parse_default | pugi::parse_fragment | pugi::parse_ws_pcdata_single, pugi::encoding_utf8);
    // The last piece runs on into the end tag of the parent, where the parser stops.
    const bool parent_ended =
        end == xml.size() && parsed.status == pugi::status_end_element_mismatch &&
        xml.find(fmt::format("{}>", name), begin + parsed.offset) == std::string_view::npos &&
        begin + parsed.offset + 1 < xml.size();
    if (!parsed && !parent_ended) refuse_workbook(archive);
    for (const pugi::xml_node element : all_named(piece, name)) visit(element);
    begin = end;
  }
}

/// A string may come in runs of different formatting. Its phonetic guide is not part of it.
std::string string_in(pugi::xml_node item) {
  std::string text;
  for (const pugi::xml_node child : item.children()) {
    if (local_name(child) == "t") text += child.text().get();
    if (local_name(child) == "r") text += first_named(child, "t").text().get();
  }
  constexpr std::string_view kCarriageReturn = "_x000D_";
  for (size_t at = 0; (at = text.find(kCarriageReturn, at)) != std::string::npos;)
    text.replace(at, kCarriageReturn.size(), kCarriageReturn.size(), '\r');
  std::erase(text, '\r');
  return text;
}

/// "B3" is row 2, column 1.
std::optional<CellGrid::Place> place_of(std::string_view reference) {
  const size_t letters =
      std::min(reference.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), reference.size());
  const u64 row = parse_whole(reference.substr(letters)).value_or(0);
  if (letters < 1 || letters > 3 || row < 1 || row >= kNone) return std::nullopt;
  u32 column = 0;
  for (const char letter : reference.substr(0, letters)) column = 26 * column + (letter - 'A' + 1);
  return CellGrid::Place{static_cast<u32>(row - 1), column - 1};
}

/// A date is a number whose format shows days or years.
bool shows_date(std::string_view format) {
  char closer = 0;
  bool is_literal = false;
  for (const char c : lower_case(format)) {
    if (is_literal) {
      is_literal = false;
    } else if (closer == 0 && (c == '\\' || c == '_' || c == '*')) {
      is_literal = true;  // the next character is shown, or gives a width or a fill
    } else if (closer != 0) {
      closer = c == closer ? '\0' : closer;
    } else if (c == '"' || c == '[') {
      closer = c == '[' ? ']' : c;
    } else if (c == 'd' || c == 'y') {
      return true;
    }
  }
  return false;
}

std::optional<std::string> workbook_path(const ZipArchive& archive) {
  for (const Relationship& relation : relationships_of(archive, "")) {
    if (relation.type != "officeDocument" || !archive.has(relation.path) || relation.path.ends_with(".bin"))
      continue;
    // Documents and presentations are packed in the same way.
    if (archive.read(relation.path).find("sheets>") != std::string::npos) return relation.path;
  }
  return archive.has("xl/workbook.xml") ? std::optional<std::string>("xl/workbook.xml") : std::nullopt;
}

/// Rows or cells of one kind, for a warning.
struct Tally {
  size_t count = 0;
  std::string first;

  void add(std::string which) {
    if (count++ == 0) first = std::move(which);
  }
};

class Workbook {
 public:
  explicit Workbook(const ZipArchive& archive) : archive_(archive) {
    std::map<std::string, std::string> paths;
    const std::string book_path = workbook_path(archive).value();
    for (const Relationship& relation : relationships_of(archive, book_path)) {
      paths[relation.id] = relation.path;
      if (relation.type == "sharedStrings") strings_path_ = relation.path;
      if (relation.type == "styles") styles_path_ = relation.path;
    }
    const std::string book = archive.read(book_path);
    counts_from_1904_ =
        book.find("date1904=\"1") != std::string::npos || book.find("date1904=\"t") != std::string::npos;
    for_each_element(archive, book, "sheet", [&](pugi::xml_node sheet) {
      const auto id =
          sheet.find_attribute([](pugi::xml_attribute it) { return without_prefix(it.name()) == "id"; });
      sheet_paths_.push_back(paths[id.value()]);
      sheets_.push_back({sheet.attribute("name").value(), has_cells(sheet_paths_.back())});
    });
  }

  const std::vector<Part>& sheets() const { return sheets_; }

  std::string csv_of(size_t sheet, std::string_view name) {
    if (archive_.has(strings_path_))
      each(strings_path_, "si", [&](pugi::xml_node item) { grid_.add_text(string_in(item)); });
    shared_strings_ = grid_.texts();
    if (archive_.has(styles_path_)) find_date_styles();
    const std::string xml = archive_.read(sheet_paths_[sheet]);
    const size_t after_rows = xml.find('>', std::min(xml.rfind("sheetData"), xml.size())) + 1;
    u32 next_row = 0;
    for_each_element(archive_, std::string_view(xml).substr(0, after_rows), "row", [&](pugi::xml_node row) {
      CellGrid::Place next{row.attribute("r").as_uint(next_row + 1) - 1, 0};
      next_row = next.row + 1;
      if (row.attribute("hidden").as_bool() && !first_named(row, "c").first_child().empty())
        hidden_rows_.add(std::to_string(next_row));
      for (const pugi::xml_node cell : row.children()) {
        if (local_name(cell) != "c") continue;
        next = place_of(cell.attribute("r").value()).value_or(next);
        grid_.put(next, text_of(cell, name, next_row));
        ++next.column;
      }
    });
    for_each_element(archive_, std::string_view(xml).substr(after_rows), "mergeCell",
                     [&](pugi::xml_node merge) {
                       const auto corners = split(merge.attribute("ref").value(), ':');
                       const auto top = place_of(corners.front());
                       const auto bottom = place_of(corners.back());
                       if (top && bottom && top->column == bottom->column)
                         grid_.merge_down(*top, bottom->row);
                     });
    return grid_.to_csv(name);
  }

  /// After `csv_of`.
  std::vector<std::string> warnings(std::string_view name) const {
    std::vector<std::string> found;
    if (hidden_rows_.count > 0)
      found.push_back(fmt::format(
          "{} has {} hidden rows, from row {}, and they are read. Delete them if they are not meant to be",
          name, hidden_rows_.count, hidden_rows_.first));
    if (errors_.count > 0)
      found.push_back(fmt::format("{} has {} cells with errors, such as {}, and they count as missing", name,
                                  errors_.count, errors_.first));
    return found;
  }

 private:
  void each(const std::string& member, std::string_view name, const ElementVisitor& visit) const {
    for_each_element(archive_, archive_.read(member), name, visit);
  }

  /// Old workbooks begin with three sheets, and two stay empty. A chart has no cells either.
  bool has_cells(const std::string& path) const {
    if (archive_.declared_size(path) > 1 << 14) return true;
    const std::string xml = archive_.read(path);
    return xml.find("v>") != std::string::npos || xml.find("is>") != std::string::npos;
  }

  void find_date_styles() {
    const std::string xml = archive_.read(styles_path_);
    pugi::xml_document styles;
    if (!styles.load_buffer(xml.data(), xml.size())) refuse_workbook(archive_);
    std::map<u32, bool> is_date{{14, true}, {15, true}, {16, true}, {17, true}, {22, true}};  // built in
    for (const pugi::xml_node format : all_named(first_named(styles.document_element(), "numFmts"), "numFmt"))
      is_date[format.attribute("numFmtId").as_uint()] = shows_date(format.attribute("formatCode").value());
    for (const pugi::xml_node style : all_named(first_named(styles.document_element(), "cellXfs"), "xf"))
      date_styles_.push_back(is_date[style.attribute("numFmtId").as_uint()]);
  }

  std::string date_text(double serial) const {
    using namespace std::chrono;
    const sys_days zero = counts_from_1904_ ? sys_days(year(1904) / 1 / 1) : sys_days(year(1899) / 12 / 30);
    const year_month_day date(zero + days(static_cast<int>(serial)));
    const auto second = std::lround((serial - std::floor(serial)) * 86400);
    return fmt::format("{}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()}) +
           (second == 0 ? ""
                        : fmt::format(" {:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60));
  }

  u32 text_of(pugi::xml_node cell, std::string_view name, u32 row) {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return grid_.add_text(string_in(first_named(cell, "is")));
    const std::string_view value = first_named(cell, "v").text().get();
    if (value.empty() && type != "str" && !first_named(cell, "f").empty()) {
      refuse("{}: the formula in cell {} has never been calculated. Open the spreadsheet and save it again",
             name, excerpt(cell.attribute("r").value()));
    }
    if (type == "s" && !value.empty()) {
      const u64 number = parse_whole(value).value_or(kNone);
      if (number >= shared_strings_) refuse_workbook(archive_);
      return static_cast<u32>(number);
    }
    if (type == "e" && value != "#N/A") {
      errors_.add(fmt::format("{} in row {}", excerpt(value), row));
      return grid_.add_text(is_error_cell(value) ? value : "#VALUE!");
    }
    if (type == "b") return grid_.add_text(value == "1" ? "TRUE" : "FALSE");
    const u32 style = cell.attribute("s").as_uint();
    if ((type.empty() || type == "n") && style < date_styles_.size() && date_styles_[style]) {
      const double serial = parse_number(value).value_or(-1);
      if (serial >= 0 && serial < 3e6) return grid_.add_text(date_text(serial));
    }
    // Excel stores what was typed as 1.1 with seventeen digits, and an id has to match its text elsewhere.
    const bool has_long_fraction = value.size() > 15 && value.find('.') != std::string_view::npos;
    const auto number =
        has_long_fraction && (type.empty() || type == "n") ? parse_number(value) : std::nullopt;
    return number ? grid_.add_text(fmt::format("{}", *number)) : grid_.add_text(value);
  }

  const ZipArchive& archive_;
  std::vector<Part> sheets_;
  std::vector<std::string> sheet_paths_;
  std::string strings_path_ = "xl/sharedStrings.xml";
  std::string styles_path_ = "xl/styles.xml";
  std::vector<bool> date_styles_;
  bool counts_from_1904_ = false;
  CellGrid grid_;
  u32 shared_strings_ = 0;
  Tally hidden_rows_, errors_;
};

}  // namespace

bool is_workbook(const ZipArchive& archive) {
  if (workbook_path(archive)) return true;
  if (archive.has("[Content_Types].xml") || archive.has("mimetype") || archive.has("Index/Document.iwa")) {
    refuse(
        "{} is a spreadsheet or document of a kind that is not read, such as ods or xlsb. Save it as xlsx or "
        "CSV",
        archive.name());
  }
  return false;
}

std::string sheet_as_csv(const ZipArchive& archive, PartChoice& part, Source& source, Notes& notes) {
  Workbook book(archive);
  const size_t sheet = part.choose(source.name, "sheets", book.sheets(), notes);
  if (book.sheets().size() > 1) source.name += fmt::format(" ({})", excerpt(book.sheets()[sheet].name));
  std::string text = book.csv_of(sheet, source.name);
  source.warnings = book.warnings(source.name);
  notes.insert(notes.end(), source.warnings.begin(), source.warnings.end());
  return text;
}

}  // namespace assortsim::io
