#include "study/pairing.hpp"

namespace gdi::study {

Status require_two_ranks(uint32_t ranks) {
    if (ranks >= 2) return {};
    return error(GDI_ERROR_ARGUMENT, "a fabric is measured between ranks, and this job has one; start at least 2");
}

Pairing::Pairing(collectives::Communicator& communicator, uint64_t window_size) : communicator_(communicator) {
    Status status = require_two_ranks(job().size());
    if (status.ok()) status = fabric::Window::create(job(), communicator, window_size, window_);
    if (!status.ok()) job().fail(status);

    for (uint32_t rank = 1; rank < job().size(); ++rank) {
        if (job().host_of(Rank{rank}) < hosts_) continue;
        if (++hosts_ == 2) peer_ = Rank{rank};
    }
}

void Pairing::finish() {
    communicator_.barrier();
    window_.reset();
}

uint64_t Pairing::poll_own(uint64_t offset, uint64_t least) const {
    constexpr int kPausesPerWaiter = 32;
    for (;;) {
        fabric::Waiter waiter(job());
        for (int pause = 0; pause < kPausesPerWaiter; ++pause) {
            uint64_t word = 0;
            window_->get_own(offset, mutable_bytes_of(word));
            if (word >= least) return word;
            waiter.pause();
        }
    }
}

}  // namespace gdi::study
