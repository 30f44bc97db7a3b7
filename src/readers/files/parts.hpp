// Choosing among the sheets of a workbook, the members of an archive, or the networks of one file.
#pragma once

#include <span>

#include "text/text.hpp"

namespace assortsim::io {

/// Things that were decided or passed over while reading, which the user should be told.
using Notes = std::vector<std::string>;

struct Part {
  std::string name;
  bool has_content = true;  ///< if not, it keeps its number but is never offered
};

/// What the user asked for with one option. A file may offer parts more than once, as a zipped workbook does.
class PartChoice {
 public:
  PartChoice() = default;
  /// Without a `wanted` name or number, a part with one of the `usual_names` is taken.
  PartChoice(std::string wanted, std::string option, std::vector<std::string> usual_names)
      : wanted_(std::move(wanted)), option_(std::move(option)), usual_names_(std::move(usual_names)) {}
  /// The choice of the part that holds a network's links.
  static PartChoice of_links(std::string wanted) {
    return {std::move(wanted), "--part", {"links", "edges", "edgelist"}};
  }

  /// `kind` is a plural, such as "sheets". Throws InputError where there are several and nothing decides.
  size_t choose(std::string_view file, std::string_view kind, std::span<const Part> parts, Notes& notes);
  /// Whether a part was asked for that no file has yet had.
  bool is_unmet() const { return !wanted_.empty() && !met_; }
  void refuse_if_unmet(std::string_view file) const;

 private:
  std::optional<size_t> find_wanted(std::span<const Part> parts) const;

  std::string wanted_;
  std::string option_ = "--part";
  std::vector<std::string> usual_names_;
  bool met_ = false;
  bool spent_ = false;  ///< it has decided among several already
};

}  // namespace assortsim::io
