#include "readers/files/source.hpp"

#include <algorithm>
#include <array>

#include "readers/files/archives.hpp"
#include "readers/files/workbook.hpp"
#include "system/encodings.hpp"

namespace assortsim::io {
namespace {

using namespace std::string_view_literals;

/// From a byte-order mark, or from the zero bytes that plain letters have in these encodings.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  std::array<size_t, 2> zeros{};
  const size_t sample = std::min<size_t>(bytes.size(), 1024);
  for (size_t i = 0; i < sample; ++i) zeros[i % 2] += static_cast<size_t>(bytes[i] == 0);
  if (zeros[1] > sample / 8 && zeros[0] < zeros[1] / 4 + 1) return "UTF-16LE";
  if (zeros[0] > sample / 8 && zeros[1] < zeros[0] / 4 + 1) return "UTF-16BE";
  return nullptr;
}

void refuse_unread_container(const Source& source, std::string_view bytes) {
  if (bytes.starts_with("\xd0\xcf\x11\xe0")) {
    refuse(
        "{} is an old Excel spreadsheet (xls), or one with a password, which is not read. Save it as xlsx or "
        "CSV",
        source.name);
  }
  const std::string ending = lower_case(fs::path(source.name).extension().string());
  const bool seems_from_r = bytes.starts_with("RDX") || bytes.starts_with("X\n\0\0\0"sv) ||
                            is_one_of(ending, {".rda", ".rdata", ".rds"});
  if (seems_from_r && bytes.find('\0') != std::string_view::npos) {
    refuse(
        "{} is a data file of R, which is not read. Open it in R with {}, and save the table with "
        "write.csv(), or "
        "give it to the R package",
        source.name, ending == ".rds" || bytes.starts_with("X\n") ? "readRDS()" : "load()");
  }
  const bool tar = bytes.size() > 512 && bytes.substr(257, 5) == "ustar" && bytes[99] == '\0';
  if (tar || bytes.starts_with("BZh9") || bytes.starts_with("\3757zXZ") || bytes.starts_with("7z\xbc\xaf") ||
      bytes.starts_with("\x28\xb5\x2f\xfd") || bytes.starts_with("Rar!\x1a"))
    refuse("{} is compressed or packed in another way than gz and zip. Unpack it first", source.name);
}

/// Takes off one container after another, until plain bytes or a sheet's text remain.
void unpack(Source& source, std::string& bytes, PartChoice& part, Notes& notes) {
  constexpr int kMostLayers = 3;
  for (int layer = 0; is_gzip(bytes) || is_zip(bytes); ++layer) {
    if (layer == kMostLayers) refuse("{} is an archive within archives. Unpack it first", source.name);
    if (is_gzip(bytes)) {
      bytes = gunzip(source.name, bytes);
      continue;
    }
    const ZipArchive archive(source.name, std::move(bytes));
    if (is_workbook(archive)) {
      bytes = sheet_as_csv(archive, part, source, notes);
      source.from_workbook = true;
      return;
    }
    std::vector<Part> files;
    for (const std::string& name : archive.names()) {
      const bool hidden = name.starts_with("__MACOSX/") || name[name.rfind('/') + 1] == '.';
      if (!hidden && !name.ends_with('/')) files.push_back({name});
    }
    const std::string& member = files[part.choose(source.name, "files", files, notes)].name;
    bytes = archive.read(member);
    source.name += fmt::format(" ({})", excerpt(member));
  }
  refuse_unread_container(source, bytes);
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  size_t kept = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

Source decode_source(std::string name, std::string bytes, PartChoice& part, Notes& notes) {
  Source source{std::move(name), {}, Checksum::text(Checksum::of(bytes))};
  unpack(source, bytes, part, notes);
  std::optional<std::string> text;
  if (const char* encoding = wide_encoding(bytes)) {
    text = to_utf8(bytes, encoding);
    if (!text)
      refuse("{} looks like {} but is cut short or damaged. Save it again as UTF-8", source.name, encoding);
  } else if (std::ranges::none_of(bytes, [](unsigned char c) { return c >= 0x80; })) {
    text = std::move(bytes);
  } else if (text = to_utf8(bytes, "UTF-8"); !text) {
    if (bytes.starts_with("\xef\xbb\xbf"))
      refuse("{} is marked as UTF-8 but holds other bytes. Save it again as UTF-8", source.name);
    text = to_utf8(bytes, "WINDOWS-1252");
    if (!text) text = to_utf8(bytes, "ISO-8859-1");
    notes.push_back(source.name +
                    " is not UTF-8 and was read as Latin-1; if labels look wrong, save it as UTF-8");
  }
  source.text = std::move(text).value();
  if (source.text.starts_with("\xef\xbb\xbf")) source.text.erase(0, 3);
  if (source.text.ends_with('\x1a')) source.text.pop_back();  // the end-of-file mark of DOS
  if (source.text.find('\0') != std::string::npos)
    refuse("{} is not a text file. Save it as CSV or plain text", source.name);
  unify_line_ends(source.text);
  if (source.text.find_first_not_of(" \t\n") == std::string::npos)
    refuse("{} is empty. Check that it was saved", source.name);
  return source;
}

Source load_source(const fs::path& path, PartChoice& part, Notes& notes) {
  return decode_source(path.string(), read_file(path, kMostFileBytes), part, notes);
}

}  // namespace assortsim::io
