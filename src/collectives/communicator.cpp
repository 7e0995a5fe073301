// Each collective records its call, checks its arguments and picks an algorithm.
#include "collectives/communicator.hpp"

#include <utility>

#include "base/hash.hpp"
#include "collectives/alltoall.hpp"
#include "collectives/blockwise.hpp"
#include "collectives/combine.hpp"
#include "collectives/doubling.hpp"
#include "collectives/layers.hpp"
#include "collectives/tree.hpp"

namespace gdi::collectives {
namespace {

void begin_reduction(Context& context, Kind kind, Bytes values, Reduction reduction, Rank root = {}) {
    context.begin({.kind = kind, .reduction = reduction, .root = root, .size = values.size()});
    context.require((values.size() & (width_of(reduction.type) - 1)) == 0, "its buffer ends within a value");
}

Blocks counted_blocks(Context& context, size_t table, Counts counts, size_t width) {
    context.require(counts.size() == context.size(), "it did not give one count for each rank");
    return Blocks::counted(context.table(table, context.size()), counts, width);
}

void require_fit(const Context& context, uint64_t buffer_size, uint64_t needed) {
    context.require(buffer_size == needed, "the size of a buffer does not match the other arguments");
}

// For a call whose counts all ranks know.
Blocks begin_counted(Context& context, Call call, Counts counts, size_t width) {
    for (const uint64_t count : counts) call.size += count * width;
    call.counts = hash_bytes(std::as_bytes(counts), width);
    context.begin(call);
    return counted_blocks(context, 0, counts, width);
}

void allgather_blocks(Context& context, Bytes mine, MutableBytes all, const Blocks& blocks) {
    require_fit(context, all.size(), blocks.total());
    const MutableBytes place = blocks.of(all, context.rank());
    require_fit(context, mine.size(), place.size());
    if (mine.data() != place.data()) copy_bytes(place.data(), mine);
    layered_allgather(context, all, blocks);
}

}  // namespace

Communicator::Communicator(fabric::Job& job)
    : job_(job), exceptions_at_start_(std::uncaught_exceptions()), context_(std::make_unique<Context>(job)) {}

Communicator::~Communicator() {
    try {
        if (!left_ && std::uncaught_exceptions() > exceptions_at_start_) {
            job_.fail(error(GDIX_ERROR_RANK_LOST, "rank {} was lost: it left because of an error", number(rank())));
        }
        leave();
    } catch (const Failure&) {  // NOLINT(bugprone-empty-catch): the job has failed, and every wait on it says why
    }
}

// Credits and looks at histories may still be under way after our own barrier, so the launcher's has to follow before
// the window can go.
void Communicator::leave() {
    if (std::exchange(left_, true) || job_.failed()) return;
    context_->begin({.kind = Kind::leave});
    layered_barrier(*context_);
    job_.confirm_puts();
    job_.meet();
}

const Traffic& Communicator::traffic() const {
    return context_->mailbox().traffic();
}

void Communicator::barrier() {
    context_->begin({.kind = Kind::barrier});
    layered_barrier(*context_);
}

void Communicator::broadcast(MutableBytes data, Rank root) {
    context_->begin({.kind = Kind::broadcast, .root = root, .size = data.size()});
    layered_broadcast(*context_, data, root);
}

void Communicator::broadcast_resizing(Buffer& data, Rank root) {
    uint64_t length = data.size();
    broadcast(mutable_bytes_of(length), root);
    data.resize(length);
    broadcast(data, root);
}

void Communicator::allreduce(MutableBytes values, Reduction reduction) {
    begin_reduction(*context_, Kind::allreduce, values, reduction);
    layered_allreduce(*context_, values, reduction);
}

void Communicator::reduce(MutableBytes values, Reduction reduction, Rank root) {
    begin_reduction(*context_, Kind::reduce, values, reduction, root);
    layered_reduce(*context_, values, reduction, root);
}

void Communicator::inclusive_scan(MutableBytes values, Reduction reduction) {
    begin_reduction(*context_, Kind::inclusive_scan, values, reduction);
    doubling_inclusive_scan(Group::everyone(*context_), values, reduction);
}

void Communicator::exclusive_scan(MutableBytes values, Reduction reduction) {
    begin_reduction(*context_, Kind::exclusive_scan, values, reduction);
    doubling_exclusive_scan(Group::everyone(*context_), values, reduction);
}

MutableBytes Communicator::reduce_scatter(MutableBytes values, Counts counts, Reduction reduction) {
    const Blocks blocks = begin_counted(*context_, {.kind = Kind::reduce_scatter, .reduction = reduction}, counts,
                                        width_of(reduction.type));
    require_fit(*context_, values.size(), blocks.total());
    halving_reduce_scatter(Group::everyone(*context_), values, blocks, reduction);
    return blocks.of(values, number(rank()));
}

void Communicator::allgather_bytes(Bytes mine, MutableBytes all) {
    context_->begin({.kind = Kind::allgather, .size = mine.size()});
    allgather_blocks(*context_, mine, all, Blocks::even(context_->table(0, size()), size(), mine.size()));
}

void Communicator::allgatherv_bytes(Bytes mine, Counts counts, size_t width, MutableBytes all) {
    allgather_blocks(*context_, mine, all, begin_counted(*context_, {.kind = Kind::allgatherv}, counts, width));
}

std::vector<Buffer> Communicator::exchange(Bytes mine) {
    const Parts<std::byte> all = allgatherv(mine);
    std::vector<Buffer> buffers(size());
    for (uint32_t r = 0; r < size(); ++r) append(buffers[r], all[r]);
    return buffers;
}

// Only the addresses go to every rank, and without a provider there are none.
Status Communicator::introduce(const Status& status, const fabric::Introduction& mine, std::span<const Rank> on_host,
                               fabric::Introductions& theirs) {
    std::array<uint64_t, 2> extremes{};
    if (status.ok()) extremes = {mine.size, ~mine.size};
    allreduce(std::span(extremes), Op::min);
    if (extremes[0] != ~extremes[1]) return Exchange::introduce(status, mine, on_host, theirs);
    if (!mine.address.empty()) allgather_bytes(mine.address, theirs.addresses);

    context_->begin({.kind = Kind::handles});
    const Group host = Group::host(*context_);
    std::vector<uint64_t> sizes(host.size(), mine.handle.size());
    doubling_allgather(host, out<decltype(sizes)>(sizes),
                       Blocks::even(context_->table(0, host.size()), host.size(), sizeof(uint64_t)));
    const Blocks blocks = Blocks::counted(context_->table(0, host.size()), sizes, 1);
    const MutableBytes handles = context_->scratch(blocks.total());
    copy_bytes(blocks.of(handles, host.place()).data(), mine.handle);
    doubling_allgather(host, handles, blocks);
    theirs.handles.resize(host.size());
    for (uint32_t place = 0; place < host.size(); ++place) append(theirs.handles[place], blocks.of(handles, place));
    return {};
}

void Communicator::gather_bytes(Bytes mine, MutableBytes all, Rank root) {
    context_->begin({.kind = Kind::gather, .root = root, .size = mine.size()});
    tree_gather(Group::everyone(*context_), mine, all, Blocks::even(context_->table(0, size()), size(), mine.size()),
                number(root));
}

void Communicator::gatherv_bytes(Bytes mine, Counts counts, size_t width, MutableBytes all, Rank root) {
    const Blocks blocks = begin_counted(*context_, {.kind = Kind::gatherv, .root = root}, counts, width);
    tree_gather(Group::everyone(*context_), mine, all, blocks, number(root));
}

void Communicator::alltoall_bytes(Bytes send, MutableBytes receive) {
    context_->begin({.kind = Kind::alltoall, .size = send.size()});
    context_->require(send.size() % size() == 0, "its buffer does not divide equally among the ranks");
    require_fit(*context_, receive.size(), send.size());
    equal_alltoall(*context_, send, receive);
}

void Communicator::alltoallv_bytes(Bytes send, Counts send_counts, MutableBytes receive, Counts receive_counts,
                                   size_t width) {
    context_->begin({.kind = Kind::alltoallv, .size = width});
    const Blocks send_blocks = counted_blocks(*context_, 0, send_counts, width);
    const Blocks receive_blocks = counted_blocks(*context_, 1, receive_counts, width);
    require_fit(*context_, send.size(), send_blocks.total());
    require_fit(*context_, receive.size(), receive_blocks.total());
    varying_alltoall(*context_, SendParts(send, send_blocks), receive, receive_blocks);
}

void Communicator::alltoallv_bytes(std::span<const Bytes> send, MutableBytes receive, Counts receive_counts,
                                   size_t width) {
    context_->begin({.kind = Kind::alltoallv, .size = width});
    varying_alltoall(*context_, SendParts(send), receive, counted_blocks(*context_, 0, receive_counts, width));
}

std::vector<uint64_t> Communicator::swap_counts(std::span<const Bytes> send, size_t width) {
    context_->begin({.kind = Kind::alltoallv_counts, .size = width});
    context_->require(send.size() == size(), "it did not give one part for each rank");
    std::vector<uint64_t> mine(size());
    std::vector<uint64_t> theirs(size());
    for (uint32_t r = 0; r < size(); ++r) mine[r] = send[r].size() / width;
    equal_alltoall(*context_, in(mine), out<decltype(mine)>(theirs));
    return theirs;
}

}  // namespace gdi::collectives
