#include "launcher/verdict.hpp"

#include <algorithm>

#include "fabric/launch_board.hpp"
#include "launcher/posix.hpp"

namespace gdi::launcher {
namespace {

// Such a rank can be quicker to exit than the one whose loss it reports.
bool only_saw_a_loss(const FailedRank& failure) {
    return failure.report.code() == GDIX_ERROR_RANK_LOST;
}

bool has_own_error(const FailedRank& failure) {
    return !failure.report.ok() && !only_saw_a_loss(failure);
}

}  // namespace

Outcome judge(const std::vector<FailedRank>& failures) {
    if (failures.empty()) return {};
    const auto found = std::ranges::find_if_not(failures, only_saw_a_loss);
    const FailedRank& cause = found != failures.end() ? *found : failures.front();
    const int status = shell_status(cause.wait_status);
    if (!cause.report.ok()) return {status, std::string(cause.report.message())};

    std::string message = fmt::format("rank {} {}", number(cause.rank), fabric::describe_ending(cause.wait_status));
    // A survivor may know what the loss means, such as a commit whose outcome is unknown.
    if (const auto witness = std::ranges::find_if(failures, has_own_error); witness != failures.end()) {
        message += fmt::format("; {}", witness->report.message());
    }
    return {status, message};
}

}  // namespace gdi::launcher
