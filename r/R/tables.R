# Data frames to CSV files and back.

write_table <- function(table, path) {
  quoted <- function(text) {
    paste0("\"", gsub("\"", "\"\"", as_bytes(text), fixed = TRUE, useBytes = TRUE), "\"")
  }
  columns <- lapply(unname(as.list(table)), function(values) quoted(as_text(values)))
  rows <- if (nrow(table) > 0) do.call(paste, c(columns, sep = ","))
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(c(paste(quoted(as_text(names(table))), collapse = ","), rows), connection, useBytes = TRUE)
}

rows_at_once <- 50000
label_columns <- c("node_a", "node_b", "id", "group", "deme", "trait")
text_columns <- c(
  "side", "network", "rule", "parameter", "design", "figure", "claim", "measure", "verdict", "statistic"
)

# `finish` is applied to some rows at a time, so that a large table is never in memory as text.
read_cells <- function(path, classes = "character", finish = identity) {
  # This connection hands on the bytes as they are, whatever the option "encoding" says.
  connection <- file(path, "rt", encoding = "native.enc")
  on.exit(close(connection))
  read_some <- function(...) {
    finish(utils::read.csv(
      connection, ...,
      colClasses = classes, na.strings = character(), check.names = FALSE, encoding = "UTF-8",
      nrows = rows_at_once
    ))
  }
  parts <- list(read_some())
  while (nrow(parts[[length(parts)]]) == rows_at_once) {
    parts <- c(parts, list(read_some(header = FALSE, col.names = names(parts[[1]]))))
  }
  if (length(parts) == 1) parts[[1]] else list2DF(do.call(Map, c(list(f = c), parts)))
}

read_table <- function(path) {
  # This one is large, and its numbers have too few digits for R's quicker reader to miss one.
  if (basename(path) == "simulations.csv") {
    columns <- lengths(strsplit(readLines(path, 1), ",", fixed = TRUE))
    return(read_cells(path, c("character", rep("numeric", columns - 1))))
  }
  read_cells(path, finish = with_types)
}

with_types <- function(table) {
  for (name in names(table)) {
    table[[name]] <- if (name %in% label_columns) {
      # The command puts an apostrophe before what a spreadsheet would run as a formula.
      sub("^'('*[-=+@\t\r])", "\\1", table[[name]])
    } else if (name %in% text_columns) {
      table[[name]]
    } else if (name == "with_order") {
      table[[name]] == "true"
    } else {
      exact_numbers(table[[name]])
    }
  }
  table
}

read_weights <- function(path) {
  cells <- as.matrix(read_cells(path)[-1])
  matrix(exact_numbers(cells), nrow(cells))
}
