# The figures of a population with demes.

# As maps for a grid; else over the generations where the demes are few, and along the demes where many.
plot_demes <- function(demes, swept, layout) {
  rows <- some_points(demes, swept, 6)
  value <- if (is.null(rows$mean_trait) || anyNA(rows$mean_trait)) "mean_attractiveness" else "mean_trait"
  data <- data.frame(
    point = point_names(rows, swept), generation = rows$generation,
    deme = in_order(rows$deme), mean = rows[[value]]
  )
  subtitle <- ggplot2::labs(subtitle = if (nrow(rows) < nrow(demes)) "Some of the points")
  if (identical(layout, "grid")) {
    return(plot_deme_maps(data, value) + subtitle)
  }
  figure <- if (nlevels(data$deme) < length(palette_colours) && length(unique(data$generation)) > 1) {
    ggplot2::ggplot(data, ggplot2::aes(.data$generation, .data$mean, colour = .data$deme)) +
      ggplot2::scale_colour_manual(values = palette_colours)
  } else {
    named <- levels(data$deme)[unique(round(seq(1, nlevels(data$deme), length.out = 6)))]
    look <- ggplot2::aes(.data$deme, .data$mean, colour = .data$generation, group = .data$generation)
    ggplot2::ggplot(data, look) +
      ggplot2::scale_colour_viridis_c(direction = -1, end = 0.9) +
      ggplot2::scale_x_discrete(breaks = named)
  }
  figure + ggplot2::geom_line() + ggplot2::facet_wrap(ggplot2::vars(.data$point)) +
    ggplot2::labs(y = label_of(value)) + subtitle + plain_theme()
}

plot_deme_maps <- function(data, value) {
  kept <- unique(data$generation)
  data <- data[data$generation %in% kept[round(seq(1, length(kept), length.out = 5))], ]
  side <- sqrt(stats::ave(data$mean, data$point, data$generation, FUN = length))
  place <- as.integer(as.character(data$deme))
  data$column <- (place %% side + 0.5) / side
  data$row <- -(place %/% side + 0.5) / side
  data$width <- 1 / side
  data$generation <- in_order(paste("generation", data$generation))
  ggplot2::ggplot(data, ggplot2::aes(.data$column, .data$row, fill = .data$mean)) +
    ggplot2::geom_tile(ggplot2::aes(width = .data$width, height = .data$width)) +
    ggplot2::facet_grid(ggplot2::vars(.data$point), ggplot2::vars(.data$generation)) +
    ggplot2::scale_fill_viridis_c(label_of(value)) +
    ggplot2::coord_fixed() +
    ggplot2::theme_void()
}

plot_likeness <- function(summary, swept) {
  last <- summary[summary$generation == max(summary$generation), ]
  rows <- some_points(last, swept, 12)
  of_kind <- function(name, kind) {
    mean <- rows[[paste0(name, "_mean")]]
    error <- 2 * rows[[paste0(name, "_se")]]
    point <- point_names(rows, swept)
    data.frame(point = point, kind = kind, r = mean, low = mean - error, high = mean + error)
  }
  data <- rbind(of_kind("correlation", "pooled"), of_kind("within_deme_correlation", "within demes"))
  bars <- ggplot2::aes(xmin = .data$low, xmax = .data$high, colour = .data$kind)
  ggplot2::ggplot(data[!is.na(data$r), ], ggplot2::aes(.data$r, .data$point)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey60") +
    ggplot2::geom_path(ggplot2::aes(group = .data$point), colour = "grey85", linewidth = 3) +
    ggplot2::geom_linerange(bars, na.rm = TRUE) +
    ggplot2::geom_point(ggplot2::aes(colour = .data$kind), size = 2.5) +
    ggplot2::scale_colour_manual(NULL, values = palette_colours) +
    ggplot2::scale_y_discrete(NULL, limits = rev) +
    ggplot2::labs(
      x = paste("couple correlation in generation", last$generation[1]),
      subtitle = "The gap comes from differences between demes",
      caption = if (nrow(rows) < nrow(last)) "Some of the points"
    ) +
    plain_theme()
}
