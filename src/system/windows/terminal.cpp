#include "system/terminal.hpp"

#include <fcntl.h>
#include <io.h>

#include <atomic>
#include <bit>
#include <csignal>

#include "system/windows/win32.hpp"

namespace assortsim {
namespace {

std::atomic<int> received{0};
std::atomic<bool> job_has_asked{false};

/// Null if it goes to a file or a pipe.
HANDLE console_of(std::FILE* stream, DWORD& mode) {
  auto* handle = std::bit_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
  return GetConsoleMode(handle, &mode) != FALSE ? handle : nullptr;
}

/// Windows calls this on a thread of its own.
BOOL WINAPI note_event(DWORD event) {
  const bool is_key = event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
  received.store(is_key ? SIGINT : SIGTERM);
  // A job that has never asked whether to stop is still reading its files, and has no work to commit.
  if (!job_has_asked.load()) Sleep(1000);
  if (!job_has_asked.load()) {
    write_text(stderr, "assortsim: stopped\n");
    std::fflush(stderr);
    TerminateProcess(GetCurrentProcess(), static_cast<UINT>(128 + received.load()));
  }
  // When the window is closed, the process ends as soon as this returns. Until then the job has some seconds.
  if (!is_key) Sleep(INFINITE);
  return TRUE;
}

}  // namespace

void catch_stop_signals() { SetConsoleCtrlHandler(note_event, TRUE); }

int stop_signal() {
  job_has_asked.store(true);
  return received.load();
}

size_t terminal_columns() {
  DWORD mode = 0;
  HANDLE console = console_of(stderr, mode);
  // A progress bar needs the escape sequences, which came with Windows 10.
  if (console == nullptr || SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) == FALSE)
    return 0;
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (GetConsoleScreenBufferInfo(console, &screen) == FALSE) return 80;
  return static_cast<size_t>(screen.srWindow.Right - screen.srWindow.Left) + 1;
}

void write_text(std::FILE* stream, std::string_view text) {
  DWORD mode = 0;
  if (HANDLE console = console_of(stream, mode)) {
    // Only so does a console show every script, whatever its code page.
    const std::wstring wide = os::widened(text);
    DWORD written = 0;
    WriteConsoleW(console, wide.data(), static_cast<DWORD>(wide.size()), &written, nullptr);
    return;
  }
  _setmode(_fileno(stream), _O_BINARY);
  std::fwrite(text.data(), 1, text.size(), stream);
  if (stream == stderr) std::fflush(stream);  // which Windows buffers, unless it is a console
}

}  // namespace assortsim
