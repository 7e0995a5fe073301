// A window, and the two ranks between which one-sided operations are measured and checked.
#pragma once

#include "collectives/communicator.hpp"
#include "fabric/window.hpp"

namespace gdi::study {

inline constexpr Rank kOrigin{0};

inline double seconds_in(fabric::Duration duration) {
    return std::chrono::duration<double>(duration).count();
}
inline fabric::Duration duration_of(double seconds) {
    return std::chrono::duration_cast<fabric::Duration>(std::chrono::duration<double>(seconds));
}

class Pairing {
public:
    // Collective. Throws the same Failure on every rank if the job has one rank, or no room for the window.
    Pairing(collectives::Communicator& communicator, uint64_t window_size);
    // Collective, and the last use.
    void finish();

    collectives::Communicator& communicator() const { return communicator_; }
    fabric::Job& job() const { return communicator_.job(); }
    fabric::Window& window() const { return *window_; }
    // The first rank of the second host, or rank 1 if there is one host.
    Rank peer() const { return peer_; }
    uint32_t hosts() const { return hosts_; }
    bool is_origin() const { return job().rank() == kOrigin; }
    bool is_peer() const { return job().rank() == peer_; }

    // Waits until a word of this rank's own window is at least `least`, and returns it. Unlike other waits it does not
    // fall asleep as it grows long, which would show in every latency.
    uint64_t poll_own(uint64_t offset, uint64_t least) const;

private:
    collectives::Communicator& communicator_;
    std::unique_ptr<fabric::Window> window_;
    Rank peer_{1};
    uint32_t hosts_ = 1;
};

Status require_two_ranks(uint32_t ranks);

}  // namespace gdi::study
