#' Install the assortsim command
#'
#' Unpacks the archive of a release into your own folder for R's data, [tools::R_user_dir()], and checks that
#' it runs here and gives the right numbers. From then on this package finds it. Nothing is compiled, and no
#' administrator is needed. A command that was installed before stays until the new one has passed.
#'
#' If the release's `SHA256SUMS` lies beside the archive, the archive is compared with it before anything
#' in it is run.
#'
#' @param from The path or the address of the archive for your system: `assortsim-*-windows-x86_64.zip`,
#'   `assortsim-*-macos-arm64.tar.gz` or `assortsim-*-linux-x86_64.tar.gz`.
#' @return The path of the command, invisibly. To remove it, delete the folder above its `bin`.
#' @examples
#' \dontrun{
#' assort_install(file.choose())
#' }
#' @export
assort_install <- function(from) {
  if (missing(from) || !is_path(from) || is.na(from)) {
    stop_input("`from` has to be the path or the address of a release's archive for ", this_system())
  }
  home <- installed_folder()
  # Beside its final place, so that one renaming puts it there.
  work <- tempfile("installing-", dirname(home))
  if (!dir.create(work, showWarnings = FALSE, recursive = TRUE)) {
    stop_input("cannot write to ", dirname(home), ". Name another folder as R_USER_DATA_DIR")
  }
  on.exit(unlink(work, recursive = TRUE))
  archive <- fetched(from, file.path(work, "archive"))
  check_sum(archive, from, file.path(work, "sums"))
  unpacked <- unpack_release(archive, from, file.path(work, "unpacked"))
  check_release(command_in(unpacked), from, file.path(work, "trial"))
  replace_folder(home, unpacked, file.path(work, "earlier"))
  message("Installed assortsim ", version_of_command(command_in(home)), " in ", home)
  if (nzchar(chosen_command())) {
    warn(paste(chosen_command(), "is still used, until assortsim.command and ASSORTSIM_COMMAND are unset"))
  }
  invisible(command_in(home))
}

installed_folder <- function() file.path(tools::R_user_dir("assortsim", "data"), "command")

command_in <- function(folder) file.path(folder, "bin", paste0("assortsim", if (is_windows()) ".exe"))

this_system <- function() {
  name <- Sys.info()[["sysname"]]
  paste(if (name == "Darwin") "macOS" else name, "on", Sys.info()[["machine"]])
}

# Returns the path of a file here: `from` itself, or `file` once that address has been downloaded to it.
fetched <- function(from, file) {
  if (!grepl("^(https?|file)://", from)) {
    if (!utils::file_test("-f", path.expand(from))) stop_input("there is no file ", from, ". Check the path")
    return(path.expand(from))
  }
  # R gives up after a minute, which is too soon on a slow line.
  before <- options(timeout = max(900, getOption("timeout")))
  on.exit(options(before))
  failed <- function(problem) {
    stop_input("cannot download ", from, " (", conditionMessage(problem), "). Give the path of a copy")
  }
  tryCatch(utils::download.file(from, file, mode = "wb", quiet = TRUE), warning = failed, error = failed)
  file
}

check_sum <- function(archive, from, file) {
  sums <- sub("[^/\\\\]*$", "SHA256SUMS", from)
  lines <- tryCatch(readLines(fetched(sums, file), warn = FALSE), assortsim_error = function(absent) NULL)
  # A folder of downloads may hold the list of another release, or of another program.
  listed <- substr(lines[substring(lines, 67) == basename(from)], 1, 64)
  if (length(listed) == 0) {
    message("No SHA256SUMS beside ", basename(from), " lists it, so it is checked by a trial run alone")
  } else if (!cli::hash_file_sha256(archive) %in% listed) {
    stop_input(from, " does not have the checksum that ", sums, " gives it. Download both again")
  }
}

# Returns the archive's one folder.
unpack_release <- function(archive, from, into) {
  damaged <- function(...) stop_input(from, " is not a whole archive of assortsim. Download it again")
  # A browser may have changed the name, or undone the compression.
  is_zip <- identical(readBin(archive, "raw", 2), charToRaw("PK"))
  unpack <- function(...) {
    tryCatch(
      if (is_zip) utils::unzip(archive, ...) else utils::untar(archive, ..., tar = "internal"),
      warning = damaged, error = damaged
    )
  }
  names <- if (is_zip) unpack(list = TRUE)$Name else unpack(list = TRUE)
  program <- grep("^[^/]+/bin/assortsim([.]exe)?$", names, value = TRUE)
  folder <- dirname(dirname(program))
  if (length(program) != 1 || !all(startsWith(names, folder)) || any(grepl("(^|[/\\\\])[.][.]", names))) {
    damaged()
  }
  unpack(exdir = into)
  file.path(into, folder)
}

check_release <- function(command, from, out) {
  if (is.null(version_of_command(command))) {
    stop_input("the command in ", from, " does not run here. Take the archive for ", this_system())
  }
  checked_command(command, paste("the command in", from))
  job <- c("run", "-N", "500", "-b", "0,1,inf", "-r", "4", "--seed", "1", "--engine", "cpu", "-o")
  processx::run(command, in_system_encoding(c(job, path_for_command(out))), error_on_status = FALSE)
  # A seed gives the same bytes in every release, and on every system.
  if (!isTRUE(tools::md5sum(file.path(out, "realizations.csv")) == "365973efdd57e4d169ea1f4f2a5222b3")) {
    stop_run("the command in ", from, " does not give the right numbers here. Download it again")
  }
}

replace_folder <- function(home, new, aside) {
  # Windows renames no folder while a program in it runs, or is being scanned for viruses.
  moved <- function(from, to) {
    for (attempt in 1:20) {
      if (suppressWarnings(file.rename(from, to))) {
        return(TRUE)
      }
      Sys.sleep(0.25)
    }
    FALSE
  }
  if ((!dir.exists(home) || moved(home, aside)) && moved(new, home)) {
    return()
  }
  if (dir.exists(aside)) moved(aside, home)
  stop_run("cannot replace ", home, ". Let any running job of assortsim end, and try again")
}
