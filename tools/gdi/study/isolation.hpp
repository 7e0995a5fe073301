// Studies one provider so that nothing it does can end the study.
//
// A launcher ends its job when a rank crashes, and a thread that hangs in a provider cannot be called back. So the
// study's ranks never load libfabric. For each provider each rank starts a worker, and the workers are a job of their
// own, which the launcher does not know of.
//
// 1. The ranks relay their workers' exchanges, in rounds. A rank enters a round when its worker asks for an exchange,
//    ends, or has been silent too long, so no rank waits for ever.
// 2. The first round that has anything but requests is the last, and all ranks draw the same conclusion from it.
#pragma once

#include <functional>

#include "fabric/bootstrap.hpp"
#include "study/channel.hpp"

namespace gdi::study {

struct Conclusion {
    // Empty if every worker did all that it was assigned.
    std::string trouble;
    // No host has a device for the provider.
    bool absent = false;
};

// Gets the step that this rank's worker has reached and, on rank 0, its results as JSON. The worker waits meanwhile.
using ProgressListener = std::function<void(std::string_view step, std::string_view results)>;

// Collective. Throws Failure only if a rank of the study itself, or its launcher, is lost.
Conclusion study_apart(fabric::Bootstrap& ranks, const Assignment& assignment, std::string_view provider,
                       std::chrono::milliseconds patience, const ProgressListener& listener);

}  // namespace gdi::study
