# A function's arguments as the words of a command line, with a file for each table.

table_arguments <- c("links", "nodes", "couples", "points", "degree_table", "rule_table", "founders")
path_arguments <- c(table_arguments, "out", "from_record", "json")

is_path <- function(value) is.character(value) && length(value) == 1 && is.null(dim(value))

# `given`, with those of the further arguments that it does not have.
with_defaults <- function(given, ...) {
  further <- list(...)
  given <- Filter(Negate(is.null), given)
  c(given, further[setdiff(names(further), names(given))])
}

# Runs a command with those arguments that are not NULL. Tables are kept in `out`, so that the job can be
# resumed and repeated. Returns the command's output.
call_command <- function(command, given, operands = character(), ...) {
  given <- Filter(Negate(is.null), given)
  progress <- given[["progress"]] %||% FALSE
  given$progress <- NULL
  if (is.logical(given[["header"]])) {
    given$header <- if (isTRUE(given[["header"]])) "yes" else "no"
  }
  given <- with_awkward_names_as_places(with_links_as_table(with_rule_as_table(given)))
  # For `power`, these are numbers.
  tables <- setdiff(table_arguments, if (command == "power") "couples")
  folder <- path.expand(given[["out"]] %||% temporary_path())
  kept <- keep_tables(given[intersect(tables, names(given))], folder)
  given[names(kept$paths)] <- kept$paths
  if (is.null(given[["out"]])) on.exit(kept$take_back())
  reword <- function(text) in_words_of_r(text, kept$paths)
  withCallingHandlers(
    drive(command, c(operands, words_for(given)), progress, reword, ...),
    assortsim_input_error = function(error) kept$take_back()
  )
}

words_for <- function(given) {
  options <- sub("^from-record$", "from", chartr("_", "-", names(given)))
  values <- vapply(names(given), function(name) text_of_argument(given[[name]], name), "")
  paste0("--", options, "=", values, recycle0 = TRUE)
}

text_of_argument <- function(value, name) {
  if (is.function(value) || length(value) == 0 || anyNA(value)) {
    stop_input("`", name, "` is empty, NA or no vector. Give it a value, or leave it out")
  }
  if (name %in% path_arguments && is_path(value)) {
    return(path_for_command(value))
  }
  paste(as_bytes(texts_of_items(value, with_names = name == "during_burn_in")), collapse = ",")
}

texts_of_items <- function(value, with_names) {
  text <- if (is.list(value)) vapply(value, as_text, "") else as_text(value)
  if (is.logical(value)) text <- tolower(text)
  if (with_names && !is.null(names(value))) paste0(names(value), "=", text) else text
}

# Linux and macOS want a file's name in the locale's own encoding.
path_for_command <- function(path) {
  if (is_windows()) {
    return(as_bytes(enc2utf8(path.expand(path))))
  }
  if (l10n_info()$`Latin-1`) enc2native(path.expand(path)) else path.expand(as_bytes(as_utf8(path)))
}

# Each is named after its content, so that it never replaces that of another job.
keep_tables <- function(arguments, out) {
  tables <- Filter(Negate(is_path), arguments)
  inputs <- file.path(out, "inputs")
  new_folders <- Filter(Negate(dir.exists), c(inputs, out))
  paths <- list()
  added <- character()
  for (name in names(tables)) {
    draft <- temporary_path()
    write_table(as_table(tables[[name]], name), draft)
    paths[[name]] <- file.path(inputs, paste0(name, "-", substr(tools::md5sum(draft), 1, 12), ".csv"))
    added <- c(added, Filter(Negate(file.exists), paths[[name]]))
    dir.create(inputs, showWarnings = FALSE, recursive = TRUE)
    is_kept <- suppressWarnings(copy_whole(draft, paths[[name]]))
    unlink(draft)
    if (!is_kept) stop_input("cannot write to ", out, ". Choose another `out`")
  }
  take_back <- function() {
    unlink(added)
    for (folder in new_folders) {
      if (length(list.files(folder, all.files = TRUE, no.. = TRUE)) == 0) unlink(folder, recursive = TRUE)
    }
  }
  list(paths = paths, take_back = take_back)
}

# Other shards may be keeping the same table. file.copy() appends, so two at once would double it.
copy_whole <- function(from, to) {
  if (identical(unname(tools::md5sum(to)), unname(tools::md5sum(from)))) {
    return(TRUE)
  }
  bytes <- readBin(from, "raw", file.size(from))
  is_written <- function(path) !inherits(try(writeBin(bytes, path), silent = TRUE), "try-error")
  partial <- tempfile(paste0(".", Sys.getpid(), "-"), dirname(to))
  on.exit(unlink(partial))
  # A mounted bucket may not rename.
  is_written(partial) && (file.rename(partial, to) || is_written(to))
}

as_table <- function(value, name) {
  if (name == "points" && (is.list(value) || is.matrix(value))) {
    value <- as.data.frame(value, check.names = FALSE)
  }
  if (!is.data.frame(value)) {
    stop_input("`", name, "` takes a path or a data frame, not a ", class(value)[1])
  }
  is_nested <- vapply(value, function(column) is.list(column) || NCOL(column) > 1, NA)
  is_nested <- is_nested & !vapply(value, inherits, NA, "POSIXlt")
  # Such a column holds no trait or id. It keeps its place, since columns may be named by their places.
  value[is_nested] <- NA
  value
}

# The command names its options and its files.
in_words_of_r <- function(text, paths) {
  for (name in names(paths)) {
    text <- gsub(as_utf8(paths[[name]]), paste0("the table given as `", name, "`"), text, fixed = TRUE)
  }
  options <- gregexpr("(?<![[:alnum:]-])--(?!help)[a-z]+(-[a-z]+)*", text, perl = TRUE)
  regmatches(text, options) <- lapply(regmatches(text, options), function(found) {
    sprintf("`%s`", sub("^from$", "from_record", chartr("-", "_", substring(found, 3))))
  })
  text
}
