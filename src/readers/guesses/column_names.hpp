// What a column holds, going by the words within its name: Female.ring, IDmother, husband_age.
#pragma once

#include "text/text.hpp"

namespace assortsim::io {

/// In lower case and without accents, split at punctuation, digits and changes of case.
std::vector<std::string> words_of(std::string_view name);

struct ColumnName {
  /// Whose column it is. `actor` and `receiver` stand for any pair such as source and target, or host and
  /// parasite.
  enum class Role { none, female, male, actor, receiver };

  explicit ColumnName(std::string_view name);

  Role role = Role::none;
  bool says_id = false;
  bool says_trait = false;     ///< age, mass, a count
  bool says_time = false;      ///< year, date
  bool says_occasion = false;  ///< nest, site, trial
  bool says_weight = false;    ///< what the third column of a plain list is called
  bool says_row_number = false;
  bool has_digits = false;
  size_t other_words = 0;

  /// Nothing in the name suggests that it is anything but the individual: "wife", "male_ring".
  bool is_plain_id() const { return role != Role::none && !describes() && !has_digits && other_words == 0; }
  /// It tells something about a link or an individual, and is not one.
  bool describes() const { return says_trait || says_time || says_occasion; }
};

/// The name without its digits and punctuation: "mate" for "Mate 2".
std::string stem_of(std::string_view name);

}  // namespace assortsim::io
