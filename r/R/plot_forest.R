#' Plot a description
#'
#' A forest plot: each estimate with its 95% interval, by trait and group. Of many groups, only the largest
#' have a row.
#'
#' @param x A result of [assort_describe()].
#' @param ... Not used.
#' @return A ggplot, to which you can add.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' birds <- read.csv(system.file("extdata", "penguins.csv", package = "assortsim"))
#' plot(assort_describe(
#'   nodes = birds, pair_column = "nest", attractiveness_column = "body_mass_g", group_column = "species",
#'   progress = FALSE
#' ))
#' @export
plot.assortsim_describe <- function(x, ...) {
  data <- forest_rows(x$statistics)
  sides <- unique(x$record$traits$sides)
  sides <- if (length(sides) == 1) sides[[1]] else c("side A", "side B")
  series <- c(pearson = "Pearson", spearman = "Spearman", a = sides[1], b = sides[2])
  data$series <- factor(series[sub(".*_", "", data$statistic)], series)
  panels <- c(
    pearson = "correlation of partners", spearman = "correlation of partners",
    mated = "advantage of the mated, in SD", date = "correlation of trait and date"
  )
  data$panel <- factor(panels[sub("_.*", "", data$statistic)], unique(panels))
  data$trait <- in_order(data$trait)
  apart <- ggplot2::position_dodge(0.6)
  left_out <- length(unique(x$statistics$group)) > length(unique(data$group))
  ggplot2::ggplot(data, ggplot2::aes(.data$estimate, .data$row, colour = .data$series)) +
    ggplot2::aes(group = -as.integer(.data$series)) +
    ggplot2::geom_point(position = apart, na.rm = TRUE) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$lower, xmax = .data$upper),
      position = apart, na.rm = TRUE
    ) +
    ggplot2::geom_vline(xintercept = 0, colour = "#999999") +
    ggplot2::facet_grid(
      ggplot2::vars(.data$trait), ggplot2::vars(.data$panel),
      scales = "free", space = "free_y"
    ) +
    ggplot2::scale_colour_manual(NULL, values = palette_colours) +
    ggplot2::labs(
      x = "estimate and 95% interval", y = NULL, caption = if (left_out) "Only the largest groups have a row."
    ) +
    plain_theme() +
    ggplot2::theme(strip.text.y = ggplot2::element_text(angle = 0, face = "bold"))
}

# The estimates that are drawn, each with its `row`. The groups come first, and the pooled estimates last.
forest_rows <- function(statistics) {
  of_groups <- statistics[nzchar(statistics$group) & statistics$statistic == "pearson", ]
  most <- max(60 %/% length(unique(statistics$trait)) - 3, 3)
  largest <- utils::head(unique(of_groups$group[order(-of_groups$n)]), most)
  data <- statistics[statistics$group %in% c("", largest) & statistics$statistic != "groups_differ", ]
  totals <- if (nrow(of_groups) > 0) c("within groups", "pooled, ignoring groups") else "all couples"
  rows <- ifelse(nzchar(data$group), data$group, totals[1 + endsWith(data$statistic, "_pooled")])
  data$row <- factor(rows, rev(unique(c(rows[nzchar(data$group)], totals))))
  data$statistic <- sub("_pooled$", "", data$statistic)
  data
}
