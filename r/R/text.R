# R's values as text for the command, and back, with every digit and in any locale.

# R leaves numbers to the C library, whose decimal mark a user can have changed.
with_decimal_point <- function(code) {
  before <- Sys.getlocale("LC_NUMERIC")
  if (before != "C") {
    Sys.setlocale("LC_NUMERIC", "C")
    on.exit(suppressWarnings(Sys.setlocale("LC_NUMERIC", before)))
  }
  code
}

# R before 4.2 on Windows has a code page, such as that of Latin-1 or of Japanese.
has_legacy_encoding <- function() l10n_info()$`Latin-1` || (is_windows() && !l10n_info()$`UTF-8`)

# The bytes of UTF-8, marked so. In the C locale, text that was read from a file has them already.
as_utf8 <- function(text) {
  has_them <- Encoding(text) == "unknown" & validUTF8(text) & !has_legacy_encoding()
  if (any(has_them)) Encoding(text)[has_them] <- "UTF-8"
  enc2utf8(text)
}

# So that nothing converts them on their way to the command.
as_bytes <- function(text) {
  if (length(text) > 0) Encoding(text) <- "unknown"
  text
}

# A missing value is empty.
as_text <- function(values) {
  if (inherits(values, "POSIXt")) {
    text <- format(as.POSIXct(values), "%Y-%m-%dT%H:%M:%S", tz = "UTC")
  } else if (is.double(values) && !inherits(values, c("Date", "integer64"))) {
    text <- number_text(as.vector(unclass(values)))
  } else {
    text <- as_utf8(as.character(values))
  }
  text[is.na(values)] <- ""
  text
}

# With 15 digits where those are enough, since 0.1 reads better in a message than 0.10000000000000001.
number_text <- function(numbers) {
  text <- with_decimal_point(sprintf("%.15g", numbers))
  is_short <- is.finite(numbers)
  is_short[is_short] <- exact_numbers(text[is_short]) == numbers[is_short]
  is_long <- !is_short | (abs(numbers) >= 1e15 & abs(numbers) < 1e17)
  text[is_long] <- tolower(with_decimal_point(sprintf("%.17g", numbers[is_long])))
  text
}

# R's own reader can be wrong in the last digit. That of JSON is not.
exact_numbers <- function(text) {
  numbers <- rep(NA_real_, length(text))
  numbers[text == "inf"] <- Inf
  numbers[text == "-inf"] <- -Inf
  is_finite <- !text %in% c("", "inf", "-inf", "nan")
  json <- paste0("[", paste(text[is_finite], collapse = ","), "]")
  numbers[is_finite] <- as.numeric(unlist(with_decimal_point(jsonlite::parse_json(json))))
  numbers
}

read_utf8 <- function(path) {
  text <- rawToChar(readBin(path, "raw", file.size(path)))
  Encoding(text) <- "UTF-8"
  text
}

parse_json <- function(text) {
  with_decimal_point(jsonlite::parse_json(text, simplifyVector = TRUE, bigint_as_char = TRUE))
}
