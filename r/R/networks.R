# Graphs and matrices as the tables that the command reads. Each function returns the arguments with a
# data frame in their place, and with the options that say how it is laid out.

rates_column <- "encounter rate"

with_links_as_table <- function(given) {
  links <- given[["links"]]
  if (is.null(links) || is_path(links)) {
    return(given)
  }
  if (inherits(links, "igraph")) {
    return(with_graph_as_tables(given))
  }
  if (inherits(links, "network")) {
    return(with_statnet_as_tables(given))
  }
  if (inherits(links, "Matrix")) {
    links <- as.matrix(links)
  }
  if (is.matrix(links)) {
    return(with_matrix_as_table(given, links))
  }
  if (!is.data.frame(links)) {
    stop_input("`links` takes a path, a data frame, a matrix or a graph, not a ", class(links)[1])
  }
  with_frame_as_table(given, links)
}

with_frame_as_table <- function(given, links) {
  if (has_matrix_layout(links, given)) {
    if (is.null(given[["links_format"]]) && all(grepl("(^|[.])[0-9]+$", rownames(links)))) {
      refuse_if_ends_could_be_ids(as.matrix(links), given) # rbind() and split() make such names
    }
    return(with_matrix_as_table(given, as.matrix(links)))
  }
  with_defaults(given, header = "yes", separator = "comma")
}

# As as.data.frame.matrix() gives it: numbers, with the names of one side as row names.
has_matrix_layout <- function(table, given) {
  has_row_names <- is.character(attr(table, "row.names"))
  has_row_names && !is_said_to_be_edges(table, given) &&
    all(vapply(table, function(x) is.numeric(x) || is.logical(x), NA))
}

is_said_to_be_edges <- function(links, given) {
  names_a_column <- any(unlist(given[c("encounter_rates", "count_column")]) %in% colnames(links))
  names_a_column || !is.null(given[["link_columns"]]) || identical(given[["links_format"]], "edges")
}

# Counts have a 0 here and there, and ids have none.
refuse_if_ends_could_be_ids <- function(links, given) {
  ends <- links[, seq_len(min(2, ncol(links)))]
  could_be_ids <- ncol(links) > 1 && !anyNA(ends) && all(ends >= 1 & ends == round(ends)) && any(ends > 1)
  if (could_be_ids && !identical(given[["encounter_rates"]], "cells")) {
    stop_input(
      "the first two columns of `links` could be pairs or counts. ",
      "Say which with links_format = \"edges\" or \"matrix\""
    )
  }
}

with_matrix_as_table <- function(given, links) {
  layout <- given[["links_format"]] %||% layout_of_matrix(links, given)
  if (layout == "matrix") {
    given$links <- labelled_table(links, rownames(links), colnames(links))
  } else {
    given$links <- as.data.frame(links)
    names(given$links) <- colnames(links) %||% c("source", "target", seq_len(ncol(links))[-(1:2)])
  }
  with_defaults(given, links_format = layout, header = "yes", separator = "comma")
}

layout_of_matrix <- function(links, given) {
  if (is.character(links) || is_said_to_be_edges(links, given)) {
    return("edges")
  }
  if (is.null(rownames(links)) && !is.null(colnames(links))) {
    refuse_if_ends_could_be_ids(links, given) # as cbind() gives an edge list
  }
  is_plainly_a_matrix <- ncol(links) != 2 || all(links %in% c(0, 1, NA)) || !is.null(rownames(links))
  if (!is_plainly_a_matrix && !identical(given[["encounter_rates"]], "cells")) {
    stop_input(
      "`links` has two columns of numbers, which could be pairs or counts. ",
      "Say which with links_format = \"edges\" or \"matrix\""
    )
  }
  "matrix"
}

# With an empty corner. Rows and columns without names are numbered from 1.
labelled_table <- function(values, down = NULL, across = NULL) {
  cells <- lapply(seq_len(ncol(values)), function(column) unname(values[, column]))
  table <- list2DF(c(list(down %||% seq_len(nrow(values))), cells))
  names(table) <- c("", across %||% seq_len(ncol(values)))
  table
}

with_graph_as_tables <- function(given) {
  graph <- given[["links"]]
  traits <- igraph::vertex_attr(graph)
  ids <- traits[["name"]] %||% seq_len(igraph::vcount(graph))
  with_parts_of_graph(given, ids, traits, igraph::as_edgelist(graph, names = FALSE), igraph::edge_attr(graph))
}

# In a bipartite network of statnet, the first so many vertices are one side.
with_statnet_as_tables <- function(given) {
  loadNamespace("network") # for its method of as.data.frame
  graph <- given[["links"]]
  vertices <- as.list(as.data.frame(graph, unit = "vertices"))
  ids <- vertices[["vertex.names"]] %||% seq_len(network::network.size(graph))
  traits <- vertices[setdiff(names(vertices), c("vertex.names", "is_actor"))]
  if (network::is.bipartite(graph) && !any(c("side", "type") %in% names(traits))) {
    traits$side <- ifelse(seq_along(ids) <= network::get.network.attribute(graph, "bipartite"), "A", "B")
  }
  edges <- as.data.frame(graph, unit = "edges")
  ends <- cbind(match(edges$.tail, ids), match(edges$.head, ids))
  with_parts_of_graph(given, ids, traits, ends, edges[-(1:2)])
}

with_parts_of_graph <- function(given, ids, traits, ends, edge_attributes) {
  if (anyDuplicated(ids)) {
    stop_input("two vertices of the graph have the name ", ids[anyDuplicated(ids)], ". Rename one")
  }
  given$links <- data.frame(source = ids[ends[, 1]], target = ids[ends[, 2]])
  rates <- given[["encounter_rates"]]
  if (!is.null(rates) && rates != "repeats") {
    given$links[[rates_column]] <- edge_values(edge_attributes, rates)
    given$encounter_rates <- rates_column
  }
  traits <- traits[setdiff(names(traits), c("name", "id"))]
  if (length(traits) > 0) {
    given <- with_defaults(given, nodes = list2DF(c(list(id = ids), traits)))
  }
  if (!any(c("nodes", "find_sides", "separate_ids") %in% names(given))) {
    stop_input(
      "the graph does not say which side each vertex is on. ",
      "Give its vertices a `type` or `side` attribute, or add find_sides = TRUE"
    )
  }
  with_defaults(given, links_format = "edges", header = "yes", separator = "comma")
}

edge_values <- function(attributes, name) {
  known <- names(attributes)
  if (!name %in% known) {
    stop_input(
      "the graph has no edge attribute \"", name, "\" for `encounter_rates`. ",
      if (length(known) > 0) paste("Choose one of:", toString(known)) else "Leave that out"
    )
  }
  attributes[[name]]
}
