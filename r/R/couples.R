# What a data frame would lose as text: the order of a factor's levels, and names that an option cannot hold.

with_ranked_traits <- function(given) {
  name <- if (is.null(given[["couples"]])) "nodes" else "couples"
  table <- given[[name]]
  if (name == "couples" && is.matrix(table)) {
    return(with_matrix_of_couples(given, table))
  }
  if (!is.data.frame(table) || !is.null(given[["levels"]])) {
    return(given)
  }
  for (column in trait_places(table, given, name)) {
    if (is.ordered(table[[column]])) {
      is_missing <- as.character(table[[column]]) %in% as_text(given[["missing_values"]])
      table[[column]] <- ifelse(is_missing, NA, as.integer(table[[column]]))
    }
  }
  given[[name]] <- table
  given
}

trait_places <- function(table, given, name) {
  traits <- given[[if (name == "couples") "trait_columns" else "attractiveness_column"]]
  if (is.numeric(traits)) {
    return(intersect(traits, seq_along(table)))
  }
  if (is.null(traits)) {
    others <- unlist(given[c("group_column", "pair_column", "order_column", "id_columns")])
    traits <- if (name == "couples") setdiff(names(table), others) else "attractiveness"
  }
  which(names(table) %in% c(traits, unlist(strsplit(traits, ",", fixed = TRUE))))
}

with_matrix_of_couples <- function(given, counts) {
  if (!is.table(counts) && !identical(given[["couples_format"]], "counts")) {
    given$couples <- as.data.frame(counts)
    return(given)
  }
  # addmargins() calls its totals Sum.
  is_value <- lapply(1:2, function(side) {
    !(dimnames(counts)[[side]] %||% character(dim(counts)[side])) %in% c("Sum", "sum", "Total")
  })
  counts <- counts[is_value[[1]], is_value[[2]], drop = FALSE]
  labels <- lapply(list(rownames(counts), colnames(counts)), values_of_labels, given)
  given$couples <- labelled_table(counts, labels[[1]], labels[[2]])
  given <- with_defaults(given, couples_format = "counts")
  if (is.null(given[["links"]])) with_defaults(given, header = "yes") else given
}

# table() keeps the order of a factor's levels. Other words come in that of the alphabet, which is no rank.
values_of_labels <- function(labels, given) {
  is_known <- !is.na(labels)
  words <- labels[is_known]
  if (!is.null(given[["levels"]]) || !anyNA(suppressWarnings(as.numeric(words)))) {
    return(if (!is.null(labels)) ifelse(is_known, labels, "NA"))
  }
  if (!is.unsorted(words)) {
    stop_input(
      "the table of `couples` has ", toString(words), " in the order of the alphabet. ",
      "List them from least to most attractive as `levels`"
    )
  }
  ifelse(is_known, cumsum(is_known), "NA")
}

# The command splits a list of columns at commas, and takes digits for a place. Such names become places.
with_awkward_names_as_places <- function(given) {
  of_couples <- given[["couples"]] %||% given[["nodes"]]
  tables <- list(
    trait_columns = of_couples, id_columns = of_couples, group_column = of_couples, pair_column = of_couples,
    order_column = of_couples, mate_column = of_couples, id_column = given[["nodes"]],
    side_column = given[["nodes"]], attractiveness_column = given[["nodes"]], link_columns = given[["links"]],
    encounter_rates = given[["links"]], count_column = given[["links"]] %||% of_couples
  )
  for (option in intersect(names(tables), names(given))) {
    if (is.data.frame(tables[[option]]) && is.character(given[[option]])) {
      places <- match(as_utf8(given[[option]]), as_utf8(names(tables[[option]])))
      is_awkward <- !is.na(places) & grepl("^[0-9]*$|[,\n\r\t]|^ | $", given[[option]], useBytes = TRUE)
      given[[option]][is_awkward] <- places[is_awkward]
    }
  }
  given
}
