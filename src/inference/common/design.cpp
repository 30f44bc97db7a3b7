#include "inference/common/design.hpp"

#include <algorithm>

#include "inference/common/statistics.hpp"

namespace assortsim::fitting {
namespace {

Observation observation_of(const io::FieldGroup& group, const Prior& prior) {
  const auto sorted_scores = [&](const std::vector<double>& values) {
    std::vector<double> scores = rank_scores(values);
    std::ranges::sort(scores);
    // With flaws, a simulation records other numbers than the data have, so it ranks them itself if it can.
    if (prior.is_field() && std::ranges::adjacent_find(scores) == scores.end()) scores.clear();
    return scores;
  };
  const std::vector<double> dates = prior.has_dates() ? group.known_dates() : std::vector<double>();
  return {prior.is_census ? 0 : group.couples,
          {sorted_scores(group.traits[0]), sorted_scores(group.traits[1])},
          static_cast<double>(dates.size()) / std::max(group.couples, 1U),
          sorted_scores(dates)};
}

}  // namespace

Design::Design(const io::FieldData& data, Prior prior, std::vector<Draw> chosen)
    : prior_(std::move(prior)),
      chosen_(std::move(chosen)),
      table_yield_(CoupleYield::of_table(prior_)),
      couples_(data.couples()) {
  constexpr int kSteps = 8;
  for (const io::FieldGroup& field : data.groups) {
    groups_.push_back({std::make_shared<Observation>(observation_of(field, prior_)), {field, prior_}});
    for (int step = 0; step < kSteps; ++step) {
      const double degree = prior_.value_at(Unknown::mean_degree, (step + 0.5) / kSteps);
      for (Mating mating = 0; mating < prior_.matings(); ++mating)
        mean_size_ +=
            groups_.back().population.network_at(degree, flaws_at(2.0 / 3), yield_under(mating)).size();
    }
  }
  mean_size_ /= static_cast<double>(groups_.size() * kSteps * prior_.matings());
}

Flaws Design::flaws_at(double gravity) const {
  Draw draw{};
  for (const FlawFacts& flaw : kFlaws) draw.quantiles[place(flaw.unknown)] = flaw.quantile_at(gravity);
  return prior_.flaws_in(draw);
}

std::vector<double> Design::extreme_degrees() const {
  std::vector<double> degrees{prior_.degree.least, prior_.degree.most};
  if (!table_yield_) return degrees;
  for (const double step : table_yield_->degrees()) degrees.push_back(std::nextafter(step, 0.0));
  return degrees;
}

void Design::check_couples(const Draw& draw, double recorded) const {
  if (prior_.is_census || prior_.network_known || prior_.rule_of(draw.mating) != Rule::table) return;
  if (recorded >= couples_) return;
  throw Error(
      fmt::format("a simulation under --rule-table formed only {} of the {} couples, so the answer would be "
                  "wrong. The zeros of "
                  "the table let too few pair: put small weights in their place, or raise the lower end of "
                  "--prior-degree",
                  recorded, couples_));
}

Experiment Design::experiment(const std::shared_ptr<const Design>& design) {
  const Prior& prior = design->prior_;
  Experiment room;
  room.variants = {{1, 1, prior.separate_selectivity ? 0.0 : -1.0}};
  (prior.is_field() ? room.measures.study : room.measures.ranks) = true;
  room.network = design->groups_[0].population.network_at(prior.degree.most, design->flaws_at(0));
  room.rule_table = prior.rule_table;
  room.observation = design->groups_[0].observation;
  // Populations are largest at a corner of the prior, and so are links, but for rounding.
  Experiment one = room;
  one.flaws = design->flaws_at(1);
  const auto make_room_at = [&](const Group& group, double degree, const Flaws& flaws,
                                const CoupleYield* yield) {
    one.network = group.population.network_at(degree, flaws, yield);
    room.make_room_for(one);  // which sees whether it is dense
    if (prior.network_known) return;
    one.network.links += static_cast<u32>(degree) + 2;
    ++one.network.nodes_a;
    ++one.network.nodes_b;
    room.make_room_for(one);
  };
  // Non-breeders make a network smaller, and the other flaws larger.
  std::array corners{design->flaws_at(0), one.flaws, design->flaws_at(0), one.flaws};
  std::swap(corners[2].non_breeders, corners[3].non_breeders);
  for (const Group& group : design->groups_) {
    for (const double degree : design->extreme_degrees()) {
      for (const Flaws& flaws : corners) {
        make_room_at(group, degree, flaws, nullptr);
        if (design->table_yield_) make_room_at(group, degree, flaws, design->table_yield_.get());
      }
    }
  }
  room.points = design;
  return room;
}

void Design::set_point(u32 realization, Experiment& one) const {
  const Draw drawn = draw(one.seed, realization / groups());
  const Group& group = groups_[realization % groups()];
  const double beta = prior_.value_in(drawn, Unknown::beta);
  const double beta_b = prior_.value_in(drawn, Unknown::beta_b);
  one.variants[0] = {beta, 1, beta_b == beta ? -1 : beta_b};
  one.rule = prior_.rule_of(drawn.mating);
  one.flaws = prior_.flaws_in(drawn);
  one.network = group.population.network_at(prior_.value_in(drawn, Unknown::mean_degree), one.flaws,
                                            yield_under(drawn.mating));
  one.observation = group.observation;
  group.population.draw_founders(realization, one);
}

}  // namespace assortsim::fitting
