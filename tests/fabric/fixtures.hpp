// What the tests of the fabric layer share.
#pragma once

#include <gmock/gmock.h>

#include "fabric/window.hpp"
#include "support/ranks.hpp"

namespace gdi::fabric {

using gdi::testing::on_ranks;
using std::chrono::milliseconds;
using ::testing::HasSubstr;

inline void barrier(Job& job) {
    job.drain();
    job.bootstrap().exchange({});
}

inline std::unique_ptr<Window> make_window(Job& job, uint64_t size) {
    std::unique_ptr<Window> window;
    if (Status created = Window::create(job, job.bootstrap(), size, window); !created.ok()) throw Failure(created);
    return window;
}

// Runs the body on every rank with a new window, which stays until all have finished.
inline void with_window(uint64_t size, const std::function<void(Job&, Window&)>& body) {
    on_ranks([&](Job& job) {
        const auto window = make_window(job, size);
        body(job, *window);
        if (!job.failed()) barrier(job);
    });
}

inline Rank next_rank(const Job& job) {
    return Rank{(number(job.rank()) + 1) % job.size()};
}
inline Rank previous_rank(const Job& job) {
    return Rank{(number(job.rank()) + job.size() - 1) % job.size()};
}
inline Rank last_rank(const Job& job) {
    return Rank{job.size() - 1};
}

// Whether traffic between the first and the last rank goes through a provider.
inline bool ends_use_provider(const Job& job) {
    return job.size() > 1 && job.provider() != "mapped";
}

inline uint64_t read_word(Window& window, Rank rank, uint64_t offset) {
    uint64_t value = 0;
    window.get_word(rank, offset, value);
    window.job().await();
    return value;
}

inline void wait_for_word(Window& window, Rank rank, uint64_t offset, uint64_t value) {
    for (Waiter waiter(window.job()); read_word(window, rank, offset) != value;) waiter.pause();
}

// The status of the Failure that the action throws, or success.
inline Status failure_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const Failure& failure) {
        return failure.status();
    }
    return {};
}

}  // namespace gdi::fabric
