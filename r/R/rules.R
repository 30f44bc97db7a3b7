# A caller's own rule, as a matrix, a data frame or a function, in the form of the command's table.

with_rule_as_table <- function(given) {
  are_names <- is.character(given[["rule"]]) && is.null(dim(given[["rule"]]))
  if (!is.null(given[["rule"]]) && !are_names) {
    if (!is.null(given[["rule_table"]])) {
      stop_input("`rule` and `rule_table` are two rules. Leave out one")
    }
    given$rule_table <- given[["rule"]]
    given$rule <- NULL
  }
  rule <- given[["rule_table"]]
  if (is.null(rule) || is_path(rule)) {
    return(given)
  }
  weights <- if (is.function(rule)) sampled_rule(rule, isTRUE(given[["rule_steps"]])) else rule
  if (is.data.frame(weights)) weights <- with_labels_as_names(weights)
  if (length(dim(weights)) != 2 || !mode(as.matrix(weights)) %in% c("numeric", "logical")) {
    stop_input("`rule` takes a name, a matrix of numbers with side A down, or a function of a and b")
  }
  weights <- as.matrix(weights) + 0
  given$rule_table <- labelled_table(
    weights, rule_labels("a", rownames(weights), nrow(weights)),
    rule_labels("b", colnames(weights), ncol(weights))
  )
  given
}

# read.csv() leaves the labels of the rows in the first column, and puts an X before numbers as names.
with_labels_as_names <- function(table) {
  is_number <- grepl("^X?[0-9.]*[0-9]$", names(table))
  has_corner <- names(table)[1] %in% c("X", "", "...1") || (!is_number[1] && all(is_number[-1]))
  if (ncol(table) < 2 || !(has_corner || is.character(table[[1]]) || is.factor(table[[1]]))) {
    return(table)
  }
  if (anyDuplicated(table[[1]])) {
    stop_input("`rule` seems to have a row for each pair of values. Turn it into a matrix with xtabs()")
  }
  weights <- as.matrix(table[-1])
  across <- sub("^X(?=[0-9.]+$)", "", names(table)[-1], perl = TRUE)
  dimnames(weights) <- list(as.character(table[[1]]), across)
  weights
}

# Words, unless the caller's own labels are numbers, whose order the command then checks.
rule_labels <- function(side, labels, count) {
  are_numbers <- count > 1 && !is.null(labels) && !anyNA(suppressWarnings(as.numeric(labels)))
  if (are_numbers) labels else paste0(side, seq_len(count))
}

# At evenly spaced points with both ends, or at the middle of each class. It is called for one pair at a
# time, since a function for single numbers may silently give other results for vectors.
sampled_rule <- function(rule, in_steps) {
  points <- if (in_steps) (0:256 + 0.5) / 257 else 0:256 / 256
  vapply(points, function(b) vapply(points, function(a) as.numeric(rule(a, b)), 0), points)
}
