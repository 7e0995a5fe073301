// Jobs whose ranks are children of the test, with no launcher that could notice a death on the library's behalf.
#pragma once

#include <functional>
#include <vector>

#include "fabric/bootstrap.hpp"
#include "fabric/job.hpp"
#include "fabric/platform.hpp"

namespace gdi::fabric {

struct ForkedJob {
    uint32_t ranks = 1;
    JobOptions options = {};
    // These run in each child before it starts the job.
    std::function<void(Rank, JobOptions&)> adjust = {};
    std::function<std::unique_ptr<Platform>()> platform = native_platform;
};

// Gives for each rank the Failure that it met, or success. A rank that did not get as far has GDI_ERROR_UNKNOWN, and
// one whose expectations failed fails the test. Ranks that are still stopped when the rest have ended are killed.
std::vector<Status> run_forked(const ForkedJob& setting, const std::function<void(Job&)>& body);

// Every rank but `except` met a Failure with this code and text.
void expect_all_failed(const std::vector<Status>& outcomes, int code, std::string_view text, int except = -1);
void expect_all_succeeded(const std::vector<Status>& outcomes);

}  // namespace gdi::fabric
