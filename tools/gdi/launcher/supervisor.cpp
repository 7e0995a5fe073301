#include "launcher/supervisor.hpp"

#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <map>

#include "launcher/leftovers.hpp"
#include "launcher/output.hpp"
#include "launcher/signals.hpp"
#include "launcher/verdict.hpp"

namespace gdi::launcher {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kTimeToReport{3000};     // from a failure to SIGTERM
constexpr milliseconds kTimeToTerminate{2000};  // from there, or from a signal to stop, to SIGKILL
constexpr milliseconds kTimeAfterCtrlC{500};
constexpr milliseconds kTimeForLastOutput{500};  // in a job that was told to stop
constexpr Clock::time_point kNever = Clock::time_point::max();

constexpr int kCannotRunStatus = 126;
constexpr int kNotFoundStatus = 127;

bool same_file(int a, int b) {
    struct stat first{};
    struct stat second{};
    return fstat(a, &first) == 0 && fstat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

int poll_timeout(Clock::time_point deadline) {
    if (deadline == kNever) return -1;
    return static_cast<int>(std::max<int64_t>(0, std::chrono::ceil<milliseconds>(deadline - Clock::now()).count()));
}

class Supervisor {
public:
    Supervisor(const Plan& plan, fabric::LaunchBoard& board) : plan_(plan), board_(board) {
        // Two streams into one file must share a queue, or they would cut each other's lines.
        streams_.emplace_back(STDOUT_FILENO, plan.ranks == 1);
        if (!same_file(STDOUT_FILENO, STDERR_FILENO)) streams_.emplace_back(STDERR_FILENO, plan.ranks == 1);
    }

    Outcome run(const Inheritance& inherited) {
        if (Outcome refusal = start_ranks(inherited); refusal.status != 0) return refusal;
        while (!running_.empty()) step(std::min(terminate_at_, kill_at_));
        clear_up();
        write_last_output();
        return outcome();
    }

    void clear_up() {
        if (server_ != 0 && kill(server_, SIGKILL) == 0) waitpid(std::exchange(server_, 0), nullptr, 0);
        for (const pid_t process : board_.joined_processes()) reaped_.push_back(process);
        remove_leftovers(reaped_);
    }

private:
    Outcome start_ranks(const Inheritance& inherited) {
        const Cores cores;
        const PmixServer server = start_pmix_server(board_.job_name(), plan_.ranks, cores);
        server_ = server.process;
        for (uint32_t rank = 0; rank < plan_.ranks && !stop_; ++rank) {
            RankProcess started = spawn_rank(plan_, Rank{rank}, inherited, server.environments[rank], cores);
            if (started.exec_error != 0) {
                clear_up();
                return {started.exec_error == ENOENT ? kNotFoundStatus : kCannotRunStatus,
                        fmt::format("cannot run {}: {}", printable(plan_.command[0]), strerror(started.exec_error))};
            }
            running_[started.process] = Rank{rank};
            streams_.front().add(std::move(started.output));
            streams_.back().add(std::move(started.errors));
            handle_signals();
        }
        return {};
    }

    // Waits for something to happen, or for the deadline, and deals with it.
    void step(Clock::time_point deadline) {
        std::vector<pollfd> watched{{signals_.descriptor(), POLLIN, 0}};
        for (Merger& stream : streams_) {
            stream.watch(watched);
            deadline = std::min(deadline, stream.deadline());
        }
        poll(watched.data(), watched.size(), poll_timeout(deadline));
        if (watched.front().revents != 0) handle_signals();
        for (Merger& stream : streams_) stream.pump(watched);
        escalate();
    }

    void handle_signals() {
        while (const Signal signal = signals_.next()) {
            if (signal.number == SIGCHLD) {
                reap();
            } else if (signal.number == caller_died_signal()) {
                stop({SIGKILL, false}, milliseconds{0});
            } else if (signal.stops_job()) {
                stop(signal, signal.number == SIGINT ? kTimeAfterCtrlC : kTimeToTerminate);
            } else {
                signal_ranks(signal.number);
            }
        }
    }

    void reap() {
        int wait_status = 0;
        for (pid_t process = 0; (process = waitpid(-1, &wait_status, WNOHANG)) > 0;) {
            reaped_.push_back(process);
            if (process == server_) server_ = 0;
            if (const auto ended = running_.extract(process)) note_ending(ended.mapped(), wait_status);
        }
    }

    void note_ending(Rank rank, int wait_status) {
        board_.record_ending(rank, wait_status);
        if (wait_status == 0 || ending_ranks_) return;
        failures_.push_back({rank, wait_status, board_.reported_error(rank)});
        const milliseconds patience = reader_left() ? milliseconds{0} : kTimeToReport;
        terminate_at_ = std::min(terminate_at_, Clock::now() + patience);
    }

    void stop(Signal signal, milliseconds patience) {
        if (!stop_) stop_ = signal;
        if (!signal.from_terminal) signal_ranks(signal.number);
        kill_after(patience);
    }

    void escalate() {
        if (Clock::now() >= terminate_at_) {
            signal_ranks(SIGTERM);
            kill_after(kTimeToTerminate);
        }
        if (Clock::now() >= kill_at_) {
            signal_ranks(SIGKILL);
            kill_at_ = kNever;
        }
    }

    void kill_after(milliseconds patience) {
        ending_ranks_ = true;
        terminate_at_ = kNever;
        kill_at_ = std::min(kill_at_, Clock::now() + patience);
    }

    void signal_ranks(int signal) const {
        for (const auto& [process, rank] : running_) kill(process, signal);
    }

    // Waits as long as the reader takes, unless told to stop.
    void write_last_output() {
        for (Merger& stream : streams_) stream.drain();
        Clock::time_point give_up_at = kNever;
        while (!std::ranges::all_of(streams_, &Merger::all_written) && Clock::now() < give_up_at) {
            if (stop_) give_up_at = std::min(give_up_at, Clock::now() + kTimeForLastOutput);
            step(give_up_at);
        }
    }

    bool reader_left() const {
        return std::ranges::any_of(streams_, [](const Merger& stream) { return stream.write_error() == EPIPE; });
    }

    Outcome outcome() const {
        if (stop_) return {kSignalStatus + stop_.number, ""};
        for (const Merger& stream : streams_) {
            const int cause = stream.write_error();
            if (cause != 0 && failures_.empty() && !plan_.lasting_effect.empty()) {
                return {0, output_lost_after(plan_.lasting_effect, cause)};
            }
            if (cause != 0 && cause != EPIPE) {
                return {1, fmt::format("cannot write the job's output: {}", strerror(cause))};
            }
        }
        Outcome verdict = judge(failures_);
        // As in a shell, `| head` is no error to speak of.
        if (reader_left() && verdict.status == kSignalStatus + SIGPIPE) verdict.message.clear();
        return verdict;
    }

    const Plan& plan_;
    fabric::LaunchBoard& board_;
    SignalQueue signals_;
    std::vector<Merger> streams_;
    pid_t server_ = 0;
    std::map<pid_t, Rank> running_;
    std::vector<pid_t> reaped_;
    std::vector<FailedRank> failures_;
    Signal stop_;
    // From here on, a rank's ending is our doing and no failure of its own.
    bool ending_ranks_ = false;
    Clock::time_point terminate_at_ = kNever;
    Clock::time_point kill_at_ = kNever;
};

}  // namespace

Outcome supervise(const Plan& plan, const Inheritance& inherited, fabric::LaunchBoard& board) noexcept {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    // Each rank takes two pipes here and a socket in the server.
    const rlimit most_files{inherited.open_files.rlim_max, inherited.open_files.rlim_max};
    setrlimit(RLIMIT_NOFILE, &most_files);
    try {
        return Supervisor(plan, board).run(inherited);
    } catch (const std::exception& failure) {
        remove_leftovers(board.joined_processes());
        return {1, failure.what()};
    }
}

}  // namespace gdi::launcher
