#include "study/worker_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

#include "launcher/leftovers.hpp"

namespace gdi::study {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kWatchSlice{100};
constexpr milliseconds kTimeToDie{5000};
constexpr size_t kKeptOutput = 1024;

}  // namespace

WorkerProcess::WorkerProcess(milliseconds patience)
    : patience_(patience), other_children_(launcher::child_processes()) {
    std::array<int, 2> ends{};
    launcher::checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()), "make a pair of sockets");
    channel_.emplace(launcher::Descriptor(ends[0]));
    const launcher::Descriptor theirs(ends[1]);
    // In case it stops in the middle of a message.
    const timeval limit{patience.count() / 1000, patience.count() % 1000 * 1000};
    for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) setsockopt(ends[0], SOL_SOCKET, option, &limit, sizeof limit);
    launcher::Pipe output = launcher::make_pipe();
    fcntl(output.reader.get(), F_SETFL, O_NONBLOCK);

    // PMIx has a thread here, so the child may not allocate. The launcher's variables stay, which keeps the command
    // from launching ranks of its own.
    std::string setting = fmt::format("{}={}", kWorkerVariable, theirs.get());
    std::vector<char*> variables{setting.data()};
    for (char** variable = environ; *variable != nullptr; ++variable) variables.push_back(*variable);
    variables.push_back(nullptr);
    const std::array<const char*, 5> arguments{"gdi", "study", "-o", "-", nullptr};

    process_ = launcher::fork_tied(SIGKILL);
    if (process_ == 0) {
        dup2(output.writer.get(), STDOUT_FILENO);
        dup2(output.writer.get(), STDERR_FILENO);
        fcntl(theirs.get(), F_SETFD, 0);
        execve("/proc/self/exe", const_cast<char**>(arguments.data()), variables.data());
        launcher::write_all(STDERR_FILENO, "cannot run /proc/self/exe\n");
        _exit(1);
    }
    output_ = std::move(output.reader);
}

WorkerProcess::~WorkerProcess() {
    if (!wait_status_) {
        kill(process_, SIGKILL);
        reap_within(kTimeToDie);
    }
    // One that is stuck in a driver cannot even be killed, and must not hold up the study.
    if (wait_status_) launcher::remove_leftovers({process_}, other_children_);
}

std::optional<Buffer> WorkerProcess::receive() {
    // A slice counts for no more than its length, so that a suspended study takes nothing for a hang when it goes on.
    for (launcher::Clock::duration waited{}; waited < patience_;) {
        const auto start = launcher::Clock::now();
        std::array<pollfd, 2> watched{{{channel_->descriptor(), POLLIN, 0}, {output_.get(), POLLIN, 0}}};
        poll(watched.data(), watched.size(), static_cast<int>(kWatchSlice.count()));
        if (watched[1].revents != 0) pass_on_output();
        if (watched[0].revents != 0) {
            std::optional<Buffer> message = channel_->receive();
            if (!message) reap_within(patience_);
            return message;
        }
        waited += std::min<launcher::Clock::duration>(launcher::Clock::now() - start, kWatchSlice);
    }
    return std::nullopt;
}

void WorkerProcess::pass_on_output() {
    std::array<char, 65536> piece{};
    const ssize_t length = read(output_.get(), piece.data(), piece.size());
    if (length == 0) output_.close();
    if (length <= 0) return;
    const std::string_view text(piece.data(), static_cast<size_t>(length));
    launcher::write_all(STDERR_FILENO, text);
    output_tail_ += text;
    output_tail_.erase(0, output_tail_.size() - std::min(output_tail_.size(), kKeptOutput));
}

void WorkerProcess::reap_within(milliseconds limit) {
    for (milliseconds waited{}; waited < limit && !wait_status_; ++waited) {
        if (int status = 0; waitpid(process_, &status, WNOHANG) == process_) {
            wait_status_ = status;
        } else {
            std::this_thread::sleep_for(milliseconds(1));
        }
        pass_on_output();
    }
}

std::string WorkerProcess::last_printed_line() const {
    const std::string text = output_tail_.substr(0, output_tail_.find_last_not_of('\n') + 1);
    return text.substr(text.rfind('\n') + 1);
}

}  // namespace gdi::study
