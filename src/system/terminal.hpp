#pragma once

#include <cstdio>
#include <string_view>

namespace assortsim {

/// From here on, Ctrl-C asks the job to stop; so does SIGTERM, or on Windows Ctrl-Break and closing the
/// window.
void catch_stop_signals();
/// The signal that has asked for that, or 0.
int stop_signal();
/// Of stderr; 0 if that is no terminal.
size_t terminal_columns();
/// UTF-8, to stdout or stderr. A file or a pipe gets those very bytes. A failure shows in `std::ferror`.
void write_text(std::FILE* stream, std::string_view text);

}  // namespace assortsim
