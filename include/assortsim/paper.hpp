#pragma once

#include "assortsim/observer.hpp"
#include "assortsim/options.hpp"

namespace assortsim {

struct PaperOptions {
  std::vector<std::string> figures;  ///< from `paper_figures()`; empty: all
  bool quick = false;                ///< small networks and few realizations, for a look only
  std::optional<std::uint64_t> seed;
  Resources resources;
  std::filesystem::path out = "paper";
  bool overwrite = false;
};

/// A statement of the paper, as a range that a measured effect has to lie in.
struct Claim {
  /// `holds` and `fails` need three standard errors between the effect and the edge of the range.
  enum class Verdict { holds, fails, inconclusive };

  std::string figure;
  std::string statement;
  std::string measure;
  double effect = 0;
  double standard_error = 0;
  double above = 0;
  double below = 0;

  ASSORTSIM_API Verdict verdict() const;
};

ASSORTSIM_API std::string_view to_string(Claim::Verdict verdict);

/// fig1 to fig7, figS1 to figS5, and weights, the distribution of (ab)^beta.
ASSORTSIM_API std::vector<std::string> paper_figures();

/// Runs the experiments behind the figures into subfolders of `options.out`, resuming as `run` does,
/// and tests the claims that they bear on.
ASSORTSIM_API std::vector<Claim> paper(const PaperOptions& options, Observer& observer);

}  // namespace assortsim
