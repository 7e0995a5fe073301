// Decides where a subcommand runs, and who reports its error.
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <chrono>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "fabric/bootstrap.hpp"
#include "fabric/launch_board.hpp"
#include "launcher/launcher.hpp"
#include "launcher/posix.hpp"
#include "launcher/terminal.hpp"
#include "parser.hpp"
#include "progress.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

constexpr int kExitFailed = 1;
constexpr int kExitWrongUsage = 2;

// Whether the other ranks have met the same error.
enum class Reach : uint8_t { whole_job, this_rank };

void print_error(std::string_view message) {
    if (!message.empty()) std::fputs(fmt::format("gdi: {}\n", message).c_str(), stderr);
}

// Under another launcher nobody collects errors, so rank 0 speaks for the job. But a loss may have taken its whole
// host, and is told by the rank that noticed it, which the message names.
Rank speaker_for(const Status& status) {
    const std::string_view message = status.message();
    if (status.code() != GDIX_ERROR_RANK_LOST && status.code() != GDIX_ERROR_OUTCOME_UNKNOWN) return Rank{0};
    for (const std::string_view lead : {" was lost: rank ", " (seen by rank "}) {
        const size_t at = message.find(lead);
        if (at == std::string_view::npos) continue;
        uint32_t witness = 0;
        std::from_chars(message.data() + at + lead.size(), message.data() + message.size(), witness);
        return Rank{witness};
    }
    return Rank{message.find("rank 0 was lost") != std::string_view::npos ? 1U : 0U};
}

int fail(const Status& status, Reach reach) {
    const int exit_status = status.code() == kWrongUsage ? kExitWrongUsage : kExitFailed;
    const Rank rank = fabric::launched_rank();
    const auto board = fabric::LaunchBoard::find();
    if (board && board->report_error(rank, status)) return exit_status;
    if (reach == Reach::this_rank || rank == speaker_for(status)) {
        print_error(status.message());
    } else if (!board) {
        // Those launchers end the job at the first failure, which must not come before the speaker has spoken.
        std::this_thread::sleep_for(std::chrono::milliseconds(500));
    }
    return exit_status;
}

int finish(const Status& status, std::string_view lasting_effect = {}) {
    const bool written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
    if (status.failed()) return fail(status, Reach::whole_job);
    if (!written && !lasting_effect.empty()) {
        print_error(launcher::output_lost_after(lasting_effect, errno));
        return 0;
    }
    if (!written) return fail(error(GDI_ERROR_IO, "cannot write the output: {}", strerror(errno)), Reach::this_rank);
    if (fabric::launched_rank() == Rank{0}) print_error(status.message());
    return 0;
}

int launch_program(uint32_t ranks, std::vector<std::string> program) {
    const launcher::Outcome outcome = launcher::launch({ranks, std::move(program)});
    print_error(outcome.message);
    return outcome.status;
}

// The ranks get the same words, find themselves under a launcher, and join it.
int launch_self(uint32_t ranks, std::vector<std::string> words, std::string lasting_effect) {
    std::string path(PATH_MAX, '\0');
    const auto length = static_cast<int>(readlink("/proc/self/exe", path.data(), path.size()));
    path.resize(static_cast<size_t>(launcher::checked(length, "find this program's own file")));
    words.insert(words.begin(), path);
    const launcher::Outcome outcome = launcher::launch({ranks, std::move(words), std::move(lasting_effect)});
    // A rank that was killed leaves its progress bar behind.
    if (!outcome.message.empty() && launcher::open_terminal().is_open()) std::fputs("\r\x1B[K", stderr);
    print_error(outcome.message);
    if (outcome.status == 0) return 0;
    // A job that was told to stop, or whose reader left, has no message, and ends as one rank alone would.
    return outcome.message.empty() || outcome.status == kExitWrongUsage ? outcome.status : kExitFailed;
}

int dispatch(const Subcommands& subcommands, const std::vector<std::string>& words) {
    Request request;
    if (const Status status = parse_command_line(subcommands, words, request); status.failed()) return finish(status);
    if (request.subcommand == nullptr) {
        if (fabric::launched_rank() == Rank{0}) std::fputs(request.text.c_str(), stdout);
        return finish({});
    }
    Subcommand& subcommand = *request.subcommand;
    if (request.provider) setenv("GDI_PROVIDER", request.provider->c_str(), 1);
    if (request.interface) setenv("GDI_INTERFACE", request.interface->c_str(), 1);
    if (request.domain) setenv("GDI_DOMAIN", request.domain->c_str(), 1);
    if (const Status status = subcommand.check(); status.failed()) return finish(status);
    if (auto program = subcommand.program(); !program.empty()) {
        return launch_program(request.common.ranks, std::move(program));
    }
    if (const Status status = check_progress_setting(); status.failed()) return finish(status);
    if (const Status status = fabric::check_launcher(); status.failed()) return finish(status);
    const uint32_t ranks = std::max(request.common.ranks, subcommand.least_ranks());
    if (ranks > 1 && !fabric::under_launcher()) return launch_self(ranks, words, subcommand.lasting_effect());
    // A write past `ulimit -f` then fails like one to a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    return finish(subcommand.run(request.common), subcommand.lasting_effect());
}

}  // namespace

int run_command(const Subcommands& subcommands, int argc, char** argv) {
    try {
        return dispatch(subcommands, {argv + std::min(argc, 1), argv + argc});
    } catch (const Failure& failure) {
        return finish(failure.status());
    } catch (const std::bad_alloc&) {
        return fail(error(GDI_ERROR_NO_MEMORY, "rank {} ran out of memory", number(fabric::launched_rank())),
                    Reach::this_rank);
    } catch (const std::exception& trouble) {
        return fail(error(GDI_ERROR_INTERN, "{}", trouble.what()), Reach::this_rank);
    }
}

}  // namespace gdi::command
