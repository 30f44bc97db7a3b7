# The parts of a report. All text is escaped, so labels from a user's data stay text.

report_style <- "<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; font-size: 14px; display: block; overflow-x: auto }
th, td { text-align: left; padding: 0.25rem 0.7rem; border-bottom: 1px solid #ddd; white-space: nowrap }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f4f4; padding: 0.7rem }
aside { border-left: 4px solid #E69F00; background: #fdf6e7; padding: 0.1rem 1rem }
figure { margin: 2rem 0 } img { max-width: 100% } figcaption { color: #444 }
</style>"

escaped <- function(text) {
  entities <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;")
  for (sign in names(entities)) text <- gsub(sign, entities[[sign]], text, fixed = TRUE)
  text
}

# One element for each text.
tagged <- function(tag, texts) paste0("<", tag, ">", escaped(texts), "</", tag, ">", recycle0 = TRUE)

html_section <- function(heading, lines) if (length(lines) > 0) c(tagged("h2", heading), tagged("p", lines))

html_warnings <- function(lines) {
  if (length(lines) > 0) c("<aside>", html_section("Warnings about the data", lines), "</aside>")
}

html_table <- function(table) {
  cells <- lapply(table, function(values) {
    tagged("td", ifelse(is.na(values), "", if (is.numeric(values)) rounded_text(values) else paste(values)))
  })
  header <- paste(tagged("th", chartr("_", " ", names(table))), collapse = "")
  c("<table>", paste0("<tr>", c(header, do.call(paste0, unname(cells))), "</tr>"), "</table>")
}

# Counts keep all their digits.
rounded_text <- function(numbers) {
  ifelse(numbers == round(numbers), sprintf("%.0f", numbers), short_numbers(numbers))
}

# `height` is in inches.
html_figure <- function(figure, caption, height) {
  file <- paste0(temporary_path(), ".png")
  on.exit(unlink(file))
  ggplot2::ggsave(file, figure, width = 8, height = height, dpi = 110, bg = "white", limitsize = FALSE)
  image <- gsub("\n", "", jsonlite::base64_enc(readBin(file, "raw", file.size(file))), fixed = TRUE)
  paste0(
    "<figure><img alt=\"", escaped(caption), "\" src=\"data:image/png;base64,", image, "\">",
    tagged("figcaption", caption), "</figure>"
  )
}
