#include "launcher/signals.hpp"

#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

namespace gdi::launcher {
namespace {

bool is_ignored(int signal) {
    struct sigaction action{};
    return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

int caller_died_signal() {
    return SIGRTMIN;
}

SignalQueue::SignalQueue() {
    // If it were ignored, children would be reaped unseen.
    std::signal(SIGCHLD, SIG_DFL);
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGCHLD, SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, caller_died_signal()}) {
        sigaddset(&signals, signal);
    }
    queue_ = Descriptor(checked(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK), "watch for signals"));
    // With these blocked, a write to a closed pipe fails, and one to the terminal from outside its group succeeds.
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGTTOU);
    sigprocmask(SIG_BLOCK, &signals, nullptr);
}

void SignalQueue::wait() const {
    pollfd pending{queue_.get(), POLLIN, 0};
    poll(&pending, 1, -1);
}

Signal SignalQueue::next() {
    signalfd_siginfo info{};
    while (read(queue_.get(), &info, sizeof info) == sizeof info) {
        const auto number = static_cast<int>(info.ssi_signo);
        const bool typed = info.ssi_code == SI_KERNEL && (number == SIGINT || number == SIGQUIT);
        // Under nohup, and in the background of a script, the job is meant to outlive what happens to the terminal.
        if ((typed || number == SIGHUP) && is_ignored(number)) continue;
        return {number, typed || (info.ssi_code == SI_QUEUE && info.ssi_int != 0)};
    }
    return {};
}

void relay(Signal signal, pid_t process) {
    sigqueue(process, signal.number, sigval{.sival_int = signal.from_terminal ? 1 : 0});
}

void die_by(int signal) {
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, signal);
    std::signal(signal, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &only, nullptr);
    std::raise(signal);
    _exit(kSignalStatus + signal);
}

}  // namespace gdi::launcher
