// Dates and times of day in cells, as days since 1970.
#pragma once

#include "text/text.hpp"

namespace assortsim::io {

enum class DateOrder { year_first, day_first, month_first };

/// Three numbers for the day, and perhaps three for its time. What follows the seconds is passed over.
std::optional<double> days_of(std::string_view text, DateOrder order);
/// Such as 9:05, 10:05:00 or 1:30 pm.
std::optional<double> time_of_day(std::string_view text);
/// Such as 1-Apr-2022, 01APR22, 2022 Apr 1, or April 1, 2022 10:30. `parts` is how many of day and year it
/// has to have, so that 1 Apr and April are read only among their like.
std::optional<double> days_with_month_name(std::string_view cell, size_t parts);

/// In any of these forms, also with a year of two digits. An id such as 1234-5-6 is none, by its year.
bool looks_like_date(std::string_view text);

}  // namespace assortsim::io
