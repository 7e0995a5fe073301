// What the ranks of one host tell each other through a small shared segment: that the job has failed, and why, and
// that it is over.
//
// 1. The first verdict on a host stands for ever. A rank that leaves because of it can therefore never be blamed.
// 2. A rank writes a verdict in its own seat and then publishes it with one compare-swap, so that dying at any point
//    leaves nothing half done.
// 3. Any thread may call anything.
#pragma once

#include <array>
#include <atomic>

#include "fabric/gate.hpp"

namespace gdi::fabric {

// Why the job failed, in a form that can be copied between ranks.
struct Verdict {
    static constexpr Rank kNobody{UINT32_MAX};

    uint64_t checksum;  // of all that follows
    int32_t code;
    Rank lost;
    uint64_t length;
    std::array<char, 1000> message;

    static Verdict of(const Status& reason, Rank lost = kNobody);
    // False for zeros, and for a copy that has only partly arrived.
    bool whole() const;
    Status status() const;
};

class Board {
public:
    static uint64_t segment_size(uint32_t seats);
    Board(Platform& platform, std::unique_ptr<Segment> segment, uint32_t seats, uint32_t my_seat);

    // Not zero once the job has failed.
    const std::atomic<uint32_t>& alarm() const { return header_->alarm; }
    bool failed() const { return alarm().load(std::memory_order_acquire) != 0; }
    // Only after failed().
    const Verdict& verdict() const { return seats_[alarm().load(std::memory_order_acquire) - 1].verdict; }
    // On return the job has failed, though perhaps for an earlier reason.
    void declare(const Verdict& verdict);

    // Called once by a rank that has finished its work.
    void arrive() { header_->arrived.fetch_add(1); }
    bool all_arrived() const { return header_->arrived.load() == seat_count_; }
    // Every rank of the job is known to have finished, so processes may end.
    void close() { header_->closed.store(true); }
    bool closed() const { return header_->closed.load(); }

    Gate& gate(uint32_t seat) { return seats_[seat].gate; }

private:
    struct alignas(64) Header {
        std::atomic<uint32_t> alarm;  // one more than the seat that holds the verdict
        std::atomic<uint32_t> arrived;
        std::atomic<bool> closed;
    };
    struct alignas(64) Seat {
        Gate gate;
        Verdict verdict;
    };

    Platform& platform_;
    std::unique_ptr<Segment> segment_;
    Header* header_;
    Seat* seats_;
    uint32_t seat_count_;
    uint32_t my_seat_;
    std::atomic<bool> seat_used_ = false;
};

}  // namespace gdi::fabric
