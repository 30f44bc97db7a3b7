#' Write a report
#'
#' Puts a result's findings, figures and tables on one HTML page, which needs no other file. That of a fit
#' opens with the rules' probabilities and the verdict, and ends with a paragraph of methods.
#'
#' @param x A result of [assort_run()], [assort_describe()], [assort_fit()] or [assort_power()], or
#'   its folder.
#' @param file The page. One that assortsim wrote before is replaced, and no other file is.
#' @return The path of the page, invisibly. [utils::browseURL()] shows it.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' couples <- data.frame(wife = 1:40, husband = 1:40 + 30 * sin(1:40))
#' assort_report(assort_describe(couples, progress = FALSE), tempfile(fileext = ".html"))
#' @export
assort_report <- function(x, file = "report.html") {
  if (is_path(x)) x <- assort_load(x)
  pages <- list(
    assortsim_run = run_page, assortsim_describe = description_page, assortsim_fit = fit_page,
    assortsim_power = power_page
  )
  page <- pages[[class(x)[1]]]
  if (is.null(page)) stop_input("`x` has to be a run, a description, a fit or a plan, or its folder")
  if (!is_path(file) || dir.exists(file) || !dir.exists(dirname(file))) {
    stop_input("`file` has to name a file in a folder that exists")
  }
  if (file.exists(file) && !is_our_report(file)) {
    stop_input(file, " would be replaced, and is not from assortsim. Move it, or give another `file`")
  }
  title <- paste("assortsim:", sub("assortsim_", "", class(x)[1]))
  lines <- c(
    paste0('<!DOCTYPE html><html lang="en"><meta charset="utf-8">', tagged("title", title)),
    '<meta name="viewport" content="width=device-width">', report_style, tagged("h1", title),
    page(x), provenance_of(x), "</html>"
  )
  writeBin(charToRaw(paste0(as_bytes(as_utf8(lines)), "\n", collapse = "")), file)
  invisible(normalizePath(file))
}

is_our_report <- function(file) {
  length(grepRaw("^<!DOCTYPE html>.*<title>[^<]*assortsim", readBin(file, "raw", 1000))) > 0
}

fit_page <- function(fit) {
  verdict <- lapply(verdict_parts(fit$record), in_words_of_r, list())
  captions <- c(
    rules = "The probability of each rule.", couples = "The couples. Only their ranks enter the fit.",
    posterior = "What the parameters may be, if each rule is the true one.",
    predictive = "A rule fails where the dashed line lies outside its range.",
    sensitivity = "How the answer would change if one prior were narrowed to the range on the left."
  )
  heights <- c(rules = 2.2, couples = 5, posterior = 3.5, predictive = 5, sensitivity = 7.5)
  figures <- vapply(names(figures_of_fit(fit)), function(which) {
    html_figure(plot(fit, which), captions[[which]], heights[[which]])
  }, "")
  estimates <- summary(fit)
  estimates$rule <- rule_titles(estimates$rule)
  c(
    figures[1], tagged("p", verdict$lead), html_warnings(verdict$warnings),
    html_section("In more detail", verdict$notes), figures[-1],
    html_section("Estimates", "Medians and 90% intervals, if that rule is the true one."),
    html_table(estimates),
    html_section("How the data were read", in_words_of_r(as.character(fit$record$data$notes), list())),
    html_section("Methods", fit$record$methods)
  )
}

# Earlier releases recorded only the lines.
verdict_parts <- function(record) {
  warnings <- unlist(record$data$warnings)
  lines <- setdiff(record[["verdict"]], warnings)
  parts <- list(lead = utils::head(lines, 5), warnings = warnings, notes = lines[-(1:5)])
  lapply(record[["verdict_parts"]] %||% parts, as.character)
}

description_page <- function(found) {
  rows <- length(unique(forest_rows(found$statistics)$row)) * length(unique(found$statistics$trait))
  said <- lapply(found$record$traits[c("warnings", "notes")], function(lines) {
    in_words_of_r(as.character(unique(unlist(lines))), list())
  })
  c(
    html_figure(plot(found), "Estimates with 95% intervals.", 1.6 + 0.3 * rows), html_warnings(said$warnings),
    html_section("The whole study", paste(
      "All but the pooled are within groups, if there are any. Intervals are Fisher's. p is two-sided, from",
      found$record$permutations, "permutations; that of groups_differ is from Cochran's Q."
    )),
    html_table(summary(found)), html_section("How the data were read", said$notes)
  )
}

power_page <- function(plan) {
  caption <- "How each study would end. A verdict is sure if it gives one rule over 90%."
  c(
    tagged("p", in_words_of_r(paste(c(plan$record$truth, plan$record$warning), collapse = " "), list())),
    html_figure(plot(plan), caption, 1.4 + 0.35 * nrow(plan$table)), html_table(plan$table)
  )
}

run_page <- function(run) {
  rows <- summary(run)
  measures <- sub("_mean$", "", grep("_mean$", names(rows), value = TRUE))
  figures <- vapply(measures, function(measure) {
    caption <- paste0("The ", label_of(measure), ". Any bars are two standard errors.")
    html_figure(plot(run, measure), caption, 4)
  }, "")
  c(figures, html_section("Results", "Up to 60 rows of the summary."), html_table(utils::head(rows, 60)))
}

provenance_of <- function(result) {
  record <- result$record
  c(
    html_section("Where this came from", paste0(
      "assortsim ", record$program_version, ", with the seed ", as_text(result$seed),
      ". Please name both. citation(\"assortsim\") says what to cite."
    )),
    tagged("pre", record[["command"]])
  )
}
