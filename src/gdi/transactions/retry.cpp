#include "gdi/transactions/retry.hpp"

#include <algorithm>

namespace gdi {

// Locking reads let a long reader finish beside steady writers. Writers that read with locks block each other, though,
// so the pauses are random and grow until only one of them at a time is likely to be at work. They are measured in
// attempts, whose length differs a thousandfold between fabrics.
bool Retry::again() {
    using namespace std::chrono_literals;
    constexpr unsigned kOptimisticAttempts = 3;
    constexpr unsigned kMostDoublings = 10;

    const fabric::Duration now = job_.now();
    if (conflicts_++ == 0) first_conflict_ = attempt_began_ = now;
    if (now - first_conflict_ > 1min) return false;
    if (conflicts_ >= kOptimisticAttempts) mode_ = ReadMode::locking;

    const fabric::Duration attempt = std::max<fabric::Duration>(now - attempt_began_, 1us);
    const fabric::Duration cap = std::max<fabric::Duration>(attempt * 2 * job_.size(), 10ms);
    const auto span = std::min({attempt * (1 << std::min(conflicts_, kMostDoublings)), cap, fabric::Duration(2s)});
    job_.sleep(fabric::Duration(scale_to(job_.random(), static_cast<uint64_t>(span.count()))));
    attempt_began_ = job_.now();
    return true;
}

}  // namespace gdi
