#pragma once

#include <cstddef>

namespace assortsim {

/// From here on, Ctrl-C and SIGTERM ask the job to stop.
void catch_stop_signals();
/// The signal that has asked for that, or 0.
int stop_signal();
/// Of stderr; 0 if that is no terminal.
size_t terminal_columns();

}  // namespace assortsim
