#include "readers/guesses/column_names.hpp"

#include <algorithm>
#include <map>

#include "readers/tables/spelling.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kLongestWord = 24, kLongestName = 200;

enum class Meaning { female, male, actor, receiver, id, number, trait, time, occasion, weight, row, filler };

/// No list is complete. A word that is not here leaves the decision to the column's values.
const std::map<std::string_view, Meaning>& dictionary() {
  static const auto words = [] {
    std::map<std::string_view, Meaning> all;
    const auto add = [&](Meaning meaning, std::string_view list) {
      for (const std::string_view word : split(list, ' ')) all.emplace(word, meaning);
    };
    add(Meaning::female,
        "female fem woman women wife wives bride girl mother mom mum dam hen doe cow ewe mare sow queen "
        "maternal "
        "weibchen frau mutter femelle femme mere hembra mujer madre esposa femea mae femmina moglie vrouw "
        "hona");
    add(Meaning::male,
        "male man men husband groom boy father dad sire cock rooster buck stag bull ram stallion boar king "
        "drone "
        "paternal mannchen maennchen mann vater homme mari pere macho hombre padre esposo marido pai maschio "
        "hane");
    add(Meaning::actor,
        "source src from origin sender ego actor focal initiator donor chooser respondent plant host buyer");
    add(Meaning::receiver,
        "target to dst dest destination receiver recipient alter partner mate spouse chosen neighbour "
        "neighbor "
        "pollinator visitor parasite seller");
    add(Meaning::id,
        "id uid identity identifier name label code key ring band tag pit chip rfid transponder mark ind "
        "indiv "
        "individual node vertex animal bird person subject");
    add(Meaning::number, "number no nr num");
    add(Meaning::trait,
        "age sex gender size mass height ht wt length len width depth tarsus wing bill beak tail body "
        "condition rank "
        "status colour color morph attractiveness quality income education type class category behaviour "
        "behavior lat latitude lon longitude fitness success present");
    add(Meaning::time,
        "year yr date datetime day month week time timestamp hour season born birth jahr datum annee ano "
        "fecha");
    add(Meaning::occasion,
        "nest nestbox box site plot place location locality area territory colony population pop group trial "
        "treatment session round wave event observer observation obs brood clutch pair couple family litter "
        "offspring chick pup calf child juvenile note comment");
    add(Meaning::weight,
        "weight w n count total sum freq frequency value val strength score visit mating copulation contact "
        "interaction duration times amount rating link linked mated met edge tie");
    add(Meaning::row, "row rowid index idx record unnamed");
    add(Meaning::filler, "of the de del la der des du");
    return all;
  }();
  return words;
}

std::optional<Meaning> meaning_of(std::string_view word) {
  auto found = dictionary().find(word);
  if (found == dictionary().end() && word.size() > 2 && word.ends_with('s'))
    found = dictionary().find(word.substr(0, word.size() - 1));
  return found == dictionary().end() ? std::nullopt : std::optional(found->second);
}

/// "idmother" and "femaleage" are two words that are run together, and "damage" is not.
std::optional<size_t> place_to_split(std::string_view word) {
  if (meaning_of(word) || word.size() > kLongestWord || is_one_of(word, {"damage", "manage", "mandate"}))
    return std::nullopt;
  for (size_t at = 2; at + 2 <= word.size(); ++at) {
    if (meaning_of(word.substr(0, at)) && meaning_of(word.substr(at))) return at;
  }
  return std::nullopt;
}

bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return is_upper(c) || (c >= 'a' && c <= 'z') || (c & 0x80) != 0; }

/// Capitals followed by small letters are either "ID" "Mother" or "ID" "mother"; the dictionary tells.
void add_words(std::string_view run, std::vector<std::string>& words) {
  const std::string word = folded(run);
  if (const auto at = place_to_split(word)) {
    words.insert(words.end(), {word.substr(0, *at), word.substr(*at)});
    return;
  }
  const auto capitals = static_cast<size_t>(std::ranges::find_if_not(run, is_upper) - run.begin());
  if (meaning_of(word) || capitals < 2 || capitals == run.size()) {
    words.push_back(word);
    return;
  }
  const size_t at = meaning_of(lower_case(run.substr(0, capitals))) ? capitals : capitals - 1;
  words.insert(words.end(), {folded(run.substr(0, at)), folded(run.substr(at))});
}

}  // namespace

std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  name = name.substr(0, kLongestName);
  for (size_t begin = 0, end = 0; begin < name.size(); begin = end) {
    end = begin + 1;
    if (!is_letter(name[begin])) continue;
    while (end < name.size() && is_letter(name[end]) && (!is_upper(name[end]) || is_upper(name[end - 1])))
      ++end;
    add_words(name.substr(begin, end - begin), words);
  }
  return words;
}

ColumnName::ColumnName(std::string_view name) : has_digits(std::ranges::any_of(name, is_digit)) {
  const std::vector<std::string> words = words_of(name);
  Role letter_role = Role::none;
  bool several_roles = false;
  for (size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    const auto meaning = meaning_of(word);
    const auto take_sex = [&](Role sex) {
      several_roles = several_roles || ((role == Role::female || role == Role::male) && role != sex);
      role = sex;
    };
    if (word == "f" || word == "m") {
      letter_role = word == "f" ? Role::female : Role::male;
    } else if (word == "\u2640" || meaning == Meaning::female) {
      take_sex(Role::female);
    } else if (word == "\u2642" || meaning == Meaning::male) {
      take_sex(Role::male);
    } else if (meaning == Meaning::actor || meaning == Meaning::receiver) {
      if (role == Role::none) role = meaning == Meaning::actor ? Role::actor : Role::receiver;
    } else if (meaning == Meaning::number) {
      // "male number" is an id, and "number of males" a count.
      (index + 1 < words.size() && words.back().ends_with('s') ? says_weight : says_id) = true;
    } else {
      says_id = says_id || meaning == Meaning::id;
      says_trait = says_trait || meaning == Meaning::trait;
      says_time = says_time || meaning == Meaning::time;
      says_occasion = says_occasion || meaning == Meaning::occasion;
      says_weight = says_weight || meaning == Meaning::weight;
      says_row_number = says_row_number || meaning == Meaning::row;
      other_words += static_cast<size_t>(!meaning);
    }
  }
  // A lone letter is a sex only beside a word such as "id". By itself it is more often a cell of data.
  if (letter_role != Role::none && role == Role::none && (says_id || says_trait)) {
    role = letter_role;
  } else if (letter_role != Role::none) {
    ++other_words;
  }
  says_trait = says_trait || several_roles || (says_weight && role != Role::none);
}

std::string stem_of(std::string_view name) {
  std::string letters = simplified_name(name);
  std::erase_if(letters, is_digit);
  return letters;
}

}  // namespace assortsim::io
