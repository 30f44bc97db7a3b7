// The terminal's side of a job: messages and progress on stderr, and signals.
#pragma once

#include <chrono>

#include "assortsim/observer.hpp"
#include "system/terminal.hpp"

namespace assortsim::cli {

/// A line on stderr, as messages are. Where ASSORTSIM_EVENTS is "json", each is an object for another program
/// to read, as docs/commands.md describes.
void say_error(std::string_view text);

class Console final : public Observer {
 public:
  Console();
  ~Console() override { clear_bar(); }

  void message(std::string_view text) override;
  void warning(std::string_view text) override;
  /// A bar on a terminal; elsewhere a plain line now and then.
  void progress(const Progress& progress) override;
  bool stop_requested() override { return stop_signal() != 0; }
  void clear_bar();

 private:
  bool bar_shown_ = false;
  std::chrono::steady_clock::time_point last_line_ = std::chrono::steady_clock::now();
};

}  // namespace assortsim::cli
