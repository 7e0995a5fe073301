// Messages between two ranks, made of puts into the receiver's rings. Nothing here waits for another rank to act.
//
// A message travels as one or more fragments, each a header and a payload.
//
// 1. A header's two words hold only together, and only for one digest, sender and position. Neither a torn header nor
//    what an earlier lap left in the ring passes for one.
// 2. A payload is either ordered before its header, or goes with it in one put, under a checksum. No put is awaited.
// 3. The sender stays within one lap of what the receiver has reported as consumed, in the sender's credit word:
//    | the call's number, for a shared ring: 48 bits | lines consumed, modulo 2^16 |
//    Puts to one credit word are ordered, so it never goes backwards.
// 4. A shared ring is lent for one message, by the first credit with the call's number. Its payloads are always
//    ordered: a checksum also holds while a word that will not change is still on its way, and that word could land
//    on the next borrower's data.
// 5. All accesses are puts and gets, so it does not matter who executes atomics.
#pragma once

#include <optional>
#include <vector>

#include "collectives/layout.hpp"

namespace gdi::collectives {

// Bytes in up to two stretches, as when a run of ranks wraps round the end of the job.
template <class Span>
struct Stretches {
    Span head{};
    Span tail{};

    uint64_t size() const { return head.size() + tail.size(); }

    // Calls visit(piece, its distance from `start`) for the pieces of a range.
    template <class Visitor>
    void for_range(uint64_t start, uint64_t length, Visitor visit) const {
        const uint64_t in_head = start < head.size() ? std::min(length, head.size() - start) : 0;
        if (in_head > 0) visit(head.subspan(start, in_head), uint64_t{0});
        if (in_head < length) visit(tail.subspan(start + in_head - head.size(), length - in_head), in_head);
    }
};

struct FragmentHeader {
    uint64_t seal = 0;
    uint64_t masked_shape = 0;
    uint64_t checksum = 0;
};

struct Route {
    Rank peer{};
    uint32_t distance = 0;  // from the sender to the receiver, counting round the job
    uint32_t ring = 0;
};

// A default-constructed message is one that is done.
template <class Span>
struct Message : Route {
    bool done = true;
    uint64_t moved = 0;
    Stretches<Span> data;
};

struct Outgoing : Message<Bytes> {
    // A header that must follow its payload, and its place. No fragment lies at offset 0.
    FragmentHeader held_header;
    uint64_t held_offset = 0;
};

struct Incoming : Message<MutableBytes> {
    // If set, what arrives is combined with what is there.
    std::optional<Reduction> reduction;
};

class Mailbox {
public:
    Mailbox(fabric::Window& window, const Layout& layout, const History& history);

    // A ring carries one message at a time, and a shared ring one for each sender in a call.
    Outgoing to(Route route, Stretches<Bytes> data);
    Incoming from(Route route, Stretches<MutableBytes> data, std::optional<Reduction> reduction = {});

    const Traffic& traffic() const { return traffic_; }

    // Moves each message on by at most one fragment. Returns whether any moved.
    bool step(std::span<Outgoing> sends, std::span<Incoming> receives);

private:
    struct Writer {
        uint64_t position = 0;
        uint64_t limit = 0;
    };
    struct Reader {
        uint64_t position = 0;
        uint64_t reported = 0;
    };

    void order_puts_to(Rank peer);
    uint64_t key_at(uint32_t distance, uint64_t position) const;
    uint64_t credit_epoch(uint32_t ring) const;

    bool push(Outgoing& message);
    bool has_room(const Outgoing& message, uint64_t footprint);
    void put_with_checksum(const Outgoing& message, FragmentHeader header, uint64_t offset, uint64_t length);
    void release_headers(std::span<Outgoing> sends);

    bool pull(Incoming& message);
    bool take_checked(const Incoming& message, const FragmentHeader& header, uint64_t offset, uint64_t length);
    void take_delivered(const Incoming& message, uint64_t offset, uint64_t length);
    void put_credit(const Incoming& message);

    fabric::Window& window_;
    fabric::Job& job_;
    const Layout& layout_;
    const History& history_;
    std::vector<Writer> writers_;
    std::vector<Reader> readers_;
    Buffer staging_;
    Traffic traffic_;
};

}  // namespace gdi::collectives
