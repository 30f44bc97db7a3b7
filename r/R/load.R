job_kinds <- c("paper", "fit", "run", "power", "describe")

#' Open a results folder
#'
#' Reads what a job has finished, whether it was started from R, from Python or as a command, and by this
#' release or an earlier one. Numbers have every digit that was written.
#'
#' @param folder The folder.
#' @return What [assort_run()], [assort_fit()] or the like would have returned.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' folder <- tempfile()
#' assort_run(nodes_per_side = 100, realizations = 5, out = folder, progress = FALSE)
#' names(assort_load(folder))
#' @export
assort_load <- function(folder) {
  kind <- job_kinds[file.exists(file.path(folder, paste0(job_kinds, ".json")))][1]
  if (is.na(kind)) {
    stop_input(folder, " has no run.json, fit.json or the like. Give a results folder")
  }
  record <- read_record(folder, kind)
  if (!isTRUE(record$complete)) {
    remedy <- if (isTRUE(record$shards > 1)) "Join it with 'assortsim merge'" else "Repeat the call"
    stop_input("the job in ", folder, " is unfinished. ", remedy)
  }
  if (kind == "paper") {
    return(read_table(file.path(folder, "claims.csv")))
  }
  names <- table_names(kind, record)
  fields <- lapply(file.path(folder, paste0(names, ".csv")), read_table)
  names(fields) <- if (kind == "power") "table" else names
  if (kind == "fit") {
    fields <- c(list(verdict = paste(record$verdict, collapse = "\n")), fields)
  }
  if (!is.null(record$parameters[["rule_table"]])) {
    fields$rule_table <- read_weights(file.path(folder, "rule_table.csv"))
  }
  as_result(kind, fields, record, folder)
}

as_result <- function(kind, fields, record, folder) {
  all <- c(fields, list(seed = record$seed, record = record, folder = normalizePath(folder)))
  structure(all, class = c(paste0("assortsim_", kind), "assortsim_result"))
}

# A field that is absent must not stand for another that begins alike.
#' @export
`$.assortsim_result` <- function(x, name) unclass(x)[[name, exact = TRUE]]

table_names <- function(kind, record) {
  of_both <- c("rules", "estimates", "posterior", "trials", "observed")
  switch(kind,
    run = sub("[.]csv$", "", names(record$tables)),
    power = "power",
    describe = "statistics",
    fit = c(
      if (isTRUE(record[["field"]])) paste0("field_", c(of_both, "predictive", "sensitivity")),
      of_both, "simulations", "nearest", "ranked"
    )
  )
}

read_record <- function(folder, kind) {
  path <- file.path(folder, paste0(kind, ".json"))
  # The seed goes in quotes first, since a double does not hold all 64 bits.
  text <- gsub("(\"seed\": )([0-9]{16,})", "\\1\"\\2\"", read_utf8(path))
  record <- tryCatch(parse_json(text), error = function(error) NULL)
  if (!is.list(record) || !is.numeric(record$format_version)) {
    stop_input(path, " is damaged. Restore it")
  }
  if (record$format_version > 1) {
    stop_input(path, " has format version ", record$format_version, ". Use a newer assortsim to read it")
  }
  record
}
