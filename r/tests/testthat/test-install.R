# An archive laid out as a release is, whose command is that shell script.
local_archive <- function(script, where = parent.frame()) {
  testthat::skip_on_os("windows")
  folder <- withr::local_tempdir(.local_envir = where)
  withr::local_dir(folder)
  dir.create("assortsim-9/bin", recursive = TRUE)
  writeLines(c("#!/bin/sh", script), "assortsim-9/bin/assortsim")
  Sys.chmod("assortsim-9/bin/assortsim", "755")
  utils::tar("release.tar.gz", "assortsim-9", compression = "gzip", tar = "internal")
  file.path(folder, "release.tar.gz")
}

test_that("a command that is installed is found, and stays until a better one has passed", {
  real <- shQuote(assort_command())
  withr::local_envvar(R_USER_DATA_DIR = withr::local_tempfile(), ASSORTSIM_COMMAND = NA)
  withr::local_options(assortsim.command = NULL)
  good <- local_archive(paste("exec", real, '"$@"'))
  expect_match(capture_messages(installed <- assort_install(good)), "Installed assortsim", all = FALSE)
  expect_identical(assort_command(), installed)
  expect_identical(nrow(small_run(nodes_per_side = 20)$realizations), 3L)

  cut_short <- withr::local_tempfile()
  writeBin(readBin(good, "raw", file.size(good) %/% 2), cut_short)
  refused <- list(
    "does not run here" = local_archive("exit 126"),
    "is version 0.1.0" = local_archive("echo assortsim 0.1.0"),
    "the right numbers" = local_archive(c("case $1 in run) set -- \"$@\" -k 4;; esac", paste(real, '"$@"'))),
    "not a whole archive" = cut_short,
    "no file" = tempfile(),
    "cannot download" = paste0("file://", tempfile())
  )
  for (cause in names(refused)) {
    expect_error(suppressMessages(assort_install(refused[[cause]])), cause, class = "assortsim_error")
  }
  expect_identical(list.files(dirname(dirname(dirname(installed)))), "command")
  expect_match(readLines(installed)[2], "^exec")

  again <- local_archive(c("# again", paste("exec", real, '"$@"')))
  suppressMessages(assort_install(paste0("file://", again)))
  expect_identical(readLines(installed)[2], "# again")
})

test_that("an archive that differs from its SHA256SUMS is refused before it is run", {
  skip_if(!nzchar(Sys.which("sha256sum")))
  ran <- withr::local_tempfile()
  archive <- local_archive(c(paste("touch", shQuote(ran)), paste("exec", shQuote(assort_command()), '"$@"')))
  withr::local_envvar(R_USER_DATA_DIR = withr::local_tempfile(), ASSORTSIM_COMMAND = NA)
  withr::local_options(assortsim.command = NULL)
  withr::local_dir(dirname(archive))
  true_line <- system2("sha256sum", basename(archive), stdout = TRUE)
  other_sum <- strrep("0", 64)

  writeLines(paste0(other_sum, substring(true_line, 65)), "SHA256SUMS")
  for (from in c(archive, basename(archive), paste0("file://", archive))) {
    expect_error(assort_install(from), "does not have the checksum", class = "assortsim_error")
  }
  expect_false(file.exists(ran))

  writeLines(c(paste(other_sum, " another.zip"), true_line), "SHA256SUMS")
  expect_match(capture_messages(assort_install(archive)), "^Installed")
  writeLines(paste(other_sum, " another.zip"), "SHA256SUMS")
  expect_match(capture_messages(assort_install(archive))[1], "by a trial run alone")
})
