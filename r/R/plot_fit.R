#' Plot a fit
#'
#' [assort_report()] puts them all on one page.
#'
#' @param x A result of [assort_fit()].
#' @param which `"rules"`: their probabilities, in the field fit and the ideal one. `"couples"`: your data.
#'   `"posterior"`: the parameters under each rule. `"predictive"`: your data among fresh simulations from
#'   the answer. `"sensitivity"`: the probabilities under narrower priors. The default is `"rules"`, or
#'   `"couples"` where no rule fits.
#' @param ... Not used.
#' @return A ggplot, to which you can add.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' couples <- data.frame(wife = 1:40, husband = 1:40 + 30 * sin(1:40))
#' fit <- assort_fit(couples, simulations = 3000, seed = 1, progress = FALSE)
#' plot(fit)
#' plot(fit, "posterior")
#' @export
plot.assortsim_fit <- function(x, which = NULL, ...) {
  figures <- figures_of_fit(x)
  figures[[one_of(which %||% names(figures)[1], names(figures), "which")]](x) + plain_theme()
}

figures_of_fit <- function(fit) {
  has_answer <- !leading_findings(fit)$no_rule_fits
  has_field_fit <- !is.null(fit$field_rules)
  figures <- list(
    rules = if (has_answer) plot_rules, couples = plot_couples, posterior = if (has_answer) plot_posterior,
    predictive = if (has_field_fit) plot_predictive,
    sensitivity = if (has_answer && has_field_fit) plot_sensitivity
  )
  Filter(Negate(is.null), figures)
}

# A bar for each `row`, from the top down, which the rules share out.
plot_shares <- function(data, rules) {
  data$row <- factor(data$row, rev(unique(data$row)))
  ggplot2::ggplot(data, ggplot2::aes(.data$probability, .data$row, fill = rule_titles(.data$rule))) +
    ggplot2::geom_col(position = ggplot2::position_stack(reverse = TRUE), width = 0.7) +
    rule_scale(rules) +
    ggplot2::labs(x = "probability of each rule", y = NULL)
}

plot_rules <- function(fit) {
  data <- rbind(
    if (!is.null(fit$field_rules)) cbind(fit$field_rules, row = "allowing for flaws"),
    if (!isTRUE(fit$record$no_ideal_rule_fits)) cbind(fit$rules, row = "in an ideal study")
  )
  plot_shares(data, fit$rules$rule)
}

plot_sensitivity <- function(fit) {
  data <- fit$field_sensitivity
  ends <- lapply(data[c("least", "most")], function(end) short_numbers(signif(end, 2)))
  range <- ifelse(data$least == data$most, ends$least, paste(ends$least, "to", ends$most))
  data$row <- paste0(label_of(data$parameter), ": ", range)
  columns <- c("rule", "probability", "row")
  data <- rbind(cbind(fit$field_rules, row = "as fitted")[columns], data[columns])
  plot_shares(data[!is.na(data$probability), ], fit$rules$rule) +
    ggplot2::labs(caption = if (anyNA(data$probability)) "Ranges that the data all but exclude are left out.")
}

# A factor of at most so many levels, since a legend has room for no more. The rest come last.
with_small_groups_joined <- function(groups, most) {
  groups <- in_order(groups)
  if (nlevels(groups) <= most) {
    return(groups)
  }
  kept <- levels(groups)[sort(order(-tabulate(groups))[seq_len(most - 1)])]
  rest <- paste(nlevels(groups) - length(kept), "smaller groups")
  factor(ifelse(groups %in% kept, as.character(groups), rest), c(kept, rest))
}

plot_couples <- function(fit) {
  data <- fit$ranked[!is.na(fit$ranked$trait_a) & !is.na(fit$ranked$trait_b), ]
  axes <- paste0(fit$record$data$trait, if (nzchar(fit$record$data$trait)) ", ", fit$record$data$sides)
  all_groups <- length(unique(data$group))
  data$group <- with_small_groups_joined(data$group, 2 * length(palette_colours))
  groups <- nlevels(data$group)
  colours <- rep_len(palette_colours, groups)
  if (groups < all_groups) colours[groups] <- "#bbbbbb"
  guide <- if (groups > 1) "legend" else "none"
  # Ratings take so few values that dots would hide each other.
  spread <- function(values) {
    levels <- sort(unique(values))
    if (length(levels) %in% 2:12) min(diff(levels)) / 4 else 0
  }
  ggplot2::ggplot(data, ggplot2::aes(.data$trait_a, .data$trait_b, colour = .data$group)) +
    ggplot2::geom_point(
      ggplot2::aes(shape = .data$group),
      alpha = min(0.8, 0.1 + 200 / nrow(data)),
      position = ggplot2::position_jitter(spread(data$trait_a), spread(data$trait_b), seed = 1)
    ) +
    ggplot2::scale_colour_manual(NULL, values = colours, guide = guide) +
    ggplot2::scale_shape_manual(NULL, values = rep(16:17, each = length(palette_colours)), guide = guide) +
    ggplot2::guides(colour = if (groups > 1) ggplot2::guide_legend(override.aes = list(alpha = 1))) +
    ggplot2::labs(x = axes[1], y = axes[2])
}

# The columns `names` below each other.
stacked <- function(table, names) {
  data.frame(
    rule = rep(table[["rule"]] %||% NA, length(names)),
    name = rep(names, each = nrow(table)), value = unlist(table[names], use.names = FALSE)
  )
}

# A panel for each name, with a layer of `curves` for the rules.
plot_by_rule <- function(data, rules, curves) {
  data$rule <- rule_titles(data$rule)
  data$panel <- in_order(label_of(data$name))
  ggplot2::ggplot(data, ggplot2::aes(.data$value, colour = .data$rule)) +
    curves +
    ggplot2::facet_wrap(ggplot2::vars(.data$panel), scales = "free") +
    ggplot2::expand_limits(y = 0) +
    rule_scale(rules) +
    ggplot2::labs(x = NULL)
}

# In bins, since a smooth curve would sag at the edges of the prior.
plot_posterior <- function(fit) {
  found <- leading_findings(fit)
  estimated <- found$estimates[found$estimates$parameter %in% names(fit$record$priors), ]
  bins_of <- function(rule, name) {
    ends <- log(fit$record$priors[[name]])
    draws <- log(found$posterior[[name]][found$posterior$rule == rule])
    bins <- findInterval(draws, seq(ends[1], ends[2], length.out = 15), all.inside = TRUE)
    centres <- exp(ends[1] + diff(ends) * (1:14 - 0.5) / 14)
    data.frame(rule, name, value = centres, share = tabulate(bins, 14) / length(draws))
  }
  data <- do.call(rbind, unname(Map(bins_of, estimated$rule, estimated$parameter)))
  data <- data[order(match(data$name, names(fit$record$priors))), ]
  plot_by_rule(data, fit$rules$rule, ggplot2::geom_line(ggplot2::aes(y = .data$share))) +
    ggplot2::geom_hline(yintercept = 1 / 14, linetype = "dotted") +
    log_x_axis() +
    ggplot2::labs(y = "probability", caption = "The dotted line is the prior.")
}

plot_predictive <- function(fit) {
  names <- paste0("study_", c("product_11", "distance", "both_high", "both_low", "close", "far"))
  observed <- stacked(fit$field_observed, names)
  observed$panel <- in_order(label_of(observed$name))
  smooth <- ggplot2::geom_line(stat = "density", adjust = 1.3)
  plot_by_rule(stacked(fit$field_predictive, names), fit$rules$rule, smooth) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$value), observed, linetype = "dashed") +
    ggplot2::scale_x_continuous(n.breaks = 4) +
    ggplot2::labs(
      y = "density", caption = "Your data (dashed) among fresh simulations. The fit used only the first two."
    )
}

#' Plot planned studies
#'
#' @param x A result of [assort_power()].
#' @param ... Not used.
#' @return A ggplot with a bar for each study: how often it ends sure and right, not sure, or sure and wrong.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' plot(assort_power(beta = 4, couples = 80, with_order = TRUE, simulations = 3000, progress = FALSE))
#' @export
plot.assortsim_power <- function(x, ...) {
  table <- x$table
  studies <- paste0(
    sprintf(ifelse(table$design == "census", "census of %.0f a sex", "%.0f couples"), table$size),
    ifelse(table$with_order, ", with dates", "")
  )
  colours <- c(palette_colours[1], "#dddddd", palette_colours[2])
  names(colours) <- c("sure and right", "not sure", "sure and wrong")
  data <- data.frame(
    study = factor(studies, rev(studies)),
    outcome = in_order(rep(names(colours), each = nrow(table))),
    share = c(table$sure_and_right, 1 - table$sure_and_right - table$sure_and_wrong, table$sure_and_wrong)
  )
  ggplot2::ggplot(data, ggplot2::aes(.data$share, .data$study, fill = .data$outcome)) +
    ggplot2::geom_col(position = ggplot2::position_stack(reverse = TRUE), width = 0.7) +
    ggplot2::scale_fill_manual(NULL, values = colours) +
    ggplot2::labs(x = "share of such studies", y = NULL) +
    plain_theme()
}
