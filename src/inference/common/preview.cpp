#include "inference/common/preview.hpp"

#include <algorithm>
#include <cmath>

#include "readers/couples/field_data.hpp"
#include "text/json.hpp"

namespace assortsim {

std::string to_json(const CoupleInspection& found) {
  io::Json sides = io::Json::array();
  for (const CoupleInspection::Side& side : found.sides)
    sides.push_back(
        {{"name", side.name}, {"unmated", side.unmated}, {"least", side.least}, {"most", side.most}});
  io::Json left_out = io::Json::object();
  for (const LeftOut& some : found.left_out) left_out[some.what] = some.count;
  return io::json_text({{"couples", found.couples},
                        {"unmated", found.sides[0].unmated + found.sides[1].unmated},
                        {"groups", found.groups},
                        {"sides", sides},
                        {"correlation", found.correlation},
                        {"pooled_correlation", found.pooled_correlation},
                        {"couples_with_order", found.couples_with_order},
                        {"links", io::or_null(found.links)},
                        {"left_out", left_out},
                        {"notes", found.notes},
                        {"warnings", found.warnings}});
}

namespace fitting {
namespace {

std::string rough_duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} minutes", seconds / 60);
  return seconds < 2e5 ? fmt::format("{:.0f} hours", seconds / 3600)
                       : fmt::format("{:.0f} days", seconds / 86400);
}

}  // namespace

std::string in_words(const CoupleInspection& found) {
  std::string text = fmt::format("to be fitted: {} couples", found.couples);
  if (found.groups > 1) text += fmt::format(", within {} groups", found.groups);
  if (found.couples_with_order > 0)
    text += fmt::format(", {} of them with an order", found.couples_with_order);
  for (const CoupleInspection::Side& side : found.sides) {
    text += fmt::format("; {} from {:.6g} to {:.6g}", io::excerpt(side.name), side.least, side.most);
    if (side.unmated > 0) text += fmt::format(", with {} unmated", side.unmated);
  }
  text += fmt::format("; rank correlation {:.2f}", found.pooled_correlation);
  return found.groups > 1 ? text + fmt::format(" pooled, and {:.2f} within groups", found.correlation) : text;
}

/// The rates are those of the machine of docs/performance.md. Timing one simulation here could take minutes.
std::string forecast(const std::vector<SimulationSet>& sets, const WorkerPool& pool, u64 couples) {
  constexpr double kSecondsForCost = 2e-8;
  constexpr double kSecondsToCompare = 7e-5;  // for each simulation
  constexpr double kSecondsToLearn = 1e-4;
  constexpr double kLongSeconds = 600;
  const double for_engine = pool.engine == Engine::cpu || pool.engine == Engine::gpu ? 1 : 12;
  const auto threads = static_cast<double>(pool.threads.size());
  double seconds = 0;
  double for_misses = 1;  // of the caches
  for (const SimulationSet& set : sets) {
    const Experiment experiment = Design::experiment(set.design);
    for_misses = std::clamp(1 + 0.7 * std::log10(experiment.cost() / 1e5), 1.0, 4.0);
    seconds +=
        set.count *
        (kSecondsForCost * experiment.cost() * for_misses * for_engine * set.design->groups() / threads +
         (experiment.measures.study ? kSecondsToLearn / threads : kSecondsToCompare / threads));
  }
  std::string text =
      fmt::format("the whole fit takes roughly {} on {} CPU thread{}{}", rough_duration(seconds), threads,
                  threads == 1 ? "" : "s", pool.devices.empty() ? "" : " alone, without the GPU");
  if (seconds <= kLongSeconds) return text;
  const auto fewer = static_cast<u64>(static_cast<double>(couples) * kLongSeconds / 2 / seconds * for_misses);
  return text +
         fmt::format(". To shorten it, fit some of the couples, as with --sample {}, or lower --simulations",
                     std::clamp<u64>(fewer / 100 * 100, std::min<u64>(100, couples), couples));
}

}  // namespace fitting
}  // namespace assortsim
