// The process that starts the ranks, watches them, and ends the job.
#pragma once

#include "fabric/launch_board.hpp"
#include "launcher/launcher.hpp"
#include "launcher/spawn.hpp"

namespace gdi::launcher {

// Takes over the calling process. Returns, whatever happened, when it has no descendants left.
Outcome supervise(const Plan& plan, const Inheritance& inherited, fabric::LaunchBoard& board) noexcept;

}  // namespace gdi::launcher
