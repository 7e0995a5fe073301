// Signals as events to read, in place of handlers.
#pragma once

#include <csignal>

#include "launcher/posix.hpp"

namespace gdi::launcher {

struct Signal {
    int number = 0;
    // Typed at the terminal, which has then sent it to the ranks as well.
    bool from_terminal = false;

    explicit operator bool() const { return number != 0; }
    bool stops_job() const { return number == SIGINT || number == SIGTERM || number == SIGHUP || number == SIGQUIT; }
};

// What the supervisor gets when the process above it has died.
int caller_died_signal();

// Blocks, for good, the signals that the launcher handles.
class SignalQueue {
public:
    SignalQueue();

    // Readable while a signal is pending.
    int descriptor() const { return queue_.get(); }
    void wait() const;
    // False if none is pending.
    Signal next();

private:
    Descriptor queue_;
};

// Sends the signal to another process's SignalQueue.
void relay(Signal signal, pid_t process);

[[noreturn]] void die_by(int signal);

}  // namespace gdi::launcher
