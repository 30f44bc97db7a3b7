# Writes R/generated.R from the command's own table of options, and then the help pages.
#
#   Rscript r/tools/generate.R COMMAND [PACKAGE]
words <- commandArgs(trailingOnly = TRUE)
package <- c(words[-1], "r")[1]
commands <- jsonlite::parse_json(paste(system2(words[1], "options", stdout = TRUE), collapse = "\n"))

released <- new.env()
sys.source(file.path(package, "R", "generated.R"), released)

# Each function's command, the arguments that come first, those that it lacks, and those that only R has.
functions <- list(
  run = list(own = "progress"),
  simulate = list(
    command = "run", first = c("points", "seed"), own = "progress", progress = "FALSE",
    without = c(
      "out", "overwrite", "shards", "shard", "checkpoint_seconds", "from_record", "save_pairs",
      "save_networks", "histogram_generations"
    )
  ),
  describe = list(first = "couples", own = "progress"),
  fit = list(first = "couples", own = c("rule", "progress")),
  power = list(own = "progress"),
  inspect = list(first = c("links", "nodes")),
  paper = list(first = "figures", own = c("figures", "progress")),
  validate = list(without = c("fit", "json"), own = "progress"),
  benchmark = list(without = "json", own = "progress")
)

own_help <- c(
  progress = "Whether to show messages and a progress bar. Neither goes into a knitted page.",
  figures = "Some of `\"fig1\"` to `\"fig7\"`, `\"figS1\"` to `\"figS5\"` and `\"weights\"` (default all).",
  rule = "A further rule to compare, named table."
)

# What R takes besides a path or a name.
a_rule <- "Or a matrix or data frame of weights with side A down, or a function of a and b."
in_r <- c(
  links = "A path, a data frame, a matrix whose rows are side A, or an igraph graph.",
  nodes = "A path or a data frame.", degree_table = "A path or a data frame.",
  points = "A path or a data frame.", founders = "A path or a data frame.",
  during_burn_in = "Or a named vector, as in `c(beta = 0)`.",
  rule = a_rule, rule_table = a_rule,
  levels = "An ordered factor brings its own.",
  out = "In R the default is a temporary folder. Name one to keep the results, or to resume."
)

help_of <- function(option, command) {
  text <- gsub("(%|\\[|\\]|\\*)", "\\\\\\1", option$help)
  named <- gregexpr("--[a-z]+(-[a-z]+)*", text)
  regmatches(text, named) <- lapply(regmatches(text, named), function(found) {
    sprintf("`%s`", chartr("-", "_", substring(found, 3)))
  })
  text <- gsub(" -r ", " `realizations` ", sub(" [(]default (results|describe|fit|power|paper)[)]", "", text))
  form <- switch(option$value_name,
    "A:B" = "Two numbers.",
    "A[:B]" = "One number, or two for a range.",
    "A,B" = if (grepl("Give it again", text)) "A list of vectors of two." else "A vector of two.",
    LIST = "A vector.",
    FILE = if (option$name == "couples" && command != "power") "A path, a data frame or a `table()`."
  )
  paste(c(paste0(text, "."), if (!nzchar(option$value_name)) "`TRUE` or `FALSE`.", form), collapse = " ")
}

arguments_of <- function(name, spec) {
  command <- c(spec$command, name)[1]
  options <- commands[[command]]$options
  help <- vapply(options, help_of, "", command)
  names(help) <- sub("^from$", "from_record", chartr("-", "_", vapply(options, `[[`, "", "name")))
  help <- c(help[setdiff(names(help), c("help", spec$without))], own_help[spec$own])
  more <- intersect(names(help), names(in_r))
  help[more] <- paste(help[more], in_r[more])
  # A new argument comes last, so that the others keep their places.
  earlier <- released[[paste0("assort_", name)]]
  help[intersect(c(if (!is.null(earlier)) names(formals(earlier)), spec$first, names(help)), names(help))]
}

source_of <- function(name, spec) {
  help <- arguments_of(name, spec)
  defaults <- ifelse(names(help) == "progress", c(spec$progress, "TRUE")[1], "NULL")
  # Help that is the same as that of `run` or `fit` is written once.
  others <- if (name %in% c("describe", "power", "inspect")) c("fit", "run") else setdiff("run", name)
  inherited <- unlist(lapply(others, function(other) arguments_of(other, functions[[other]])))
  own <- if (is.null(inherited)) help else help[!mapply(identical, help, unname(inherited[names(help)]))]
  c(
    "",
    paste0("#' @rdname assort_", name),
    paste0("#' @inheritParams assort_", others, recycle0 = TRUE),
    strwrap(paste("@param", names(own), own, recycle0 = TRUE), 106, exdent = 2, prefix = "#' "),
    "#' @export",
    paste0("assort_", name, " <- function("),
    paste0("    ", names(help), " = ", defaults, c(rep(",", length(help) - 1), ") {")),
    sprintf("  do_%s(as.list(environment()))", name),
    "}"
  )
}

writeLines(
  c(
    "# Written by tools/generate.R from the options of the command. Change those, and not this file.",
    unlist(Map(source_of, names(functions), functions))
  ),
  file.path(package, "R", "generated.R")
)
roxygen2::roxygenise(package)
