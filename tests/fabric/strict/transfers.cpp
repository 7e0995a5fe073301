// Gets, puts and atomics: each is checked, translated into the carrier's keys and offsets, and passed on.
//
// A NIC's atomic reads the word and stores it again, and keeps out only the NIC's other accesses meanwhile. Here the
// store is a compare-swap. If that finds another value although the NIC has made no other change, a CPU has made it,
// and hardware would have lost it.
#include <algorithm>

#include "objects.hpp"

#define STRICT_TRY(expression)                                            \
    do {                                                                  \
        if (const int strict_result = (expression)) return strict_result; \
    } while (false)

namespace gdi::strict {
namespace {

constexpr size_t kWord = sizeof(uint64_t);
constexpr uint64_t kCompletionLevels = FI_INJECT_COMPLETE | FI_TRANSMIT_COMPLETE | FI_DELIVERY_COMPLETE;
constexpr uint64_t kAllowedFlags = FI_COMPLETION | FI_MORE | kCompletionLevels;

// Comes in the caller's terms, and leaves in the carrier's.
struct Target {
    fi_addr_t peer;
    uint64_t address;
    uint64_t key;
    // Trouble that is not the caller's fault, and so arrives as a completion.
    int failure = 0;
};

int resolve(const Port& port, Target& target, size_t size, uint64_t access) {
    STRICT_REQUIRE(port.enabled, FI_EOPBADSTATE, "the endpoint is not enabled");
    STRICT_REQUIRE(target.peer < port.peers->peers.size(), FI_EINVAL, "the peer is not in the address vector");
    if (model()->has(FI_MR_RAW)) {
        const auto* mapped = reinterpret_cast<const uint64_t*>(target.key);
        STRICT_REQUIRE(port.domain->mapped_keys.contains(mapped), FI_EKEYREJECTED,
                       "the key was not mapped from a raw key");
        target.key = *mapped;
    }
    const Peers::Peer& peer = port.peers->peers[target.peer];
    const Exposure::Entry* entry = peer.exposure->find(target.key);
    STRICT_REQUIRE(entry != nullptr, FI_EKEYREJECTED, "the peer has no enabled region with this key");
    target.address -= entry->base;
    STRICT_REQUIRE(target.address <= entry->size && size <= entry->size - target.address, FI_EINVAL,
                   "the remote address lies outside its region");
    STRICT_REQUIRE((entry->access & access) == access, FI_EACCES, "the remote region does not allow this access");
    // The peer may have left a failed job.
    if (entry->state == Exposure::Entry::closed) target.failure = FI_EIO;
    if (port.islands && peer.card != port.domain->card) target.failure = FI_EHOSTUNREACH;
    return port.transfers.size() < model()->queue_size ? 0 : -FI_EAGAIN;
}

Exposure& exposure_of(const Port& port, fi_addr_t peer) {
    return *port.peers->peers[peer].exposure;
}

void forget(Port& port, Transfer& transfer) {
    if (transfer.changes != nullptr) ++transfer.changes->ended;
    port.transfers.remove_if([&](const Transfer& each) { return &each == &transfer; });
}

template <class Post>
ssize_t start(Port& port, const Target& target, void* context, Exposure::Changes* changes, Post post) {
    if (target.failure != 0) {
        port.queue->failed.emplace_back(context, target.failure);
        return 0;
    }
    Transfer& transfer = port.transfers.emplace_back(Transfer{.context = context, .changes = changes});
    if (changes != nullptr) ++changes->begun;
    const ssize_t result = post(transfer);
    if (result != 0) forget(port, transfer);
    return result;
}

int check_message(const Port& port, const fi_msg_rma& message, uint64_t flags, bool writes) {
    STRICT_REQUIRE((flags & ~(kAllowedFlags | (writes ? FI_INJECT : 0))) == 0, FI_EBADFLAGS, "a flag is not allowed");
    STRICT_REQUIRE(message.iov_count <= model()->iov_limit && message.rma_iov_count == 1, FI_EINVAL,
                   "there are more pieces than the iov limit");
    size_t size = 0;
    for (size_t i = 0; i < message.iov_count; ++i) {
        const iovec& piece = message.msg_iov[i];
        size += piece.iov_len;
        if ((flags & FI_INJECT) != 0) continue;
        STRICT_TRY(check_local(*port.domain, piece.iov_base, piece.iov_len,
                               message.desc != nullptr ? message.desc[i] : nullptr, writes ? FI_WRITE : FI_READ));
    }
    STRICT_REQUIRE(size <= model()->max_message, FI_EMSGSIZE, "the transfer is larger than max_msg_size");
    STRICT_REQUIRE((flags & FI_INJECT) == 0 || size <= model()->inject_size, FI_EMSGSIZE,
                   "the transfer is larger than inject_size");
    STRICT_REQUIRE(size == message.rma_iov->len, FI_EINVAL, "the local and remote sizes differ");
    if (!writes) return 0;
    // Hardware accepts these two, and the data is then wrong now and again.
    STRICT_REQUIRE((flags & FI_DELIVERY_COMPLETE) != 0, FI_EINVAL, "the write would complete before it is visible");
    STRICT_REQUIRE(!port.device_writes || port.writes_once, FI_EINVAL, "the device could deliver the write twice");
    return 0;
}

template <bool kWrites>
ssize_t transfer_message(fid_ep* handle, const fi_msg_rma* message, uint64_t flags) {
    auto& port = object_of<Port>(handle);
    const Visit visit(*port.domain);
    STRICT_TRY(check_message(port, *message, flags, kWrites));
    const auto [address, size, key] = *message->rma_iov;
    Target target = {message->addr, address, key};
    STRICT_TRY(resolve(port, target, size, kWrites ? FI_REMOTE_WRITE : FI_REMOTE_READ));
    const fi_rma_iov remote = {target.address, size, target.key};
    Exposure::Changes* changes = kWrites ? &exposure_of(port, target.peer).writes : nullptr;
    return start(port, target, message->context, changes, [&](Transfer& transfer) {
        const fi_msg_rma carried = {message->msg_iov, nullptr, message->iov_count, target.peer,
                                    &remote,          1,       &transfer,          0};
        return kWrites ? fi_writemsg(port.carrier, &carried, (flags & FI_INJECT) | FI_COMPLETION | FI_DELIVERY_COMPLETE)
                       : fi_readmsg(port.carrier, &carried, FI_COMPLETION);
    });
}

template <bool kWrites, class Pointer>
ssize_t transfer_plainly(fid_ep* handle, Pointer buffer, size_t size, void* descriptor, fi_addr_t peer,
                         uint64_t address, uint64_t key, void* context) {
    const iovec local = {const_cast<void*>(buffer), size};
    const fi_rma_iov remote = {address, size, key};
    const fi_msg_rma message = {&local, &descriptor, 1, peer, &remote, 1, context, 0};
    return transfer_message<kWrites>(handle, &message, object_of<Port>(handle).default_flags);
}

ssize_t post_step(Port& port, Transfer& atomic) {
    static constexpr uint64_t kZero = 0;
    if (atomic.step == Transfer::Step::reading_word) {
        return fi_fetch_atomic(port.carrier, &kZero, 1, nullptr, &atomic.read, nullptr, atomic.peer, atomic.offset,
                               atomic.key, FI_UINT64, FI_SUM, &atomic);
    }
    return fi_compare_atomic(port.carrier, &atomic.stored, 1, nullptr, &atomic.read, nullptr, &atomic.found, nullptr,
                             atomic.peer, atomic.offset, atomic.key, FI_UINT64, FI_CSWAP, &atomic);
}

// Returns whether the atomic is over.
bool finish_step(Port& port, Transfer& atomic) {
    if (atomic.step == Transfer::Step::storing_word) {
        if (atomic.found == atomic.read) return true;
        if (atomic.changes->begun + exposure_of(port, atomic.peer).writes.begun - atomic.ended_before == 1)
            violation(FI_EIO, "a CPU changed a word in the middle of the NIC's atomic");
        atomic.read = atomic.found;
    }
    if (atomic.operation == FI_CSWAP && atomic.read != atomic.expected) return true;
    atomic.stored = atomic.operation == FI_CSWAP ? atomic.operand : atomic.read + atomic.operand;
    atomic.step = Transfer::Step::storing_word;
    atomic.wants_posting = true;
    return false;
}

ssize_t compare_atomic(fid_ep* handle, const void* operand, size_t count, void* operand_descriptor,
                       const void* expected, void* expected_descriptor, void* result, void* result_descriptor,
                       fi_addr_t peer, uint64_t address, uint64_t key, fi_datatype type, fi_op operation,
                       void* context) {
    auto& port = object_of<Port>(handle);
    const Visit visit(*port.domain);
    STRICT_REQUIRE(count == 1, FI_EINVAL, "an atomic takes one element");
    STRICT_REQUIRE(type == FI_UINT64 && operation == (expected != nullptr ? FI_CSWAP : FI_SUM), FI_EOPNOTSUPP,
                   "the call is not modelled");
    STRICT_TRY(check_local(*port.domain, operand, kWord, operand_descriptor, FI_WRITE));
    if (expected != nullptr) STRICT_TRY(check_local(*port.domain, expected, kWord, expected_descriptor, FI_WRITE));
    STRICT_TRY(check_local(*port.domain, result, kWord, result_descriptor, FI_READ));
    STRICT_REQUIRE(address % kWord == 0, FI_EINVAL, "the atomic is not aligned");
    Target target = {peer, address, key};
    STRICT_TRY(resolve(port, target, kWord, FI_REMOTE_READ | FI_REMOTE_WRITE));

    if (!port.nic_atomics) {
        return start(port, target, context, nullptr, [&](Transfer& transfer) {
            return expected == nullptr
                       ? fi_fetch_atomic(port.carrier, operand, 1, nullptr, result, nullptr, peer, target.address,
                                         target.key, type, operation, &transfer)
                       : fi_compare_atomic(port.carrier, operand, 1, nullptr, expected, nullptr, result, nullptr, peer,
                                           target.address, target.key, type, operation, &transfer);
        });
    }
    STRICT_REQUIRE((port.default_flags & FI_DELIVERY_COMPLETE) != 0, FI_EINVAL,
                   "the atomic would complete before the target's CPU can see it");
    Exposure& exposure = exposure_of(port, peer);
    Exposure::Changes& changes = exposure.atomics[(target.key + target.address / kWord) % exposure.atomics.size()];
    return start(port, target, context, &changes, [&](Transfer& atomic) {
        atomic.step = Transfer::Step::reading_word;
        atomic.peer = peer;
        atomic.key = target.key;
        atomic.offset = target.address;
        atomic.operation = operation;
        atomic.operand = *static_cast<const uint64_t*>(operand);
        atomic.expected = expected != nullptr ? *static_cast<const uint64_t*>(expected) : 0;
        atomic.result = static_cast<uint64_t*>(result);
        atomic.ended_before = changes.ended + exposure.writes.ended;
        return post_step(port, atomic);
    });
}

ssize_t fetch_atomic(fid_ep* handle, const void* operand, size_t count, void* descriptor, void* result,
                     void* result_descriptor, fi_addr_t peer, uint64_t address, uint64_t key, fi_datatype type,
                     fi_op operation, void* context) {
    return compare_atomic(handle, operand, count, descriptor, nullptr, nullptr, result, result_descriptor, peer,
                          address, key, type, operation, context);
}

void fail_transfer(Port& port, Transfer* transfer, int code) {
    const auto known = std::ranges::find_if(port.transfers, [&](const Transfer& each) { return &each == transfer; });
    port.queue->failed.emplace_back(known != port.transfers.end() ? transfer->context : nullptr, code);
    if (known != port.transfers.end()) forget(port, *transfer);
}

void collect(Port& port) {
    std::array<fi_cq_entry, 32> entries = {};
    const ssize_t count = fi_cq_read(port.queue->carrier, entries.data(), entries.size());
    if (fi_cq_err_entry entry = {}; count == -FI_EAVAIL && fi_cq_readerr(port.queue->carrier, &entry, 0) == 1)
        fail_transfer(port, static_cast<Transfer*>(entry.op_context), entry.err);
    for (ssize_t i = 0; i < count; ++i) {
        Transfer& transfer = *static_cast<Transfer*>(entries[i].op_context);
        if (transfer.step != Transfer::Step::last) {
            if (!finish_step(port, transfer)) continue;
            *transfer.result = transfer.read;
        }
        port.queue->completed.push_back(transfer.context);
        forget(port, transfer);
    }
}

}  // namespace

void make_progress(Port& port) {
    collect(port);
    for (auto next = port.transfers.begin(); next != port.transfers.end();) {
        Transfer& transfer = *next++;
        if (!transfer.wants_posting) continue;
        const ssize_t result = post_step(port, transfer);
        transfer.wants_posting = result == -FI_EAGAIN;
        if (result != 0 && result != -FI_EAGAIN) fail_transfer(port, &transfer, static_cast<int>(-result));
    }
}

fi_ops_rma* rma_operations() {
    static fi_ops_rma operations = {sizeof(fi_ops_rma),
                                    transfer_plainly<false, void*>,
                                    unmodelled,
                                    transfer_message<false>,
                                    transfer_plainly<true, const void*>,
                                    unmodelled,
                                    transfer_message<true>,
                                    unmodelled,
                                    unmodelled,
                                    unmodelled};
    return &operations;
}

fi_ops_atomic* atomic_operations() {
    static fi_ops_atomic operations = {
        sizeof(fi_ops_atomic), unmodelled, unmodelled, unmodelled, unmodelled, fetch_atomic, unmodelled, unmodelled,
        compare_atomic,        unmodelled, unmodelled, unmodelled, unmodelled, unmodelled};
    return &operations;
}

}  // namespace gdi::strict
