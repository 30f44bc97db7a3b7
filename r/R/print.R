#' Print and summarize results
#'
#' `print()` shows the main findings, and `summary()` gives them as a data frame.
#'
#' @param x,object A result.
#' @param ... Not used.
#' @return `print()` returns `x`, invisibly. `summary()` of a run has the main measures at each point, in the
#'   first and the last generation. That of a fit has each rule's probability beside its estimates, from the
#'   fit that the verdict leads with; both are `NA` where no rule fits. That of a description has the rows
#'   for the whole study.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' summary(assort_run(nodes_per_side = 200, beta = c(0, 4), realizations = 10, seed = 1, progress = FALSE))
#' @name print.assortsim
NULL

#' @rdname print.assortsim
#' @export
summary.assortsim_run <- function(object, ...) {
  rows <- tables_of_run(object)$summary
  main <- c("pairs", "efficiency", "correlation", "mean_attractiveness", "mean_trait")
  measures <- paste0(rep(main, each = 2), c("_mean", "_se"))
  measures <- Filter(function(name) !all(is.na(rows[[name]])), measures)
  generation <- if (any(rows$generation > 0)) "generation"
  columns <- c(union(c("mean_degree", "beta"), swept_in(rows)), generation, "realizations", measures)
  rows <- rows[rows$generation %in% range(rows$generation), columns]
  rownames(rows) <- NULL
  rows
}

#' @rdname print.assortsim
#' @export
print.assortsim_run <- function(x, ...) {
  if (is.null(x$summary)) {
    say("One shard of a run. When all are done, join them with 'assortsim merge'.")
    return(invisible(x))
  }
  rows <- summary(x)
  shown <- utils::head(rows[!grepl("_se$", names(rows))], 30)
  means <- grepl("_mean$", names(shown))
  shown[means] <- round(shown[means], 3)
  names(shown) <- sub("_mean$", "", names(shown))
  print(shown, digits = 3, row.names = FALSE)
  if (nrow(rows) > nrow(shown)) say(sprintf("(%d of %d rows)", nrow(shown), nrow(rows)))
  say_where_from(x)
}

#' @rdname print.assortsim
#' @export
print.assortsim_inspection <- function(x, ...) {
  writeLines(attr(x, "text"), sep = "")
  invisible(x)
}

#' @rdname print.assortsim
#' @export
summary.assortsim_describe <- function(object, ...) {
  rows <- object$statistics[!nzchar(object$statistics$group), names(object$statistics) != "group"]
  rownames(rows) <- NULL
  rows
}

#' @rdname print.assortsim
#' @export
print.assortsim_describe <- function(x, ...) {
  rows <- summary(x)
  numbers <- c("estimate", "lower", "upper")
  rows[numbers] <- round(rows[numbers], 2)
  rows$p <- sprintf("%.2g", rows$p)
  print(rows, row.names = FALSE)
  say_where_from(x)
}

#' @rdname print.assortsim
#' @export
summary.assortsim_fit <- function(object, ...) {
  found <- leading_findings(object)
  rows <- merge(found$rules, found$estimates, by = "rule", all.x = TRUE, sort = FALSE)
  place <- match(paste(rows$rule, rows$parameter), paste(found$estimates$rule, found$estimates$parameter))
  rows <- rows[order(match(rows$rule, found$rules$rule), place), ]
  if (found$no_rule_fits) rows[c("probability", "median", "lower", "upper")] <- NA_real_
  rownames(rows) <- NULL
  rows
}

#' @rdname print.assortsim
#' @export
print.assortsim_fit <- function(x, ...) {
  for (line in x$record$verdict) say(in_words_of_r(line, list()), exdent = 2)
  say_where_from(x)
}

#' @rdname print.assortsim
#' @export
summary.assortsim_power <- function(object, ...) object$table

#' @rdname print.assortsim
#' @export
print.assortsim_power <- function(x, ...) {
  say(in_words_of_r(paste(c(x$record$truth, x$record$warning), collapse = " "), list()))
  print(x$table, digits = 3, row.names = FALSE)
  say_where_from(x)
}

#' @rdname print.assortsim
#' @export
summary.assortsim_validation <- function(object, ...) object$comparisons

#' @rdname print.assortsim
#' @export
print.assortsim_validation <- function(x, ...) {
  of_gpus <- if (nrow(x$byte_checks) == 0) {
    "No GPU was checked."
  } else {
    sprintf("%d of %d checks of a GPU differ.", sum(!x$byte_checks$identical), nrow(x$byte_checks))
  }
  say(sprintf(
    "%s: %d of %d tests against the reference differ. %s", if (x$passed) "Passed" else "FAILED",
    sum(!x$comparisons$passed), nrow(x$comparisons), of_gpus
  ))
  invisible(x)
}

#' @rdname print.assortsim
#' @export
summary.assortsim_benchmark <- function(object, ...) object$rates

#' @rdname print.assortsim
#' @export
print.assortsim_benchmark <- function(x, ...) {
  say(sprintf(
    "%s: %d of %d checks give the right bytes. %s", if (x$passed) "Passed" else "FAILED",
    sum(x$checks$passed), nrow(x$checks), if (all(is.na(x$checks$device))) "No GPU was tried." else ""
  ))
  if (!x$passed) {
    print(x$checks[!x$checks$passed, c("device", "job", "kernels", "problem")], row.names = FALSE)
  }
  print(x$rates[c("job", "engine", "device", "records_per_second")], digits = 3, row.names = FALSE)
  invisible(x)
}

say <- function(text, ...) writeLines(strwrap(text, ...))

say_where_from <- function(result) {
  say(sprintf("(assortsim %s, seed %s)", result$record$program_version, as_text(result$seed)))
  invisible(result)
}

tables_of_run <- function(run) {
  if (is.null(run$summary)) stop_input("one shard has no tables. Join all with 'assortsim merge'")
  run
}

# The parameters that have more than one value. Their columns come first, and after the last measure.
swept_in <- function(summary) {
  last_measure <- max(grep("_se$", names(summary)))
  parameters <- names(summary)[-(match("generation", names(summary)):last_measure)]
  Filter(function(name) length(unique(summary[[name]])) > 1, parameters)
}

# Those of the field fit, if there was one.
leading_findings <- function(fit) {
  prefix <- if (is.null(fit$field_rules)) "" else "field_"
  found <- lapply(c(rules = "rules", estimates = "estimates", posterior = "posterior"), function(name) {
    fit[[paste0(prefix, name)]]
  })
  # Earlier releases did not record this. Their field fit then has no posterior, and the ideal one fits none.
  least <- max(0.01, 1.5 / (nrow(fit$trials) / nrow(fit$rules) + 1))
  in_tables <- if (nzchar(prefix)) nrow(found$posterior) == 0 else max(fit$rules$goodness_of_fit) < least
  of_ideal <- if (!nzchar(prefix)) fit$record[["no_ideal_rule_fits"]]
  c(found, no_rule_fits = fit$record[["no_rule_fits"]] %||% of_ideal %||% in_tables)
}
