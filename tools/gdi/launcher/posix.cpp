#include "launcher/posix.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "base/status.hpp"

namespace gdi::launcher {

void Descriptor::close() {
    if (is_open()) ::close(std::exchange(number_, -1));
}

int checked(int result, std::string_view action) {
    if (result >= 0) return result;
    const int cause = errno;
    throw Failure(error(GDI_ERROR_RESOURCE, "cannot {}: {}{}", action, std::strerror(cause),
                        cause == EMFILE ? "; use fewer ranks or raise ulimit -n" : ""));
}

Pipe make_pipe() {
    std::array<int, 2> ends{};
    checked(pipe2(ends.data(), O_CLOEXEC), "make a pipe");
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::string read_all(int descriptor) {
    std::string text;
    std::array<char, 4096> piece{};
    for (;;) {
        const ssize_t length = read(descriptor, piece.data(), piece.size());
        if (length > 0) {
            text.append(piece.data(), static_cast<size_t>(length));
        } else if (length == 0 || errno != EINTR) {
            return text;
        }
    }
}

void write_all(int descriptor, std::string_view text) {
    while (!text.empty()) {
        const ssize_t length = write(descriptor, text.data(), text.size());
        if (length >= 0) {
            text.remove_prefix(static_cast<size_t>(length));
        } else if (errno != EINTR) {
            return;
        }
    }
}

pid_t fork_tied(int signal) {
    const pid_t parent = getpid();
    const pid_t child = checked(fork(), "start a process");
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, signal);
        if (getppid() != parent) _exit(1);
    }
    return child;
}

int shell_status(int wait_status) {
    return WIFSIGNALED(wait_status) ? kSignalStatus + WTERMSIG(wait_status) : WEXITSTATUS(wait_status);
}

}  // namespace gdi::launcher
