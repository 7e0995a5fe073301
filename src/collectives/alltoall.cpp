#include "collectives/alltoall.hpp"

#include <array>

#include "base/hash.hpp"
#include "collectives/layers.hpp"

namespace gdi::collectives {
namespace {

// Up to this size a part is cheaper to forward log2(ranks) / 2 times than to send on its own.
constexpr uint64_t kLargestForwardedPart = 256;

// Bruck's algorithm: a part with the distance d to go makes one hop for each bit of d.
void forwarding_alltoall(Context& context, Bytes send, MutableBytes receive) {
    const Group group = Group::everyone(context);
    const uint32_t ranks = context.size();
    const uint64_t size = send.size() / ranks;
    const auto slot = [&](uint32_t distance) { return receive.subspan(group.before(distance) * size, size); };
    for (uint32_t d = 0; d < ranks; ++d) {
        copy_bytes(slot(d).data(), send.subspan(group.after(d) * size, size));
    }

    const MutableBytes scratch = context.scratch(2 * send.size());
    const MutableBytes out = scratch.first(send.size());
    const MutableBytes in = scratch.last(send.size());
    for (uint32_t hop = 1; hop < ranks; hop *= 2) {
        const auto for_travellers = [&](auto visit) {
            uint64_t at = 0;
            for (uint32_t d = hop; d < ranks; d = (d + 1) | hop, at += size) visit(slot(d), at);
            return at;
        };
        const uint64_t packed = for_travellers([&](Bytes part, uint64_t at) { copy_bytes(out.data() + at, part); });
        group.send_and_receive(group.after(hop), {out.first(packed)}, group.before(hop), {in.first(packed)});
        for_travellers([&](MutableBytes part, uint64_t at) { copy_bytes(part.data(), in.subspan(at, size)); });
    }
}

// The messages of one direction. A lane takes every kLanes-th distance in rising order, so the lowest unfinished
// distance is under way at both its ends and nothing deadlocks.
template <class LaneMessage>
class Lanes {
public:
    explicit Lanes(uint32_t ranks) : ranks_(ranks), count_(std::min(Layout::kLanes, ranks - 1)) {
        for (uint32_t lane = 0; lane < count_; ++lane) next_[lane] = lane + 1;
    }

    template <class Opener>
    std::span<LaneMessage> refill(Opener open) {
        for (uint32_t lane = 0; lane < count_; ++lane) {
            for (; messages_[lane].done && next_[lane] < ranks_; next_[lane] += Layout::kLanes) {
                messages_[lane] = open(next_[lane]);
            }
        }
        return {messages_.data(), count_};
    }

private:
    uint32_t ranks_;
    uint32_t count_;
    std::array<uint32_t, Layout::kLanes> next_{};
    std::array<LaneMessage, Layout::kLanes> messages_;
};

// In a large job, where most pairs may have nothing to say, empty parts are not sent.
void direct_alltoall(Context& context, const SendParts& send, MutableBytes receive, const Blocks& receive_blocks) {
    const Group group = Group::everyone(context);
    const bool skip_empty = context.layout().shares_rings();
    const auto open_send = [&](uint32_t distance) {
        const uint32_t peer = group.after(distance);
        return skip_empty && send[peer].empty() ? Outgoing() : group.to(peer, {send[peer]});
    };
    const auto open_receive = [&](uint32_t distance) {
        const uint32_t peer = group.before(distance);
        const MutableBytes part = receive_blocks.of(receive, peer);
        return skip_empty && part.empty() ? Incoming() : group.from(peer, {part});
    };
    Lanes<Outgoing> sends(context.size());
    Lanes<Incoming> receives(context.size());
    while (context.advance(sends.refill(open_send), receives.refill(open_receive))) {
    }
    const uint32_t me = context.rank();
    copy_bytes(receive_blocks.of(receive, me).data(), send[me]);
}

// A part that is not sent cannot be found to have the wrong size. Instead, the hashes of all parts as their senders
// and as their receivers see them must cancel.
void check_sizes_match(Context& context, const SendParts& send, const Blocks& receive_blocks) {
    const auto hash = [](uint64_t from, uint64_t to, uint64_t size) { return mix(mix(from << 32 | to) + size); };
    uint64_t balance = 0;
    for (uint32_t peer = 0; peer < context.size(); ++peer) {
        balance += hash(context.rank(), peer, send[peer].size());
        balance -= hash(peer, context.rank(), receive_blocks.size_of(peer));
    }
    layered_allreduce(context, mutable_bytes_of(balance), {NumberType::uint64, Op::sum});
    if (balance == 0) return;
    context.job().fail(error(GDI_ERROR_NOT_SAME, "in alltoallv, some rank sent more or less than another expected"));
}

}  // namespace

void equal_alltoall(Context& context, Bytes send, MutableBytes receive) {
    if (context.layout().shares_rings() && send.size() / context.size() <= kLargestForwardedPart) {
        forwarding_alltoall(context, send, receive);
        return;
    }
    const Blocks blocks = Blocks::even(context.table(0, context.size()), send.size(), 1);
    direct_alltoall(context, SendParts(send, blocks), receive, blocks);
}

void varying_alltoall(Context& context, const SendParts& send, MutableBytes receive, const Blocks& receive_blocks) {
    const uint32_t me = context.rank();
    context.require(send[me].size() == receive_blocks.size_of(me), "it does not expect what it sends to itself");
    if (context.layout().shares_rings()) check_sizes_match(context, send, receive_blocks);
    direct_alltoall(context, send, receive, receive_blocks);
}

}  // namespace gdi::collectives
