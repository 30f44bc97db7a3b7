#' Find the assortsim command
#'
#' This package does its work through the `assortsim` command. It is looked for in the option
#' `assortsim.command`, in the environment variable `ASSORTSIM_COMMAND`, where [assort_install()] puts it, and
#' on the `PATH`, in that order.
#'
#' @param required If `FALSE`, a command that is missing or too old gives `NULL` in place of an error.
#' @return The path of the command.
#' @examples
#' assort_command(required = FALSE)
#' @export
assort_command <- function(required = TRUE) {
  if (!required) {
    return(tryCatch(assort_command(), assortsim_error = function(error) NULL))
  }
  wanted <- path.expand(chosen_command())
  # Sys.which() is only for bare names, since on Windows it garbles a path in another script.
  paths <- if (nzchar(wanted)) paste0(wanted, c("", ".exe")) else command_in(installed_folder())
  paths <- paths[utils::file_test("-f", paths) & basename(paths) != paths]
  path <- if (length(paths) > 0) paths[1] else Sys.which(if (nzchar(wanted)) wanted else "assortsim")
  if (!nzchar(path)) {
    where <- if (nzchar(wanted)) paste("at", wanted) else "on the PATH"
    stop_run("the assortsim command was not found ", where, ". ", how_to_get_it)
  }
  checked_command(unname(path))
}

chosen_command <- function() getOption("assortsim.command", Sys.getenv("ASSORTSIM_COMMAND"))

is_windows <- function() .Platform$OS.type == "windows"

checked_command <- function(path, name = path) {
  found <- version_of_command(path)
  # A later patch of this package needs no new option.
  needed <- utils::packageVersion("assortsim")[, 1:2]
  if (is.null(found)) {
    stop_run(name, " does not answer --version as assortsim does. ", how_to_get_it)
  }
  if (found < needed) {
    stop_run(name, " is version ", found, ", and this package needs ", needed, " or later. ", how_to_get_it)
  }
  path
}

how_to_get_it <- paste(
  "To get it, give assort_install() the archive of a current release. If you have built it with",
  "scripts/quickstart, set options(assortsim.command = \"/path/to/build/release/assortsim\")."
)

version_of_command <- function(path) {
  said <- tryCatch(processx::run(path, "--version", timeout = 60)$stdout, error = function(error) "")
  number <- regmatches(said, regexec("^assortsim ([0-9]+([.][0-9]+)+)", said))[[1]]
  if (length(number) > 0) package_version(number[2])
}
