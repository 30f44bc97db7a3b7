// What is known of an option, whichever command has it.
#pragma once

#include "assortsim/options.hpp"

namespace assortsim {

struct OptionFacts {
  enum class Type { flag, number, numbers, text };
  enum class Role {
    parameter,  ///< recorded, and part of what makes two jobs the same
    file,       ///< recorded; it is the file's digest that has to agree
    setting,    ///< changes no result
  };
  /// What it says how to read, if anything.
  enum class Reads { nothing, network, couples };

  OptionInfo info;
  Role role;
  Reads reads;
  Type type;
  /// Added since the first release. While it is not used, a run keeps the record and fingerprint that it had.
  bool recorded_only_if_given = false;
};

/// Options by name, each with the text that would set it.
using OptionTexts = std::vector<std::pair<std::string, std::string>>;

}  // namespace assortsim
