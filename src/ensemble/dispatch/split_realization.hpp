// One realization, shared between threads by its values of beta and G.
//
// Each piece draws the networks again. That is a loss, but a smaller one than leaving threads idle.
#pragma once

#include "engine/experiment.hpp"

namespace assortsim {

class SplitRealization {
 public:
  /// `whole` has one member. The pieces get nearly equal numbers of variants.
  SplitRealization(const Batch& whole, size_t pieces) : result_(whole), missing_(pieces) {
    for (size_t piece = 0; piece < pieces; ++piece) {
      const auto with_its_variants = [&](Experiment part) {
        part.variants = {part.variants.data() + first_variant(piece, pieces),
                         part.variants.data() + first_variant(piece + 1, pieces)};
        return part;
      };
      Experiment& own = experiments_.emplace_back(with_its_variants(*whole.experiment));
      if (own.burn_in) own.burn_in = std::make_shared<Experiment>(with_its_variants(*own.burn_in));
      // The first piece's maximum matching serves all. In later generations that piece might have died out.
      if (piece > 0 && !own.has_lineages()) own.measures.efficiency = false;
    }
  }

  const Batch& whole() const { return result_.batch; }
  Batch piece(size_t number) const { return {&experiments_[number], whole().first, whole().stride, 1}; }

  /// Gives the result of the whole once the last piece is in.
  std::optional<BatchResult> add(const BatchResult& piece) {
    result_.add(piece, first_variant(static_cast<size_t>(piece.batch.experiment - experiments_.data()),
                                     experiments_.size()));
    if (--missing_ > 0) return std::nullopt;
    if (!whole().experiment->has_lineages()) {
      for (Record& record : result_.records) record.max_pairs = result_.records[0].max_pairs;
    }
    return std::move(result_);
  }

 private:
  size_t first_variant(size_t piece, size_t pieces) const {
    return whole().experiment->variants.size() * piece / pieces;
  }

  std::vector<Experiment> experiments_;
  BatchResult result_;
  size_t missing_;
};

}  // namespace assortsim
