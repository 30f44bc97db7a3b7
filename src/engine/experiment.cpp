#include "engine/experiment.hpp"

#include <algorithm>
#include <atomic>

namespace assortsim {

u64 Identity::next() {
  static std::atomic<u64> last = 0;
  return ++last;
}

NetworkSpec NetworkSpec::of_fixed(u32 nodes_a, u32 nodes_b, FixedNetwork network) {
  const auto links = static_cast<u32>(network.links.size());
  return {
      Kind::fixed, nodes_a, nodes_b, links, {}, false, std::make_shared<FixedNetwork>(std::move(network))};
}

double NetworkSpec::size() const {
  if (kind != Kind::given_degrees || complement) return static_cast<double>(links) + nodes();
  double stubs = 0;
  for (size_t degree = 0; degree < degree_probabilities.size(); ++degree)
    stubs += static_cast<double>(degree) * degree_probabilities[degree] * nodes_a;
  return stubs + nodes();
}

void Experiment::set_seed(u64 new_seed) {
  seed = new_seed;
  if (!burn_in) return;
  const auto seeded = std::make_shared<Experiment>(*burn_in);
  seeded->seed = new_seed;
  burn_in = seeded;
}

void Experiment::make_room_for(const Experiment& one) {
  network.nodes_a = std::max(network.nodes_a, one.network.nodes_a);
  network.nodes_b = std::max(network.nodes_b, one.network.nodes_b);
  network.links = std::max(network.links, one.network.links);
  network.degree_probabilities.resize(
      std::max(network.degree_probabilities.size(), one.network.degree_probabilities.size()));
  network.kinds_at_points |= one.network.kinds().bits;
  network.demes.count = std::max(network.demes.count, one.network.demes.count);
  if (one.variants[0].has_two_betas()) variants[0].beta_b = one.variants[0].beta_b;
  if (one.degree_correlation != 0) degree_correlation = one.degree_correlation;
  flaws.roaming = std::max(flaws.roaming, one.flaws.roaming);
  flaws.non_breeders = std::max(flaws.non_breeders, one.flaws.non_breeders);
  if (one.flaws.roaming > 0 && one.network.is_dense()) network.has_dense_roaming = true;
  if (one.network.has_encounter_rates()) network.has_rates_at_a_point = true;
}

const std::vector<double>& Experiment::given_attractiveness() const {
  if (founder_table) return *founder_table;
  return given_founders.empty() && network.fixed ? network.fixed->attractiveness : given_founders;
}

bool Experiment::carries(Carried value) const {
  switch (value) {
    case Carried::attractiveness: return true;
    case Carried::trait:
    case Carried::breeding_value: return breeding == Breeding::infinitesimal;
    case Carried::log_choosiness: return has_choosiness;
    case Carried::kinds: break;
  }
  return false;
}

PopulationLayout Experiment::population_layout() const {
  PopulationLayout layout{{}, 0, network.nodes()};
  for (u32 value = 0; value < std::size(layout.places); ++value)
    layout.places[value] = carries(static_cast<Carried>(value)) ? layout.arrays++ : kNone;
  return layout;
}

const Experiment& PointCursor::at(u32 realization) {
  if (!experiment_.points) return experiment_;
  if (!one_) one_.emplace(experiment_).points = nullptr;
  experiment_.points->set_point(realization, *one_);
  return *one_;
}

tally::Layout Experiment::tally_layout() const {
  tally::Layout layout;
  const auto place = [&](bool kept, u32 words) {
    if (!kept) return kNone;
    layout.words += words;
    return layout.words - words;
  };
  layout.degree_classes = tally::degree_class(std::max(network.nodes_a, network.nodes_b)) + 1;
  layout.joint = place(measures.joint, tally::kJointBins * tally::kWordsPerMomentBin);
  layout.attractiveness =
      place(measures.attractiveness, tally::kAttractivenessBins * tally::kWordsPerMomentBin);
  layout.timeline = place(measures.timeline, tally::kTimelinePoints * tally::kWordsPerMomentBin);
  layout.degree = place(measures.degree, layout.degree_classes * tally::kWordsPerDegreeClass);
  layout.deme_count = network.demes.count;
  layout.deme_statistics = carries(Carried::trait) ? 4 : 2;
  layout.demes = place(measures.deme_table,
                       layout.deme_count * (layout.deme_statistics * tally::kWordsPerMomentBin + 1));
  return layout;
}

u32 Experiment::histogram_slot(u32 generation) const {
  const auto found = std::lower_bound(histogram_generations.begin(), histogram_generations.end(), generation);
  if (found == histogram_generations.end() || *found != generation) return kNone;
  return static_cast<u32>(found - histogram_generations.begin());
}

size_t Experiment::tally_words() const {
  return variants.size() * histogram_generations.size() * tally_layout().words;
}

size_t Experiment::bytes_per_row(Section section) const {
  const std::array<size_t, kSections> bytes{
      sizeof(Record), saved_pairs_per_row() * sizeof(SavedPair), saved_links_per_row() * sizeof(SavedLink),
      saved_nodes_per_row() * sizeof(double), extras_per_row() * sizeof(double)};
  return bytes.at(static_cast<size_t>(section));
}

size_t Experiment::result_bytes_per_realization() const {
  size_t bytes = 0;
  for_each_section([&](Section section, auto /*items*/) { bytes += bytes_per_row(section); });
  return rows_per_realization() * bytes;
}

double Experiment::cost() const {
  const double size = (points ? points->mean_size() : network.size()) + 200;
  return (burn_in ? burn_in->cost() : 0) +
         size * generations * (static_cast<double>(variants.size()) + (measures.efficiency ? 1.25 : 0.25));
}

BatchResult::BatchResult(const Batch& work) : batch(work), tallies(work.experiment->tally_words()) {
  for_each_section([&]<class T>(Section section, std::vector<T> BatchResult::*items) {
    (this->*items).resize(work.rows() * work.experiment->bytes_per_row(section) / sizeof(T));
  });
}

void BatchResult::add(const BatchResult& part, size_t first_variant) {
  const size_t variants = part.batch.experiment->variants.size();
  for_each_section([&](Section /*section*/, auto items) {
    const size_t per_row = (part.*items).size() / part.batch.rows();
    const size_t per_variant = (part.*items).size() / variants;
    for (size_t variant = 0; variant < variants && per_row > 0; ++variant) {
      const size_t row = batch.row(first_variant + variant, batch.member_of(part.batch.first), 0);
      std::copy_n(&(part.*items)[variant * per_variant], per_variant, &(this->*items)[row * per_row]);
    }
  });
  const size_t first_word = part.tallies.size() / variants * first_variant;
  for (size_t word = 0; word < part.tallies.size(); ++word) tallies[first_word + word] += part.tallies[word];
}

double* BatchResult::extras_of(size_t row) {
  return extras.empty() ? nullptr : &extras[row * batch.experiment->extras_per_row()];
}

u64* BatchResult::tallies_of(size_t variant, u32 generation) {
  const Experiment& experiment = *batch.experiment;
  const u32 slot = experiment.histogram_slot(generation);
  if (slot == kNone || tallies.empty()) return nullptr;
  return &tallies[(variant * experiment.histogram_generations.size() + slot) *
                  experiment.tally_layout().words];
}

size_t BatchResult::bytes() const {
  return batch.count * batch.experiment->result_bytes_per_realization() + tallies.size() * sizeof(u64);
}

}  // namespace assortsim
