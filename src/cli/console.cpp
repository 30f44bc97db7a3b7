#include "cli/console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "text/json.hpp"

namespace assortsim::cli {
namespace {

bool writes_events() {
  const char* form = std::getenv("ASSORTSIM_EVENTS");
  return form != nullptr && std::string_view(form) == "json";
}

void write_event(const char* kind, const io::Json& value) {
  std::fputs((io::Json{{kind, value}}.dump(-1, ' ', true, io::Json::error_handler_t::replace) + "\n").c_str(),
             stderr);
}

void write_line(const char* kind, std::string_view lead, std::string_view text) {
  if (writes_events()) return write_event(kind, text);
  std::fputs(fmt::format("{}{}\n", lead, text).c_str(), stderr);
}

std::string duration_text(double seconds) {
  const long whole = std::lround(seconds);
  return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                      : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string with_error(const Table& summary, size_t row, const std::string& measure, int decimals) {
  const double mean = summary.at(row, measure + "_mean");
  const double error = summary.at(row, measure + "_se");
  if (std::isnan(mean)) return "-";
  return std::isnan(error) ? fmt::format("{:.{}f}", mean, decimals)
                           : fmt::format("{:.{}f} +- {:.{}f}", mean, decimals, error, decimals);
}

}  // namespace

void say(std::string_view text) { write_line("message", "", text); }
void warn(std::string_view text) { write_line("warning", "", text); }
void say_error(std::string_view text) { write_line("error", "assortsim: error: ", text); }

Console::Console() { catch_stop_signals(); }

void Console::clear_bar() {
  if (bar_shown_) std::fputs("\r\x1b[K", stderr);
  bar_shown_ = false;
}

void Console::message(std::string_view text) {
  clear_bar();
  say(text);
}

void Console::warning(std::string_view text) {
  clear_bar();
  warn(text);
}

void Console::progress(const Progress& progress) {
  if (writes_events()) {
    return write_event("progress", {{"done", progress.done},
                                    {"total", progress.total},
                                    {"unit", progress.unit},
                                    {"fraction", progress.fraction},
                                    {"seconds_left", progress.seconds_left}});
  }
  const auto now = std::chrono::steady_clock::now();
  const size_t columns = terminal_columns();
  const bool finished = progress.done == progress.total;
  if (columns == 0 && !finished && now - last_line_ < std::chrono::seconds(10)) return;
  last_line_ = now;
  std::string line =
      fmt::format("{:3.0f}%  {}/{} {}  {:.{}f}/s", std::floor(100 * progress.fraction + 1e-6), progress.done,
                  progress.total, progress.unit, progress.per_second, progress.per_second < 10 ? 2 : 0);
  if (!finished && progress.seconds_left >= 0)
    line += fmt::format("  {} left", duration_text(progress.seconds_left));
  if (columns == 0) return message(line);
  constexpr size_t kBarWidth = 20;
  line =
      fmt::format("[{:<{}}] {}",
                  std::string(static_cast<size_t>(std::clamp(progress.fraction, 0.0, 1.0) * kBarWidth), '#'),
                  kBarWidth, line);
  std::fputs(fmt::format("\r{}\x1b[K", line.substr(0, columns - 1)).c_str(), stderr);
  bar_shown_ = true;
}

void print_results(const RunResult& result) {
  constexpr size_t kMostRows = 40;
  constexpr std::string_view kRow = "{:>8} {:>6} {:>6} {:>5}{} {:>4} {:>7}  {:>17}  {:>17}  {:>17}  {:>17}\n";
  const Table& summary = result.summary;
  double last = 0;
  for (size_t row = 0; row < summary.rows.size(); ++row) last = std::max(last, summary.at(row, "generation"));
  // Further parameters follow the last standard error.
  const auto further =
      std::find_if(summary.columns.rbegin(), summary.columns.rend(), [](const std::string& name) {
        return name.ends_with("_se");
      }).base();
  const auto further_cells = [&](auto text_of) {
    std::string cells;
    for (auto name = further; name != summary.columns.end(); ++name)
      cells += fmt::format(" {:>{}}", text_of(*name), name->size());
    return cells;
  };
  fmt::print(kRow, "N", "k", "beta", "G", further_cells(std::identity()), "gen", "runs", "pairs",
             "efficiency", "correlation", "attractiveness");
  size_t shown = 0;
  for (size_t row = 0; row < summary.rows.size() && shown < kMostRows; ++row) {
    const double generation = summary.at(row, "generation");
    if (generation != 0 && generation != last) continue;
    ++shown;
    const auto brief = [&](const std::string& column) {
      return fmt::format("{:.5g}", summary.at(row, column));
    };
    fmt::print(kRow, summary.at(row, "nodes_per_side"), brief("mean_degree"), brief("beta"),
               brief("offspring_spread"), further_cells(brief), generation, summary.at(row, "realizations"),
               with_error(summary, row, "pairs", 1), with_error(summary, row, "efficiency", 4),
               with_error(summary, row, "correlation", 4),
               with_error(summary, row, "mean_attractiveness", 4));
  }
  if (shown < summary.rows.size())
    fmt::print("({} of the {}{} rows of summary.csv)\n", shown,
               summary.rows.size() == kMostSummaryRows ? "first " : "", summary.rows.size());
  fmt::print("Seed {}. Results are in {}; 'assortsim-plot {}' draws them.\n", result.seed,
             result.out.string(), result.out.string());
}

}  // namespace assortsim::cli
