# What all figures share.

# Okabe and Ito's palette, which colour-blind readers can tell apart.
palette_colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")

# In plain letters, since not every graphics device has Greek ones.
label_of <- function(names) {
  known <- c(
    beta = "selectivity, beta", beta_b = "selectivity of side B", mean_degree = "partners met, k",
    nodes_per_side = "nodes per side, N", offspring_spread = "offspring spread, G",
    heritability = "heritability, h2", cost = "cost, s", mean_trait = "mean trait, z",
    migration = "migration, m", within_deme_correlation = "couple correlation within demes",
    correlation = "couple correlation", pairs = "mated pairs", study_product_11 = "likeness of ranks",
    study_distance = "mean distance of ranks", study_both_high = "both in the top quarter",
    study_both_low = "both in the bottom quarter", study_close = "ranks within 0.1",
    study_far = "ranks over 0.5 apart", non_breeders = "non-breeders"
  )
  unname(ifelse(names %in% names(known), known[names], chartr("_", " ", names)))
}

# As a factor, in the order in which they come.
in_order <- function(values) factor(values, levels = unique(values))

# The names of networks and rules stay as they are.
short_numbers <- function(numbers) if (is.character(numbers)) numbers else sprintf("%g", signif(numbers, 3))

rule_titles <- function(rules) in_order(ifelse(rules == "random", "no choice", paste(rules, "rule")))

# For both colour and fill. No choice comes first.
rule_scale <- function(rules) {
  colours <- c("#777777", palette_colours)[seq_along(rules)]
  names(colours) <- rule_titles(rules)
  ggplot2::scale_colour_manual(
    NULL,
    values = colours, breaks = names(colours), aesthetics = c("colour", "fill")
  )
}

# 1, 2, 5, 10 and so on.
round_breaks <- function(limits) {
  powers <- 10^(floor(log10(limits[1])):ceiling(log10(limits[2])))
  sort(outer(if (length(powers) > 5) 1 else c(1, 2, 5), powers))
}

log_x_axis <- function() ggplot2::scale_x_log10(breaks = round_breaks, labels = short_numbers)

plain_theme <- function() {
  ggplot2::theme_minimal() +
    ggplot2::theme(panel.grid.minor = ggplot2::element_blank(), legend.position = "bottom")
}

one_of <- function(value, choices, argument) {
  if (!is_path(value) || !value %in% choices) {
    stop_input("`", argument, "` is one of: ", toString(choices))
  }
  value
}
