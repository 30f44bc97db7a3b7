// How each type of option is read from text and written back.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "assortsim/fit.hpp"
#include "engine/breeding.hpp"
#include "engine/measures.hpp"
#include "model/rules.hpp"
#include "options/families.hpp"
#include "options/option.hpp"
#include "options/sweep.hpp"
#include "system/process.hpp"
#include "text/text.hpp"

namespace assortsim::codec {

using Names = std::vector<std::string_view>;
// In the order of the enumerators.
inline Names names_of(Engine) { return {"auto", "gpu", "cpu", "reference", "rejection"}; }
template <class Kind>
requires requires { facts_of(Kind())->name; }
Names names_of(Kind /*any*/) {
  Names names;
  for (const auto& facts : all_of<Kind>()) names.emplace_back(facts.name);
  return names;
}
inline Names names_of(std::optional<Breeding>) { return names_of(Breeding()); }
inline Names names_of(std::optional<DemeLayout>) { return {"islands", "ring", "grid"}; }
inline Names names_of(CouplesFormat) { return {"auto", "rows", "counts"}; }
inline Names names_of(Rule) {
  Names names;
  for (const model::RuleFacts& rule : model::kRuleFacts) names.push_back(rule.name);
  return names;
}
inline Names names_of(LinksFormat) {
  return {"auto", "edges", "matrix", "matrix-market", "pajek", "graphml", "adjacency", "gml", "gexf"};
}
inline Names names_of(Rescale) { return {"none", "rank", "minmax", "rank-by-side"}; }
inline Names names_of(Missing) { return {"refuse", "draw"}; }
inline Names names_of(Header) { return {"auto", "yes", "no"}; }
inline Names names_of(HashLines) { return {"auto", "comments", "data"}; }
inline Names names_of(Separator) { return {"auto", "comma", "tab", "semicolon", "space"}; }
inline Names names_of(bool) { return {"false", "true"}; }

template <class T>
inline constexpr bool kIsChoice = std::is_enum_v<T>;
template <class T>
inline constexpr bool kIsChoice<std::optional<T>> = std::is_enum_v<T>;

inline size_t choose(std::string_view option, std::string_view text, const Names& names) {
  const auto found = std::ranges::find(names, io::lower_case(text));
  if (found == names.end())
    io::refuse("--{}: {} is not one of {}", option, io::excerpt(text), fmt::join(names, ", "));
  return static_cast<size_t>(found - names.begin());
}

/// Numbers, enumerations and switches.
template <class T>
struct Codec {
  static constexpr bool kNamed = std::is_enum_v<T> || std::is_same_v<T, bool>;
  static constexpr auto kType = std::is_same_v<T, bool> ? OptionFacts::Type::flag
                                : kNamed                ? OptionFacts::Type::text
                                                        : OptionFacts::Type::number;

  static T parse(std::string_view option, std::string_view text) {
    if constexpr (kNamed) {
      return static_cast<T>(choose(option, text, names_of(T{})));
    } else if constexpr (std::is_integral_v<T>) {
      constexpr auto kMost = static_cast<u64>(std::numeric_limits<T>::max());
      auto value = io::parse_whole(text);
      const double real = io::parse_number(text).value_or(-1);  // as in 1e6
      if (!value && real >= 0 && real < 0x1p53 && real == std::floor(real)) value = static_cast<u64>(real);
      if (!value || *value > kMost)
        io::refuse("--{}: {} is not a whole number from 0 to {}", option, io::excerpt(text), kMost);
      return static_cast<T>(*value);
    } else {
      const double value = io::parse_number(text).value_or(kUndefined);
      if (std::isnan(value))
        io::refuse("--{}: {} is not a number. Write one such as 2.5", option, io::excerpt(text));
      return value + 0.0;
    }
  }
  static std::string print(T value) {
    if constexpr (kNamed) {
      return std::string(names_of(T{}).at(static_cast<size_t>(value)));
    } else {
      return fmt::format("{}", value);
    }
  }
};

template <class T>
struct Codec<std::optional<T>> : Codec<T> {
  static std::string print(const std::optional<T>& value) { return value ? Codec<T>::print(*value) : ""; }
};

template <class T>
struct Codec<std::vector<T>> {
  static constexpr auto kType =
      std::is_arithmetic_v<T> ? OptionFacts::Type::numbers : OptionFacts::Type::text;

  static std::vector<T> parse(std::string_view option, std::string_view text) {
    std::vector<T> values;
    if constexpr (std::is_arithmetic_v<T>) {
      if (std::is_integral_v<T> && text == "all" && option != "nodes-per-side") return values;
      for (const double value : parse_sweep(option, text))
        values.push_back(Codec<T>::parse(option, fmt::format("{}", value)));
    } else {
      for (const std::string_view item : io::split(text, ',')) {
        if constexpr (std::is_enum_v<T>) {
          values.push_back(Codec<T>::parse(option, item));
        } else {
          values.emplace_back(item);
        }
      }
    }
    return values;
  }
  static std::string print(const std::vector<T>& values) {
    if constexpr (std::is_enum_v<T>) {
      std::vector<std::string> names(values.size());
      std::ranges::transform(values, names.begin(), Codec<T>::print);
      return Codec<std::vector<std::string>>::print(names);
    } else {
      return fmt::format("{}", fmt::join(values, ","));
    }
  }
};

template <>
struct Codec<std::string> {
  static constexpr auto kType = OptionFacts::Type::text;
  static std::string parse(std::string_view option, std::string_view text) {
    if (text.empty()) io::refuse("--{} is empty. Give it a value, or leave it out", option);
    return std::string(text);
  }
  static std::string print(const std::string& value) { return value; }
};

template <>
struct Codec<std::filesystem::path> : Codec<std::string> {
  /// A shell leaves the ~ of --out=~/results as it is, and Python has no shell.
  static std::string parse(std::string_view option, std::string_view text) {
    const bool is_at_home = !text.empty() && *std::filesystem::path(text).begin() == "~";
    const std::string home = is_at_home ? home_folder() : "";
    return !home.empty() ? home + std::string(text.substr(1)) : Codec<std::string>::parse(option, text);
  }
  static std::string print(const std::filesystem::path& value) { return value.string(); }
};

template <>
struct Codec<Measures> {
  static constexpr auto kType = OptionFacts::Type::text;
  using Switches = std::vector<std::pair<std::string_view, bool Measures::*>>;

  /// Those of `all`, and then the optional measures.
  static Switches switches() {
    Switches all{{"efficiency", &Measures::efficiency},
                 {"joint", &Measures::joint},
                 {"attractiveness", &Measures::attractiveness},
                 {"timeline", &Measures::timeline},
                 {"degree", &Measures::degree}};
    measure::for_each_optional([&]<class Measure>(Measure, size_t) {
      if (!Measure::kName.empty()) all.emplace_back(Measure::kName, Measure::kSwitch);
    });
    return all;
  }
  static Names names_in(const Measures& measures, bool wanted = true) {
    Names chosen;
    for (const auto& [name, member] : switches()) {
      if (measures.*member == wanted) chosen.push_back(name);
    }
    return chosen;
  }

  static Measures parse(std::string_view option, std::string_view text) {
    Names names = names_in(Measures::none(), false);
    names.insert(names.end(), {"all", "none"});
    Measures measures = Measures::none();
    for (const std::string_view item : io::split(text, ',')) {
      const std::string_view chosen = names[choose(option, item, names)];
      for (const auto& [name, member] : switches())
        measures.*member = measures.*member || chosen == name || (chosen == "all" && Measures().*member);
    }
    return measures;
  }
  static std::string print(const Measures& measures) {
    return names_in(measures).empty() ? "none" : fmt::format("{}", fmt::join(names_in(measures), ","));
  }
};

}  // namespace assortsim::codec
