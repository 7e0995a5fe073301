#include "bgdl/lock_word.hpp"

namespace gdi::bgdl {

void Lock::share_without_overshoot(LockWord& previous) const {
    read(previous);
    window_->job().await();
    while (previous.readers() < LockWord::kMaxReaders) {
        const uint64_t expected = previous.bits;
        window_->compare_swap(rank_, offset_, expected, expected + LockWord::kReader, previous.bits);
        window_->job().await();
        if (previous.bits == expected) return;
    }
    previous.bits |= kRefused * LockWord::kReader;
}

}  // namespace gdi::bgdl
