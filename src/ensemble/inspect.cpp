#include "assortsim/inspect.hpp"

#include <algorithm>
#include <numeric>

#include "cpu/cpu_worker.hpp"
#include "readers/networks/user_network.hpp"
#include "text/json.hpp"

namespace assortsim {

Inspection inspect(const InputOptions& input) {
  Inspection found;
  io::UserNetwork user = io::load_user_network(input, found.notes);
  const auto first_labels = [](const io::Labels& labels) {
    std::vector<std::string> first;
    for (u32 number = 0; number < std::min(labels.size(), 5U); ++number) first.emplace_back(labels[number]);
    return first;
  };
  found.format = user.format;
  found.side_a = user.side_names[0];
  found.side_b = user.side_names[1];
  found.first_labels_a = first_labels(user.labels[0]);
  found.first_labels_b = first_labels(user.labels[1]);
  found.nodes_a = user.labels[0].size();
  found.nodes_b = user.labels[1].size();
  found.links = user.network.links.size();
  found.repeated_links = user.repeated_links;
  found.rows_missing_an_end = user.rows_missing_an_end;
  found.same_side_links = user.same_side_links;
  std::vector<double> values = user.network.attractiveness;
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (!values.empty()) {
    found.mean_attractiveness =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  }

  found.possible_rates = user.possible_rates;
  if (user.repeated_links > 0) found.possible_rates.emplace_back("repeats");
  if (const std::vector<double>& rates = user.network.encounter_rates; !rates.empty()) {
    found.least_encounter_rate = std::ranges::min(rates);
    found.most_encounter_rate = std::ranges::max(rates);
  } else if (!found.possible_rates.empty() && input.encounter_rates.empty()) {
    std::vector<std::string> words(found.possible_rates.size());
    std::ranges::transform(found.possible_rates, words.begin(), io::shell_word);
    found.notes.push_back(fmt::format(
        "every link counts the same. If the file says how often each pair meets, give --encounter-rates {}",
        fmt::join(words, " or ")));
  }

  std::vector<u32> degrees(found.nodes_a + found.nodes_b);
  for (const SavedLink link : user.network.links) {
    ++degrees[link.node_a];
    ++degrees[found.nodes_a + link.node_b];
  }
  found.nodes_without_links = static_cast<u64>(std::ranges::count(degrees, 0U));
  found.max_degree = std::ranges::max(degrees);

  // The engine finds the maximum matching. A time limit of zero spares it the pairing.
  Experiment experiment;
  experiment.network =
      NetworkSpec::of_fixed(user.labels[0].size(), user.labels[1].size(), std::move(user.network));
  experiment.variants = {{0, 0}};
  experiment.log10_time_limit = -kInfinity;
  experiment.measures.efficiency = true;
  found.max_pairs = cpu::make_worker()->run({&experiment, 0, 1, 1}, StopFlag()).records[0].max_pairs;
  return found;
}

std::string to_json(const Inspection& found) {
  return io::json_text({{"format", found.format},
                        {"side_a", found.side_a},
                        {"side_b", found.side_b},
                        {"nodes_a", found.nodes_a},
                        {"nodes_b", found.nodes_b},
                        {"links", found.links},
                        {"repeated_links", found.repeated_links},
                        {"rows_missing_an_end", found.rows_missing_an_end},
                        {"same_side_links", found.same_side_links},
                        {"nodes_without_links", found.nodes_without_links},
                        {"max_degree", found.max_degree},
                        {"max_pairs", found.max_pairs},
                        {"mean_attractiveness", io::or_null(found.mean_attractiveness)},
                        {"least_encounter_rate", found.least_encounter_rate},
                        {"most_encounter_rate", found.most_encounter_rate},
                        {"possible_rates", found.possible_rates},
                        {"first_labels_a", found.first_labels_a},
                        {"first_labels_b", found.first_labels_b},
                        {"notes", found.notes}});
}

}  // namespace assortsim
