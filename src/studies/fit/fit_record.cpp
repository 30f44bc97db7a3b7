#include "studies/fit/fit_record.hpp"

#include <algorithm>

#include "inference/common/statistics.hpp"
#include "store/format_version.hpp"
#include "store/provenance.hpp"
#include "store/run_record.hpp"
#include "store/work_json.hpp"
#include "studies/fit/fit_options.hpp"
#include "system/atomic_file.hpp"
#include "text/json.hpp"

namespace assortsim::fitting {

std::string digest_of(const io::FieldData& data) {
  io::Checksum checksum;
  const auto add = [&](const auto& items) {
    checksum.add(fmt::format("{};", items.size()));
    checksum.add({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0])});
  };
  for (const io::FieldGroup& group : data.groups) {
    checksum.add(fmt::format("{} {};", data.is_census, group.couples));
    for (const std::vector<double>& traits : group.traits) add(traits);
    if (!group.network) continue;
    checksum.add(fmt::format("{} {};", group.network->nodes_a, group.network->nodes_b));
    add(group.network->fixed->links);
    if (group.network->has_encounter_rates()) add(group.network->fixed->encounter_rates);
  }
  return io::Checksum::text(checksum.value());
}

std::string digest_of_dates(const io::FieldData& data) {
  io::Checksum dates;
  for (const io::FieldGroup& group : data.groups) dates.add(fmt::format("{};", group.order));
  return io::Checksum::text(dates.value());
}

u64 FitRecord::fingerprint() const {
  return io::Checksum::of(fmt::format("{}{}{}", identity, seed, pools_groups ? " pooled" : ""));
}
u64 FitRecord::field_fingerprint() const {
  return io::Checksum::of(fmt::format("{}{}", field_identity, fingerprint()));
}

FitIdentity identity_of(const io::FieldData& data, const Prior& prior, Engine engine) {
  const auto text = [](PriorRange range) { return fmt::format("{}:{}", range.least, range.most); };
  FitIdentity identity{{"the digest of the data", digest_of(data)},
                       {"--prior-beta", text(prior.beta)},
                       {"--prior-degree", text(prior.degree)},
                       {"--separate-selectivity", fmt::format("{}", prior.separate_selectivity)},
                       {"--engine", engine_name(engine == Engine::gpu ? Engine::cpu : engine)},
                       {"the stream version", std::to_string(kStreamVersion)}};
  // Only where they are not the default, so that other fits keep their fingerprints.
  for (Mating mating = 1; mating < prior.matings() && prior.rules != FitOptions().rules; ++mating)
    identity["--rules"] += fmt::format("{}{}", mating > 1 ? "," : "", prior.name_of(mating));
  if (const auto& table = prior.rule_table)
    identity["the digest of --rule-table"] = io::digest_of(*table) + (table->are_steps() ? " in steps" : "");
  return identity;
}

FitIdentity field_identity_of(const io::FieldData& data, const Prior& prior) {
  FitIdentity identity;
  for (const auto& [flaw, own] : prior.flaws) {
    identity[fmt::format("--{}", facts_of(flaw).option)] =
        fmt::format("{}:{}{}", own.range.least, own.range.most, own.is_absent_in_half ? " or absent" : "");
  }
  identity["the digest of the dates"] = prior.has_dates() ? digest_of_dates(data) : "none";
  return identity;
}

std::vector<std::string> differences(FitIdentity there, FitIdentity here) {
  std::vector<std::string> found;
  const bool was_too_small = here.erase(kEnlargedPopulations.first) > there.erase(kEnlargedPopulations.first);
  for (const auto& fact : there) here.try_emplace(fact.first, "the default");
  for (const auto& [name, value] : here) {
    there.try_emplace(name, "the default");
    if (there[name] != value) found.push_back(there_and_here(name, there[name], value));
  }
  if (found.empty() && was_too_small)
    found.emplace_back(
        "an earlier version formed too few couples under its --rule-table, so its results are wrong");
  return found;
}

io::Json parameters_json(const OptionTexts& given) {
  io::Json parameters = io::Json::object();
  for (auto [name, text] : given) {
    std::ranges::replace(name, '-', '_');
    parameters[name] = text;
  }
  return parameters;
}

FitRecord read_fit_record(const std::filesystem::path& path) {
  try {
    const io::Json json = io::Json::parse(io::read_json_text(path));
    refuse_newer_format(path, json.at("format_version").get<int>());
    FitRecord record{json.at("identity").get<FitIdentity>(), json.at("seed"), json.at("simulations"),
                     json.value("field_identity", FitIdentity())};
    record.is_complete = json.value("complete", false);
    record.has_field_verdict = record.is_complete && json.value("field", false);
    record.pools_groups = json.value("pools_groups", false);
    return record;
  } catch (const io::Json::exception& failure) {
    refuse_damaged_record(path, failure);
  }
}

void write_fit_record(const std::filesystem::path& path, const FitRecord& record, const FitOptions& options,
                      const io::FieldData& data, const Prior& prior) {
  io::Json priors = io::Json::object();
  io::Json flaws = io::Json::object();
  for (const Unknown unknown : prior.columns()) {
    const auto [least, most] = prior.range_of(unknown);
    if (!is_flaw(unknown)) {
      priors[name_of(unknown)] = {least, most};
      continue;
    }
    flaws[name_of(unknown)] = {{"least", least},
                               {"most", most},
                               {"absent", facts_of(unknown).absent()},
                               {"absent_in_half", prior.flaws.at(unknown).is_absent_in_half}};
  }
  FitOptions seeded = options;
  seeded.seed = record.seed;
  const OptionTexts given = fit_options().that_matter(seeded);
  const io::Json json{{"complete", record.is_complete},
                      {"seed", record.seed},
                      {"simulations", record.simulations},
                      {"verdict", record.verdict.lines()},
                      {"verdict_parts",
                       {{"lead", record.verdict.lead},
                        {"warnings", record.verdict.warnings},
                        {"notes", record.verdict.notes}}},
                      {"methods", record.methods},
                      {"parameters", parameters_json(given)},
                      {"field", prior.is_field()},
                      {"no_rule_fits", record.no_rule_fits},
                      {"no_ideal_rule_fits", record.no_ideal_rule_fits},
                      {"data",
                       {{"couples", data.couples()},
                        {"groups", data.groups.size()},
                        {"census", data.is_census},
                        {"known_network", data.has_network()},
                        {"correlation", couple_correlation(data)},
                        {"trait", data.trait_name},
                        {"sides", data.side_names},
                        {"notes", record.notes},
                        {"warnings", data.cautions}}},
                      {"priors", priors},
                      {"flaws", flaws},
                      {"identity", record.identity},
                      {"field_identity", record.field_identity},
                      {"pools_groups", record.pools_groups},
                      {"work", work_json(record.work)}};
  io::write_atomically(path, io::json_text(with_provenance(fit_options().command_line(given), json)));
}

}  // namespace assortsim::fitting
