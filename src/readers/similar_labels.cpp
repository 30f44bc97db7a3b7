#include "readers/similar_labels.hpp"

namespace assortsim::io {
namespace {

/// A label without what typing and copying tend to vary: case, spaces, a final stop, and accented Latin
/// letters, whether composed or not.
std::string folded(std::string_view label) {
  std::string plain;
  for (size_t i = 0; i < label.size(); ++i) {
    const auto byte = static_cast<unsigned char>(label[i]);
    if (byte == 0xcc && !plain.empty()) plain.pop_back();  // a combining accent takes its letter along
    if (byte == 0xcc || (byte >= 0xc2 && byte <= 0xc5)) {
      ++i;
    } else if (byte > ' ' && !(byte == '.' && i + 1 == label.size())) {
      plain += label[i];
    }
  }
  return lower_case(plain);
}

}  // namespace

void note_similar_labels(const Source& source, const Labels& labels, Notes& notes) {
  Labels seen;
  std::vector<u32> first_of;
  for (u32 node = 0; node < labels.size(); ++node) {
    if (parse_whole(labels[node])) continue;
    const u32 number = seen.add(folded(labels[node]));
    if (number == first_of.size()) first_of.push_back(node);
    if (first_of[number] == node) continue;
    notes.push_back(fmt::format("{}: labels such as {} and {} look alike and count as different nodes",
                                source.name, excerpt(labels[first_of[number]]), excerpt(labels[node])));
    return;
  }
}

}  // namespace assortsim::io
