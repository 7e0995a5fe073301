// A job is a tree of processes:
//
//     the caller           the process that the user knows; it passes signals down
//       the supervisor     starts and watches the ranks, and forwards their output
//         the PMIx server  apart, so that a crash in it cannot take the supervisor along
//         the ranks
//
// 1. The caller and the supervisor both adopt orphans, and each clears up if the other is killed.
// 2. The supervisor has a process group of its own, so killing the caller's group does not kill both.
// 3. The ranks are in the caller's group, so reading the terminal, Ctrl-C and Ctrl-Z work as for any program.
#include "launcher/launcher.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>

#include "fabric/launch_board.hpp"
#include "launcher/leftovers.hpp"
#include "launcher/posix.hpp"
#include "launcher/signals.hpp"
#include "launcher/supervisor.hpp"

namespace gdi::launcher {
namespace {

// Otherwise a pipe could be given the number of a closed standard stream.
void open_standard_streams() {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream) {
        if (fcntl(stream, F_GETFD) < 0) checked(open("/dev/null", O_RDWR), "open /dev/null");
    }
}

[[noreturn]] void become_supervisor(const Plan& plan, const Inheritance& inherited, fabric::LaunchBoard& board,
                                    const Descriptor& message) {
    setpgid(0, 0);
    const Outcome outcome = supervise(plan, inherited, board);
    write_all(message.get(), outcome.message);
    _exit(outcome.status);
}

struct Wait {
    int wait_status = 0;
    Signal stop;
};

Wait relay_signals_until_exit(pid_t supervisor, SignalQueue& signals) {
    Wait wait;
    for (bool ended = false; !ended;) {
        signals.wait();
        ended = waitpid(supervisor, &wait.wait_status, WNOHANG) == supervisor;
        while (const Signal signal = signals.next()) {
            if (signal.number == SIGCHLD) continue;
            if (signal.stops_job() && !wait.stop) wait.stop = signal;
            if (!ended) relay(signal, supervisor);
        }
    }
    return wait;
}

}  // namespace

std::string output_lost_after(std::string_view lasting_effect, int cause) {
    return fmt::format("{}, but the summary cannot be written: {}", lasting_effect, strerror(cause));
}

Outcome launch(const Plan& plan) {
    open_standard_streams();
    std::fflush(nullptr);
    const Inheritance inherited = Inheritance::capture();
    const auto board = fabric::LaunchBoard::create(plan.ranks);
    const std::vector<pid_t> not_ours = child_processes();
    Pipe message = make_pipe();
    SignalQueue signals;
    prctl(PR_SET_CHILD_SUBREAPER, 1);

    const pid_t supervisor = fork_tied(caller_died_signal());
    if (supervisor == 0) become_supervisor(plan, inherited, *board, message.writer);
    message.writer.close();
    const Wait wait = relay_signals_until_exit(supervisor, signals);

    if (WIFSIGNALED(wait.wait_status)) {
        remove_leftovers(board->joined_processes(), not_ours);
        return {shell_status(wait.wait_status), "the job's supervisor " + fabric::describe_ending(wait.wait_status)};
    }
    if (wait.stop.number == SIGINT && wait.stop.from_terminal) die_by(SIGINT);
    // Ranks may have got the signal before the supervisor did, and looked to it like failures.
    if (wait.stop) return {kSignalStatus + wait.stop.number, ""};
    return {shell_status(wait.wait_status), read_all(message.reader.get())};
}

}  // namespace gdi::launcher
