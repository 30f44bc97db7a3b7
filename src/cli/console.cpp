#include "cli/console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "system/process.hpp"
#include "text/json.hpp"

namespace assortsim::cli {
namespace {

bool writes_events() { return environment_variable("ASSORTSIM_EVENTS") == "json"; }

void write_event(const char* kind, const io::Json& value) {
  write_text(stderr,
             (io::Json{{kind, value}}.dump(-1, ' ', true, io::Json::error_handler_t::replace) + "\n"));
}

void write_line(const char* kind, std::string_view lead, std::string_view text) {
  if (writes_events()) return write_event(kind, text);
  write_text(stderr, fmt::format("{}{}\n", lead, text));
}

std::string duration_text(double seconds) {
  const long whole = std::lround(seconds);
  return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                      : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

void say_error(std::string_view text) { write_line("error", "assortsim: error: ", text); }

Console::Console() { catch_stop_signals(); }

void Console::clear_bar() {
  if (bar_shown_) write_text(stderr, "\r\x1b[K");
  bar_shown_ = false;
}

void Console::message(std::string_view text) {
  clear_bar();
  write_line("message", "", text);
}

void Console::warning(std::string_view text) {
  clear_bar();
  write_line("warning", "", text);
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
  write_text(stderr, fmt::format("\r{}\x1b[K", line.substr(0, columns - 1)));
  bar_shown_ = true;
}

}  // namespace assortsim::cli
