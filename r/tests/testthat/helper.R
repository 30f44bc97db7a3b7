# Runs the command itself, as a user in a shell would.
command <- function(...) processx::run(assort_command(), as.character(c(...)))$stdout

small_run <- function(...) assort_run(..., realizations = 3, seed = 1, progress = FALSE)

quick_fit <- function(...) assort_fit(..., simulations = 600, seed = 1, progress = FALSE)

some_couples <- function(slope = 1) data.frame(wife = 1:40, husband = slope * 1:40 + 30 * sin(1:40))

# A program of that shell script, in place of the command.
local_stand_in <- function(script, where = parent.frame()) {
  testthat::skip_on_os("windows")
  path <- withr::local_tempfile(.local_envir = where)
  writeLines(c("#!/bin/sh", script), path)
  Sys.chmod(path, "755")
  withr::local_options(assortsim.command = path, .local_envir = where)
}

# Starts another R, with this package, on these lines.
start_r <- function(lines, ...) {
  script <- tempfile(fileext = ".R")
  writeLines(c("library(assortsim)", lines), script)
  libraries <- paste(.libPaths(), collapse = .Platform$path.sep)
  processx::process$new(
    file.path(R.home("bin"), "Rscript"), script,
    env = c("current", R_LIBS = libraries, R_TESTS = ""), ...
  )
}
