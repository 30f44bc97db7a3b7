#include "system/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <string_view>

namespace assortsim {
namespace {

std::atomic<int> received{0};
std::atomic<bool> job_has_asked{false};

// Schedulers repeat their signal, so a second one must not cut the commit short.
extern "C" void note_signal(int number) {
  if (received.exchange(number) == 0 && !job_has_asked.load()) alarm(1);
}

// A job that has never asked whether to stop is still reading its files, and has no work to commit.
extern "C" void stop_unless_working(int /*alarm*/) {
  if (job_has_asked.load()) return;
  constexpr std::string_view kWords = "assortsim: stopped\n";
  [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, kWords.data(), kWords.size());
  _exit(128 + received.load());
}

}  // namespace

void catch_stop_signals() {
  std::signal(SIGINT, note_signal);
  std::signal(SIGTERM, note_signal);
  std::signal(SIGALRM, stop_unless_working);
  std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit then shows as a failed write
}

int stop_signal() {
  job_has_asked.store(true);
  return received.load();
}

size_t terminal_columns() {
  if (isatty(STDERR_FILENO) == 0) return 0;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void write_text(std::FILE* stream, std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stream);
}

}  // namespace assortsim
