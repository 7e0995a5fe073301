// Gets, puts and atomics of any size and number, over a provider that takes few and small ones.
//
// 1. Only the calling thread comes here. The provider sees nothing but the staging buffer, and results are copied
//    out of it only while the job stands, so nothing is written to a destination after a Failure has unwound it.
// 2. An operation in flight owns a slot, whose number is its tag. A get or put also owns part of one half of the
//    staging buffer. A half is filled from its start, and used again when all its operations have completed.
// 3. Detached additions hold at most half of the slots and none of the halves, so they never hold up the rest.
// 4. Unconfirmed puts go without an acknowledgement where the endpoint keeps their order, and a read then confirms
//    them. Elsewhere they are ordinary puts for which no await waits.
#pragma once

#include "base/index_map.hpp"
#include "fabric/job.hpp"
#include "fabric/link.hpp"

namespace gdi::fabric {

struct Target {
    Rank rank;
    RemoteAddress remote;
};

class Transport {
public:
    Transport(Job& job, Link& link, Counters& counters, EndpointLimits limits);
    Status allocate();

    void get(Target target, MutableBytes into);
    void put(Target target, Bytes from);
    void put_unconfirmed(Target target, Bytes from);
    void order_puts();
    void confirm_puts();
    void atomic(Operation::Kind kind, Target target, AtomicWords words, uint64_t& previous);
    void add_detached(Target target, uint64_t addend);
    // Returns when no detached addition overlaps the range.
    void settle(Target target, uint64_t size);

    // Serves other ranks and delivers the results that have come. Never waits or throws.
    void poll();
    void await();
    void drain();

private:
    static constexpr uint8_t kNoHalf = 2;

    struct Slot {
        const std::byte* staged = nullptr;
        MutableBytes destination = {};
        uint8_t half = kNoHalf;
        bool detached = false;
        bool unconfirmed = false;
    };
    // The last byte put to each rank, where only a read can confirm its delivery.
    struct Written {
        IndexMap ranks;
        std::vector<Target> targets;

        void note(Target target, Bytes from);
    };
    struct Detached {
        Target target;
        uint32_t tag;
    };

    // Does not call `ready` again once it has returned true.
    template <class Ready>
    void wait_until(Ready ready);
    uint32_t take_slot();
    std::byte* stage(Slot& slot, size_t size);
    void transfer(Operation::Kind kind, Target target, Bytes from, MutableBytes into, bool unconfirmed = false);
    uint32_t post_atomic(Operation::Kind kind, Target target, AtomicWords words, MutableBytes previous);
    void post(Operation::Kind kind, uint32_t tag, Target target, std::byte* local, size_t size);
    void finish(uint32_t tag);
    void finish_trip();
    void read_back(Written& written);

    Job& job_;
    Link& link_;
    Counters& counters_;
    size_t chunk_size_;
    bool orders_puts_;
    size_t max_detached_;
    std::byte* staging_ = nullptr;
    Link::Region region_;

    std::vector<Slot> slots_;
    std::vector<uint32_t> free_slots_;
    std::vector<uint32_t> completed_;
    std::vector<Detached> detached_;
    uint32_t awaited_ = 0;
    uint32_t unconfirmed_ = 0;
    bool trip_open_ = false;

    uint8_t half_ = 0;
    size_t half_used_ = 0;
    std::array<uint32_t, 2> half_users_ = {};

    Written written_in_trip_;
    Written written_unconfirmed_;
};

}  // namespace gdi::fabric
