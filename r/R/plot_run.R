#' Plot a run
#'
#' Draws a measure against the parameter that was swept, or against the generations. Bars are two standard
#' errors. Where nothing varies, it draws the measure's distribution over the realizations.
#'
#' @param x A result of [assort_run()].
#' @param measure A column of `x$realizations`, such as `"pairs"` or `"efficiency"`; or `"joint"` for the
#'   density of the partners' attractiveness, at up to 12 points. With demes, `"demes"` draws their means, and
#'   `"likeness"` the partners' correlation pooled beside that within demes.
#' @param ... Not used.
#' @param along `"generation"`, or a parameter that was swept. Against a parameter, it draws the averages of a
#'   run with a burn-in, and else the last generation.
#' @return A ggplot, to which you can add.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' result <- assort_run(nodes_per_side = 500, beta = 0:4, realizations = 20, seed = 1, progress = FALSE)
#' plot(result, "efficiency")
#' plot(result, "joint")
#' @export
plot.assortsim_run <- function(x, measure = "correlation", ..., along = NULL) {
  rows <- tables_of_run(x)$summary
  means <- Filter(function(name) !all(is.na(rows[[name]])), grep("_mean$", names(rows), value = TRUE))
  others <- c(if (NROW(x$joint) > 0) "joint", if (NROW(x$demes) > 0) c("demes", "likeness"))
  swept <- swept_in(rows)
  # Some families set the mean degree themselves.
  given <- x$record$parameters
  if ("network" %in% swept && length(given$mean_degree) < 2 && is.null(given$points)) {
    swept <- setdiff(swept, "mean_degree")
  }
  switch(one_of(measure, c(sub("_mean$", "", means), others), "measure"),
    joint = plot_joint(x$joint, swept) + plain_theme() + ggplot2::theme(legend.position = "right"),
    demes = plot_demes(x$demes, swept, given$deme_layout),
    likeness = plot_likeness(rows, swept),
    plot_measure(x, measure, along, swept)
  )
}

plot_measure <- function(x, measure, along, swept) {
  rows <- x$summary
  over_time <- if (length(unique(rows$generation)) > 1) "generation"
  parameters <- union(intersect("beta", swept), swept)
  choices <- if (is.null(x$averages)) c(over_time, parameters) else c(parameters, over_time)
  along <- if (is.null(along)) choices[1] else one_of(along, choices, "along")
  if (length(choices) == 0) {
    return(plot_distribution(x$realizations, measure) + plain_theme())
  }
  is_listed <- !is.null(x$record$parameters[["points"]])
  if (along == "generation") {
    shown <- if (is_listed) some_points(rows, swept, length(palette_colours)) else rows
    subtitle <- if (nrow(shown) < nrow(rows)) "Some of the points"
    figure <- plot_means(shown, measure, along, swept)
  } else {
    ends <- range(rows$generation)
    is_averaged <- !is.null(x$averages) && !is.null(over_time)
    shown <- if (is_averaged) x$averages else rows[rows$generation == ends[2], ]
    subtitle <- if (is_averaged) paste("Means over the generations", ends[1], "to", ends[2])
    subtitle <- subtitle %||% if (ends[2] > 0) paste("Generation", ends[2])
    figure <- plot_means(shown, measure, along, if (!is_listed) setdiff(swept, along))
  }
  figure + ggplot2::labs(subtitle = subtitle) + plain_theme()
}

# The rows of up to `most` combinations of `parameters`: the first, or else some from all over.
some_points <- function(rows, parameters, most, are_first = FALSE) {
  point <- rep(1, nrow(rows))
  for (name in parameters) {
    point <- point * (nrow(rows) + 1) + match(rows[[name]], unique(rows[[name]]))
    point <- match(point, unique(point))
  }
  rows[point %in% if (are_first) seq_len(most) else round(seq(1, max(point), length.out = most)), ]
}

# "k = 2, beta = 4" for each row.
point_names <- function(rows, parameters) {
  symbols <- sub("^.*, ", "", label_of(parameters))
  parts <- Map(function(symbol, name) paste(symbol, "=", short_numbers(rows[[name]])), symbols, parameters)
  in_order(if (length(parts) == 0) rep("", nrow(rows)) else do.call(paste, c(unname(parts), sep = ", ")))
}

# Where each value stands, and the axis that says so. It is logarithmic where small values would crowd.
# Infinity then stands a step beyond the largest value, and 0 a step before the smallest.
axis_for <- function(values, are_whole) {
  if (is.character(values)) {
    return(list(places = in_order(values), is_apart = TRUE, scale = NULL))
  }
  positive <- unique(values[values > 0 & is.finite(values)])
  is_logarithmic <- length(positive) > 2 && stats::median(positive) < max(positive) / 8
  place_of <- if (is_logarithmic) log10 else identity
  places <- place_of(values)
  ends <- range(if (any(is.finite(places))) places[is.finite(places)] else 0)
  marks <- if (is_logarithmic) round_breaks(10^ends) else pretty(ends)
  marks <- marks[abs(place_of(marks) - mean(ends)) <= diff(ends) / 2 + 1e-9]
  marks <- c(marks[!are_whole | marks == round(marks)], unique(values[is.infinite(places)]))
  step <- if (diff(ends) > 0) diff(ends) / 5 else 1
  on_axis <- function(some) pmin(pmax(place_of(some), ends[1] - step), ends[2] + step)
  scale <- ggplot2::scale_x_continuous(breaks = on_axis(marks), labels = short_numbers(marks))
  list(places = on_axis(values), is_apart = is.infinite(places), scale = scale)
}

# `others` is NULL for a table of points, whose rows have nothing in common.
plot_means <- function(rows, measure, along, others) {
  axis <- axis_for(rows[[along]], along == "generation")
  error <- 2 * rows[[paste0(measure, "_se")]]
  mean <- rows[[paste0(measure, "_mean")]]
  data <- data.frame(x = axis$places, y = mean, low = mean - error, high = mean + error)
  data$is_apart <- axis$is_apart
  data$curve <- point_names(rows, others)
  joined <- data[!is.na(mean) & !axis$is_apart, ]
  is_crowded <- length(unique(data$x)) > 30
  bars <- ggplot2::aes(ymin = .data$low, ymax = .data$high)
  figure <- ggplot2::ggplot(data[!is.na(mean), ], ggplot2::aes(.data$x, .data$y, colour = .data$curve)) +
    ggplot2::geom_linerange(bars, alpha = if (is_crowded) 0.25 else 1, na.rm = TRUE) +
    ggplot2::geom_point(size = if (is_crowded) 0.3 else 1.5) +
    axis$scale +
    ggplot2::labs(x = label_of(along), y = label_of(measure), colour = NULL)
  if (!is.null(others) && anyDuplicated(joined$curve) > 0) {
    figure <- figure + ggplot2::geom_line(data = function(shown) shown[!shown$is_apart, ])
  }
  if (startsWith(measure, "variance") && any(mean > 0, na.rm = TRUE)) {
    figure <- with_axis_for_variances(figure, mean)
  }
  if (nlevels(data$curve) > length(palette_colours)) {
    return(figure + ggplot2::scale_colour_viridis_d())
  }
  guide <- if (length(others) > 0) "legend" else "none"
  figure + ggplot2::scale_colour_manual(values = palette_colours, guide = guide)
}

# Logarithmic where they span decades, and cut off, since a collapsed population would flatten the others.
with_axis_for_variances <- function(figure, means) {
  ends <- range(means[means > 0], na.rm = TRUE)
  if (ends[2] < 50 * ends[1]) {
    return(figure)
  }
  least <- max(ends[1], ends[2] * 1e-6)
  figure$data <- figure$data[figure$data$y > 0, ]
  figure$data$low <- pmax(figure$data$low, ends[1])
  figure + ggplot2::scale_y_log10(labels = short_numbers) +
    ggplot2::coord_cartesian(ylim = c(least, ends[2])) +
    ggplot2::labs(caption = if (least > ends[1]) paste("Cut off; the least is", short_numbers(ends[1])))
}

plot_distribution <- function(realizations, measure) {
  values <- realizations[[measure]]
  ggplot2::ggplot(data.frame(value = values[!is.na(values)]), ggplot2::aes(.data$value)) +
    ggplot2::geom_histogram(bins = max(3, round(2 * length(values)^(1 / 3))), fill = palette_colours[1]) +
    ggplot2::labs(x = label_of(measure), y = "realizations")
}

# In bins of 0.1, which a modest run can fill.
plot_joint <- function(joint, swept) {
  varied <- c(swept, if (any(joint$generation > 0)) "generation")
  # The first generation, the last, and two between.
  generations <- unique(joint$generation)
  joint <- joint[joint$generation %in% generations[round(seq(1, length(generations), length.out = 4))], ]
  joint <- some_points(joint, varied, 12, are_first = TRUE)
  centre <- function(values) (floor(10 * values) + 0.5) / 10
  bins <- list(
    a = centre(joint$attractiveness_a), b = centre(joint$attractiveness_b),
    row = point_names(joint, utils::head(varied, -1)), column = point_names(joint, utils::tail(varied, 1))
  )
  panels <- if (length(varied) > 1) {
    ggplot2::facet_grid(ggplot2::vars(.data$row), ggplot2::vars(.data$column))
  } else {
    ggplot2::facet_wrap(ggplot2::vars(.data$column))
  }
  data <- stats::aggregate(joint["density"], bins, mean)
  ggplot2::ggplot(data, ggplot2::aes(.data$a, .data$b, fill = .data$density)) +
    ggplot2::geom_tile() +
    panels +
    ggplot2::scale_fill_viridis_c("density\nof pairs", limits = c(0, NA)) +
    ggplot2::scale_x_continuous("attractiveness, A", breaks = 0:2 / 2, labels = short_numbers) +
    ggplot2::scale_y_continuous("attractiveness, B", breaks = 0:2 / 2, labels = short_numbers) +
    ggplot2::coord_fixed()
}
