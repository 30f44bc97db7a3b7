# What each exported function does with its arguments. Their signatures are in generated.R.

# The job's folder is temporary, unless the caller names one.
with_folder <- function(given) {
  given$out <- given[["out"]] %||% temporary_path("assortsim-")
  with_seed_from_r(given)
}

# So that set.seed() decides it. A job that goes on, or is repeated, has the seed of its record.
with_seed_from_r <- function(given) {
  records <- file.path(path.expand(given$out), paste0(job_kinds, ".json"))
  goes_on <- any(file.exists(records)) && !isTRUE(given[["overwrite"]])
  if (!goes_on && is.null(given[["from_record"]]) && !isTRUE(given[["shards"]] > 1)) {
    given$seed <- given[["seed"]] %||% (sample.int(1e7, 1) * 1e7 + sample.int(1e7, 1))
  }
  given
}

do_run <- function(given) {
  is_shard <- isTRUE(given[["shards"]] > 1)
  if (is_shard && is.null(given[["out"]])) {
    stop_input("a shard has to be kept for 'assortsim merge'. Give `out`")
  }
  given <- with_folder(given)
  call_command("run", given)
  if (is_shard) as_result("run", list(), read_record(given$out, "run"), given$out) else assort_load(given$out)
}

do_simulate <- function(given) {
  given$out <- temporary_path("assortsim-")
  on.exit(unlink(given$out, recursive = TRUE))
  given$measure <- given[["measure"]] %||% c("efficiency", "ranks")
  call_command("run", with_seed_from_r(given))
  table <- read_table(file.path(given$out, "realizations.csv"))
  structure(table, seed = read_record(given$out, "run")$seed)
}

do_describe <- function(given) {
  given$trait_columns <- unlist(given[["trait_columns"]], use.names = FALSE)
  given <- with_folder(with_ranked_traits(given))
  call_command("describe", given)
  assort_load(given$out)
}

do_fit <- function(given) {
  if (is_path(given[["rule"]])) {
    stop_input("`rule` takes a rule of your own. Give names as `rules`, and a file as `rule_table`")
  }
  if (!is.null(given[["couples"]]) && inherits(given[["links"]], c("igraph", "network"))) {
    stop_input("beside `couples`, give `links` as a data frame or a matrix, with side A first")
  }
  given <- with_folder(with_ranked_traits(given))
  call_command("fit", given)
  assort_load(given$out)
}

do_power <- function(given) {
  given <- with_folder(given)
  call_command("power", given)
  assort_load(given$out)
}

do_paper <- function(given) {
  given <- with_folder(given)
  call_command("paper", given[names(given) != "figures"], as.character(given[["figures"]]))
  assort_load(given$out)
}

do_inspect <- function(given) {
  text <- call_command("inspect", if (is.null(given[["rescale"]])) with_ranked_traits(given) else given)
  structure(parse_json(text), class = c("assortsim_inspection", "list"), text = text)
}

# What a command that makes checks writes to `--json`.
record_of_checks <- function(command, given) {
  given$json <- temporary_path()
  on.exit(unlink(given$json))
  # A difference gives the status 1, and is a result here, not an error.
  call_command(command, given, succeeded = function() file.exists(given$json))
  parse_json(read_utf8(given$json))
}

do_validate <- function(given) {
  record <- record_of_checks("validate", given)
  tables <- lapply(record[c("comparisons", "byte_checks")], as.data.frame)
  structure(c(list(passed = record$passed), tables, list(record = record)), class = "assortsim_validation")
}

do_benchmark <- function(given) {
  record <- record_of_checks("benchmark", given)
  rates <- record$rates
  counts <- vapply(rates$kernels, NROW, 0L)
  column <- function(name) unlist(lapply(rates$kernels, `[[`, name))
  kernels <- data.frame(
    job = rep(rates$job, counts), device = as.integer(rep(rates$device, counts)),
    kernel = as.character(column("kernel")), share = as.numeric(column("share"))
  )
  structure(
    list(
      passed = record$passed, checks = record$checks, rates = rates[names(rates) != "kernels"],
      kernels = kernels, record = record
    ),
    class = "assortsim_benchmark"
  )
}

#' The hardware that can be used
#'
#' @return A list: `cpu`; `gpus`, a data frame; and `problem`, which says why no GPU can be used, if none can.
#' @examplesIf !is.null(assort_command(required = FALSE))
#' assort_devices()$cpu
#' @export
assort_devices <- function() {
  found <- parse_json(call_command("devices", list(json = TRUE)))
  found$gpus <- as.data.frame(found$gpus)
  found
}
