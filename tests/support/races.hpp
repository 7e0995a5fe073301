// What the tests share in which ranks race each other and the outcome is checked afterwards.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "collectives/communicator.hpp"
#include "fabric/window.hpp"
#include "support/ranks.hpp"

namespace gdi::testing {

inline void require(const Status& status) {
    if (!status.ok()) throw Failure(status);
}

inline void on_communicator(const std::function<void(collectives::Communicator&)>& body) {
    on_ranks([&](fabric::Job& job) {
        collectives::Communicator communicator(job);
        body(communicator);
        communicator.leave();
    });
}

// Collective.
inline std::unique_ptr<fabric::Window> open_window(collectives::Communicator& communicator, uint64_t size) {
    std::unique_ptr<fabric::Window> window;
    require(fabric::Window::create(communicator.job(), communicator, size, window));
    return window;
}

// Collective. It yields the same numbers on all ranks.
inline Random common_random(collectives::Communicator& communicator) {
    uint64_t seed = communicator.job().random();
    communicator.broadcast(mutable_bytes_of(seed), Rank{});
    return Random(seed);
}

// A rank's part of `total` steps, times GDI_TEST_SCALE. Simulated runs are many and short; real ones need to be longer.
inline uint64_t steps_per_rank(const fabric::Job& job, uint64_t total) {
    const char* scale = std::getenv("GDI_TEST_SCALE");
    return divide_up(total * std::max<uint64_t>(scale != nullptr ? std::strtoull(scale, nullptr, 10) : 1, 1),
                     job.size());
}

// When something happened, by the tickets drawn before and after it.
struct Period {
    uint64_t begin = 0;
    uint64_t end = 0;

    bool precedes(Period other) const { return end <= other.begin; }
};

// A counter on rank 0, which is a clock that all ranks share exactly, also between hosts.
class Tickets {
public:
    // Collective. Pass a barrier before destroying it.
    explicit Tickets(collectives::Communicator& communicator) : window_(open_window(communicator, sizeof last_)) {}

    uint64_t draw() {
        window_->fetch_add(Rank{}, 0, 1, last_);
        window_->job().await();
        return ++last_;
    }
    // How many all ranks have drawn.
    uint64_t drawn() const {
        uint64_t count = 0;
        window_->get_word(Rank{}, 0, count);
        window_->job().await();
        return count;
    }
    uint64_t last() const { return last_; }
    // From this rank's previous ticket until now.
    Period lap() {
        const uint64_t begin = last_;
        return {begin, draw()};
    }

private:
    uint64_t last_ = 0;
    std::unique_ptr<fabric::Window> window_;
};

}  // namespace gdi::testing
