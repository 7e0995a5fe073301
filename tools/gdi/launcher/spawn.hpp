// Starts one rank's process.
#pragma once

#include <sys/resource.h>

#include <csignal>

#include "launcher/cores.hpp"
#include "launcher/launcher.hpp"
#include "launcher/pmix_server.hpp"
#include "launcher/posix.hpp"

namespace gdi::launcher {

// What the launcher changes in itself, but ranks should get as the user had it.
struct Inheritance {
    Environment environment;
    sigset_t blocked_signals{};
    rlimit open_files{};
    pid_t process_group = 0;

    // Leaves out any outer job's PMIx variables, and drops them from this process too.
    static Inheritance capture();
};

struct RankProcess {
    pid_t process = 0;
    Descriptor output;
    Descriptor errors;
    // If the program could not be run, the errno. The process then exits by itself.
    int exec_error = 0;
};

// Only rank 0 gets the standard input. Throws Failure.
RankProcess spawn_rank(const Plan& plan, Rank rank, const Inheritance& inherited, const Environment& added,
                       const Cores& cores);

}  // namespace gdi::launcher
