#include "launcher/terminal.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>

namespace gdi::launcher {
namespace {

std::string pipe_prefix(int descriptor) {
    struct stat facts{};
    return std::to_string(fstat(descriptor, &facts) == 0 && S_ISFIFO(facts.st_mode) ? facts.st_ino : 0) + ':';
}

}  // namespace

std::string terminal_assignment(const Descriptor& pipe) {
    if (isatty(STDERR_FILENO) == 0) return {};
    const char* path = ttyname(STDERR_FILENO);
    // After su, a terminal belongs to the other user, and only its general name opens it.
    if (path == nullptr || access(path, W_OK) != 0) path = "/dev/tty";
    return std::string(kTerminalAssignment) + pipe_prefix(pipe.get()) + path;
}

Descriptor open_terminal() {
    if (const char* kind = std::getenv("TERM"); kind != nullptr && std::string_view(kind) == "dumb")
        return Descriptor();
    if (isatty(STDERR_FILENO) != 0) return Descriptor(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0));
    const char* told = std::getenv("GDI_TERMINAL");
    const std::string prefix = pipe_prefix(STDERR_FILENO);
    if (told == nullptr || !std::string_view(told).starts_with(prefix)) return Descriptor();
    Descriptor terminal(open(told + prefix.size(), O_WRONLY | O_NOCTTY | O_CLOEXEC));
    return isatty(terminal.get()) != 0 ? std::move(terminal) : Descriptor();
}

}  // namespace gdi::launcher
