#include "store/run_record.hpp"

#include <fmt/chrono.h>

#include <algorithm>

#include "options/option_table.hpp"
#include "store/format_version.hpp"
#include "store/provenance.hpp"
#include "store/work_json.hpp"
#include "system/atomic_file.hpp"
#include "text/json.hpp"

namespace assortsim {
namespace {

using io::Json;
namespace fs = std::filesystem;

std::string replaced(std::string text, char from, char to) {
  std::ranges::replace(text, from, to);
  return text;
}

/// JSON has no infinity, so that is the text "inf".
Json number_json(std::string_view text) { return text == "inf" ? Json(text) : Json::parse(text); }

Json parameter_json(const OptionFacts& option, const std::string& text) {
  if (text.empty()) return nullptr;
  if (option.role == OptionFacts::Role::file) return fs::absolute(text).lexically_normal().string();
  if (option.type == OptionFacts::Type::text) return text;
  if (option.type != OptionFacts::Type::numbers && text.find(',') == std::string::npos)
    return number_json(text);
  Json list = Json::array();
  for (const std::string_view item : io::split(text, ',')) list.push_back(number_json(item));
  return list;
}

std::string parameter_text(const Json& value) {
  if (!value.is_array()) return value.is_string() ? value.get<std::string>() : value.dump();
  std::string text;
  for (const Json& item : value)
    text += (text.empty() ? "" : ",") + (item.is_string() ? item.get<std::string>() : item.dump());
  return text;
}

/// `gpu` and `cpu` share a stream.
std::string stream_name(Engine engine) { return engine == Engine::gpu ? "cpu" : engine_name(engine); }

/// Everything that decides the rows, as text by name.
std::map<std::string, std::string> identity(const RunRecord& record) {
  std::map<std::string, std::string> facts{{"--engine", stream_name(record.engine)},
                                           {"the stream version", std::to_string(record.stream_version)}};
  for (const auto& option : run_options()) {
    const std::string& name = option.info.name;
    if (!option.is_recorded(record.options)) continue;
    if (option.role == OptionFacts::Role::parameter && name != "realizations")
      facts["--" + name] = option.get(record.options);
    if (option.role == OptionFacts::Role::file) {
      facts["the content of the --" + name + " file"] =
          record.inputs.digests.contains(name) ? record.inputs.digests.at(name) : "";
    }
  }
  return facts;
}

/// It gives the same tables without shards, and on any hardware.
std::string command_of(const RunRecord& record) {
  OptionTexts given;
  for (const auto& option : run_options()) {
    const std::string& name = option.info.name;
    // A table of points has other defaults for these.
    const bool is_needed = !record.options.points.empty() && (name == "realizations" || name == "measure");
    if (option.is_recorded(record.options) && (option.is_given(record.options) || is_needed))
      given.emplace_back(name, option.get(record.options));
  }
  if (stream_name(record.engine) != "cpu") given.emplace_back("engine", engine_name(record.engine));
  return run_options().command_line(given);
}

std::string record_text(const RunRecord& record) {
  Json parameters = Json::object();
  for (const auto& option : run_options()) {
    if (option.is_recorded(record.options))
      parameters[replaced(option.info.name, '-', '_')] = parameter_json(option, option.get(record.options));
  }
  Json inputs{{"digests", record.inputs.digests}};
  if (!record.inputs.degree_table.empty()) inputs["degree_table"] = record.inputs.degree_table;
  if (record.inputs.founder_sides) inputs["founder_sides"] = *record.inputs.founder_sides;
  if (const auto& demes = record.inputs.demes)
    inputs["demes"] = {{"names", demes->names}, {"sizes", demes->sizes}};
  if (const auto& outline = record.inputs.outline)
    inputs.update({{"nodes_a", outline->nodes_a}, {"nodes_b", outline->nodes_b}, {"links", outline->links}});
  const Processor processor = describe_processor();
  Json devices = Json::array();
  for (const Device& device : record.devices) devices.push_back(device_json(device));

  Json json{{"stream_version", record.stream_version},
            {"complete", record.complete},
            {"seed", record.options.seed.value_or(0)},
            {"shards", record.options.shards},
            {"parameters", parameters},
            {"inputs", inputs},
            {"fingerprint", fmt::format("{:016x}", record.fingerprint)},
            {"tables", record.tables},
            {"engine", engine_name(record.engine)},
            {"hardware",
             {{"processor", processor.name},
              {"vector_target", processor.vector_target},
              {"workers", record.workers},
              {"devices", devices}}},
            {"timing",
             {{"started", record.started},
              {"simulation_seconds", record.simulation_seconds},
              {"checkpoint_seconds", record.checkpoint_seconds},
              {"table_seconds", record.table_seconds}}},
            {"work", work_json(record.work)}};
  if (!record.kept_generations.empty()) json["histogram_generations"] = record.kept_generations;
  return io::json_text(with_provenance(command_of(record), json));
}

RunRecord parse_record(const Json& json) {
  RunRecord record;
  for (const auto& item : json.at("parameters").items()) {
    if (!item.value().is_null())
      set_option(record.options, replaced(item.key(), '_', '-'), parameter_text(item.value()));
  }
  // A record has every value, whether or not it was asked for.
  std::erase_if(record.options.named,
                [&](const std::string& name) { return !run_options()[name].is_given(record.options); });
  set_option(record.options, "seed", parameter_text(json.at("seed")));
  set_option(record.options, "shards", parameter_text(json.at("shards")));
  RunOptions named;
  set_option(named, "engine", json.at("engine").get<std::string>());
  record.engine = named.resources.engine;
  record.stream_version = json.at("stream_version");
  record.fingerprint = std::stoull(json.at("fingerprint").get<std::string>(), nullptr, 16);
  record.complete = json.at("complete");
  record.tables = json.at("tables").get<Digests>();
  record.kept_generations = json.value("histogram_generations", record.kept_generations);
  if (json.contains("work")) record.work = parse_work(json.at("work"));
  const Json& inputs = json.at("inputs");
  record.inputs.digests = inputs.at("digests").get<Digests>();
  if (inputs.contains("degree_table")) inputs.at("degree_table").get_to(record.inputs.degree_table);
  if (inputs.contains("founder_sides"))
    inputs.at("founder_sides").get_to(record.inputs.founder_sides.emplace());
  if (inputs.contains("demes")) {
    const auto names = inputs.at("demes").at("names").get<std::vector<std::string>>();
    const auto sizes = inputs.at("demes").at("sizes").get<NamedDemes::Sizes>();
    if (sizes[0].size() != names.size() || sizes[1].size() != names.size())
      throw std::runtime_error("demes without sizes");
    record.inputs.demes = std::make_shared<NamedDemes>(names, sizes);
  }
  if (inputs.contains("links"))
    record.inputs.outline =
        NetworkOutline{inputs.at("nodes_a"), inputs.at("nodes_b"), inputs.at("links"), nullptr};
  return record;
}

}  // namespace

RunRecord make_record(const Plan& plan, Engine engine) {
  RunRecord record;
  record.options = plan.options;
  record.inputs = plan.inputs;
  if (const Experiment& first = plan.experiments[0]; first.histogram_generations.size() < first.generations) {
    for (const u32 row : first.histogram_generations)
      record.kept_generations.push_back(first.first_generation + row);
  }
  record.stream_version = kStreamVersion;
  record.engine = engine;
  record.started = fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)));
  record.fingerprint = io::Checksum::of(fmt::format("{}{}", identity(record), plan.options.shards));
  return record;
}

RunRecord read_record(const fs::path& path) {
  const std::string text = io::read_json_text(path);
  const auto or_refuse = [&](auto read) {
    try {
      return read();
    } catch (const std::exception& failure) {
      io::refuse(
          "{} is damaged or is not a record of assortsim ({}). Restore it, or start again with --overwrite "
          "or another --out",
          path.string(), failure.what());
    }
  };
  const Json json = or_refuse([&] { return Json::parse(text); });
  refuse_newer_format(path, or_refuse([&] { return json.at("format_version").get<int>(); }));
  return or_refuse([&] { return parse_record(json); });
}

void write_record(const fs::path& path, const RunRecord& record) {
  io::write_atomically(path, record_text(record));
}

bool write_first_record(const fs::path& path, const RunRecord& record) {
  io::AtomicFile file(path);
  file.write(record_text(record));
  return file.commit_if_absent();
}

std::vector<std::string> differences(const RunRecord& there, const RunRecord& here) {
  const auto shown = [](const std::string& value) { return value.empty() ? "not set" : io::excerpt(value); };
  auto ours = identity(here);
  auto theirs = identity(there);
  for (const auto& fact : ours) theirs.try_emplace(fact.first);
  std::vector<std::string> found;
  for (const auto& [name, value] : theirs) {
    if (value != ours[name]) found.push_back(there_and_here(name, shown(value), shown(ours[name])));
  }
  return found;
}

RunOptions options_from_record(const fs::path& run_json) {
  const fs::path path = fs::is_directory(run_json) ? run_json / "run.json" : run_json;
  const RunRecord record = read_record(path);
  if (record.stream_version != kStreamVersion) {
    io::refuse(
        "{} has stream version {}, and this release has {}, so it would give other numbers. Use the release "
        "that it names",
        path.string(), record.stream_version, kStreamVersion);
  }
  RunOptions options = record.options;
  options.shards = 1;
  options.recorded_in = path;
  // Python keeps the tables that it was given in the results folder, which may have moved since.
  for (const auto& option : run_options()) {
    const fs::path recorded = option.role == OptionFacts::Role::file ? option.get(options) : "";
    const fs::path kept = path.parent_path() / "inputs" / recorded.filename();
    if (recorded.parent_path().filename() == "inputs" && fs::exists(kept)) option.set(options, kept.string());
  }
  if (const fs::path copy = path.parent_path() / "rule_table.csv";
      !options.rule_table.empty() && fs::exists(copy)) {
    options.rule_table = copy;
  }
  if (stream_name(record.engine) != "cpu") options.resources.engine = record.engine;
  return options;
}

}  // namespace assortsim
