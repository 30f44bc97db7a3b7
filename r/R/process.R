# Runs the command, and turns what it says into R's messages, warnings and errors.

.onLoad <- function(...) {
  # Otherwise processx keeps the news of every child's end, and those of mclapply() stay as zombies.
  if (!nzchar(Sys.getenv("PROCESSX_NOTIFY_OLD_SIGCHLD"))) Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")
}

# A system may clean away the temporary folder of an R that has run for days.
temporary_path <- function(pattern = "file") tempfile(pattern, tempdir(check = TRUE))

# Elsewhere an argument is bytes. Windows takes letters, so it has to be told that ours are UTF-8.
in_system_encoding <- function(words) {
  if (is_windows()) Encoding(words) <- "UTF-8"
  words
}

# Returns its output. `reword` adapts each text to the caller. `succeeded` can accept a status other than 0.
drive <- function(command, words, progress, reword = identity, succeeded = function() FALSE) {
  output <- temporary_path()
  process <- processx::process$new(
    assort_command(), in_system_encoding(c(command, words)),
    stdout = output, stderr = "|", windows_hide_window = TRUE,
    env = c("current", ASSORTSIM_EVENTS = "json")
  )
  display <- new_display(progress)
  # However this function is left, by an interrupt too, the command first saves its finished work.
  on.exit({
    stop_gently(process)
    display$clear()
    unlink(output)
  })
  said <- listen_to(process, display, reword)
  process$wait()
  display$clear()
  # Only now, so that a caller who stops at a warning does not stop the work half way.
  for (text in said$warnings) warn(text)
  status <- process$get_exit_status()
  if (status != 0 && !succeeded()) {
    stop_for_status(status, said$errors)
  }
  read_utf8(output)
}

listen_to <- function(process, display, reword) {
  said <- list(warnings = character(), errors = character())
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    for (line in process$read_error_lines()) {
      # A line that is no event comes from the system, or from a crash.
      event <- tryCatch(jsonlite::parse_json(line), error = function(error) NULL)
      if (!is.list(event)) event <- list(error = line)
      switch(names(event)[1],
        progress = display$progress(event$progress),
        message = display$message(reword(event$message)),
        warning = said$warnings <- c(said$warnings, reword(event$warning)),
        error = said$errors <- c(said$errors, reword(event$error))
      )
    }
  }
  said
}

stop_gently <- function(process) {
  if (!process$is_alive()) {
    return()
  }
  process$interrupt()
  # It may be waiting to write. A second interrupt leaves this loop, and the command then ends by itself.
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    process$read_error()
  }
  process$wait()
}

stop_for_status <- function(status, errors) {
  text <- paste(errors, collapse = "\n")
  if (status == 2) {
    stop_input(text)
  }
  stop_run(if (nzchar(text)) text else paste("the assortsim command ended with the status", status))
}
