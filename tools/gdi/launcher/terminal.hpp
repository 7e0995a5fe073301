// Leads a rank from the pipe that is its standard error to the terminal behind the launcher, for a progress bar.
//
// The variable GDI_TERMINAL holds the pipe's inode and the terminal's path. So it stops counting when a script between
// them sends standard error elsewhere.
#pragma once

#include "launcher/posix.hpp"

namespace gdi::launcher {

inline constexpr std::string_view kTerminalAssignment = "GDI_TERMINAL=";

// The launcher's side: the assignment for a rank whose errors go to `pipe`. Empty if its own go to no terminal.
std::string terminal_assignment(const Descriptor& pipe);

// The terminal that this process's standard error ends at, if there is one that can redraw a line.
Descriptor open_terminal();

}  // namespace gdi::launcher
