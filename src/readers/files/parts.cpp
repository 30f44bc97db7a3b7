#include "readers/files/parts.hpp"

#include <algorithm>

namespace assortsim::io {
namespace {

std::string_view without_folder(std::string_view name) { return name.substr(name.rfind('/') + 1); }

std::string bare_name(std::string_view name) {
  return simplified_name(without_folder(name).substr(0, without_folder(name).find('.')));
}

bool is_explanation(const Part& part) {
  return is_one_of(bare_name(part.name), {"readme", "notes", "metadata", "info", "about", "legend",
                                          "codebook", "license", "licence"});
}

std::string listed(std::span<const Part> parts) {
  std::vector<std::string> shown;
  for (size_t index = 0; index < parts.size() && shown.size() < 20; ++index) {
    if (parts[index].has_content)
      shown.push_back(fmt::format("{} {}", index + 1, excerpt(parts[index].name)));
  }
  return fmt::format("{}", fmt::join(shown, ", "));
}

template <class Test>
std::optional<size_t> only_part(std::span<const Part> parts, Test test) {
  if (std::ranges::count_if(parts, test) != 1) return std::nullopt;
  return static_cast<size_t>(std::ranges::find_if(parts, test) - parts.begin());
}

}  // namespace

/// Names come before numbers, since sheets are often named after years.
std::optional<size_t> PartChoice::find_wanted(std::span<const Part> parts) const {
  if (wanted_.empty() || spent_) return std::nullopt;
  if (const auto exact = only_part(parts, [&](const Part& part) { return part.name == wanted_; }))
    return exact;
  const std::string name = simplified_name(wanted_);
  if (const auto alike = only_part(parts, [&](const Part& part) {
        return simplified_name(without_folder(part.name)) == name || bare_name(part.name) == name;
      }))
    return alike;
  const u64 number = parse_whole(wanted_).value_or(0);
  return number >= 1 && number <= parts.size() ? std::optional<size_t>(number - 1) : std::nullopt;
}

size_t PartChoice::choose(std::string_view file, std::string_view kind, std::span<const Part> parts,
                          Notes& notes) {
  if (std::ranges::none_of(parts, &Part::has_content))
    refuse("{} has no {} with anything in them. Check that it was saved", file, kind);
  const auto only = only_part(parts, [](const Part& part) { return part.has_content; });
  if (const auto wanted = find_wanted(parts)) {
    met_ = true;
    spent_ = wanted != only;
    return *wanted;
  }
  if (only) return *only;
  if (spent_) refuse("{} has several {} of its own: {}. Unpack it first", file, kind, listed(parts));
  if (!wanted_.empty()) {
    refuse("{} has no part {}. Give {} the name or number of one of its {}: {}", file, excerpt(wanted_),
           option_, kind, listed(parts));
  }
  auto usual = only_part(parts, [&](const Part& part) {
    return part.has_content && std::ranges::count(usual_names_, bare_name(part.name)) > 0;
  });
  if (!usual)
    usual = only_part(parts, [](const Part& part) { return part.has_content && !is_explanation(part); });
  if (!usual) refuse("{} has several {}: {}. Choose one with {}", file, kind, listed(parts), option_);
  notes.push_back(fmt::format("{}: of its {}, {} was read; {} chooses another", file, kind,
                              excerpt(parts[*usual].name), option_));
  return *usual;
}

void PartChoice::refuse_if_unmet(std::string_view file) const {
  if (is_unmet() && wanted_ != "1")
    refuse("{} has only one part, and it is not {}. Leave out {}", file, excerpt(wanted_), option_);
}

}  // namespace assortsim::io
