// Guards one rank's queue where the provider guards it with a spin lock that all ranks take. A rank that is killed or
// descheduled while it holds that lock would leave the others spinning inside the provider; the gate keeps them
// outside.
//
// 1. Nobody waits here for long: a failed attempt is repeated by the caller, which watches the job meanwhile.
// 2. A visitor goes before the owner, who polls without pause and would otherwise be inside nearly all the time.
// 3. A visitor leaves word of its visit, so that an idle owner need only read the gate.
#pragma once

#include <atomic>

#include "fabric/platform.hpp"

namespace gdi::fabric {

class Gate {
public:
    // What a visitor has posted. The provider may move a large transfer in many steps, each of which needs a poll.
    enum Mail : uint32_t { kNone = 0, kSmall = 4, kLarge = 12 };

    bool enter_as_visitor(Platform& platform) {
        uint32_t seen = word_.fetch_or(kVisitor, std::memory_order_acquire);
        if ((seen & kVisitor) != 0) return false;
        for (uint32_t turns = 0; (seen & kOwner) != 0; seen = word_.load(std::memory_order_acquire)) {
            if (++turns == kMostTurns) {
                word_.fetch_and(~kVisitor, std::memory_order_relaxed);
                return false;
            }
            platform.relax();
        }
        return true;
    }
    // While a visitor is inside, nobody else changes the word.
    void leave_as_visitor(Mail mail) {
        word_.store((word_.load(std::memory_order_relaxed) & ~kVisitor) | mail, std::memory_order_release);
    }

    bool has_mail() const { return (word_.load(std::memory_order_relaxed) & kLarge) != 0; }
    // Takes the largest mail since the last entry.
    bool enter_as_owner(Mail& mail) {
        uint32_t seen = word_.load(std::memory_order_relaxed);
        if ((seen & kVisitor) != 0 || !word_.compare_exchange_strong(seen, kOwner, std::memory_order_acquire))
            return false;
        mail = static_cast<Mail>(seen);
        return true;
    }
    void leave_as_owner() { word_.fetch_and(~kOwner, std::memory_order_release); }

private:
    static constexpr uint32_t kOwner = 1;
    static constexpr uint32_t kVisitor = 2;
    // Outlasts a poll that serves a few small requests.
    static constexpr uint32_t kMostTurns = 64;

    std::atomic<uint32_t> word_ = 0;
};

}  // namespace gdi::fabric
