#include <algorithm>

#include "fabric/job.hpp"
#include "fabric/network.hpp"
#include "fabric/platform.hpp"

namespace gdi::fabric {
namespace {

// A mapped peer that has a core answers within this many turns. A turn that polls a provider takes far longer.
constexpr uint32_t kMappedSpins = 100;
constexpr uint32_t kPolledSpins = 8;
// A yield that nobody else wants is a system call wasted, so until one is wanted, waits spin this long.
constexpr Duration kLongSpin = std::chrono::microseconds(50);
constexpr Duration kWantedYield = std::chrono::microseconds(20);
constexpr Duration kSpinBrieflyFor = std::chrono::milliseconds(2);
constexpr Duration kYieldPhase = std::chrono::milliseconds(2);
constexpr Duration kShortestRest = std::chrono::microseconds(20);
constexpr Duration kLongestRest = std::chrono::milliseconds(1);

constexpr Duration kSlowYield = std::chrono::milliseconds(2);
constexpr Duration kAvoidYieldFor = std::chrono::milliseconds(50);

}  // namespace

void Waiter::pause() {
    Platform& platform = *job_.platform_;
    if (pauses_ == 0) start_ = platform.now();
    const uint32_t spins = job_.crowded_ ? 1 : (job_.network_ ? kPolledSpins : kMappedSpins);
    if (pauses_ < spins) {
        ++pauses_;
        platform.relax();
    } else {
        const Duration now = platform.now();
        const Duration waited = now - start_;
        // The rank that this one waits for may need an answer to each of a thousand requests in turn.
        if (waited >= kLongSpin && job_.network_ && job_.network_->link().was_visited()) visited_at_ = now;
        const bool may_yield = now - std::max(start_, visited_at_) < kYieldPhase && now >= job_.avoid_yield_until_;
        if (waited < kLongSpin && !job_.crowded_ && (!may_yield || now >= job_.spin_briefly_until_)) {
            platform.relax();
        } else if (may_yield) {
            yield(now);
        } else {
            job_.rest(std::clamp(waited / 16, kShortestRest, kLongestRest));
        }
    }
    // Last, so that the caller's test sees what this poll brought.
    job_.check();
}

// Yielding to a process that computes costs its whole time slice, whereas a sleeper is let back in when it wakes.
void Waiter::yield(Duration now) {
    job_.platform_->yield();
    const Duration after = job_.platform_->now();
    if (after - now > kWantedYield) job_.spin_briefly_until_ = after + kSpinBrieflyFor;
    if (after - now > kSlowYield) job_.avoid_yield_until_ = after + kAvoidYieldFor;
}

Duration Waiter::elapsed() {
    return pauses_ == 0 ? Duration::zero() : job_.now() - start_;
}

}  // namespace gdi::fabric
