// The collectives by which ranks reach one verdict. Each costs one small allreduce unless there is trouble.
#include <array>

#include "base/hash.hpp"
#include "collectives/communicator.hpp"
#include "collectives/layers.hpp"

namespace gdi::collectives {
namespace {

constexpr Reduction kLeastWord{NumberType::uint64, Op::min};

std::string text_of(Communicator& communicator, Rank root, std::string_view mine) {
    Buffer text;
    append(text, text_bytes(mine));
    communicator.broadcast_resizing(text, root);
    return std::string(as_text(text));
}

Status explain_difference(Communicator& communicator, std::string_view call, uint64_t hash) {
    uint64_t first_hash = hash;
    communicator.broadcast(mutable_bytes_of(first_hash), Rank{0});
    const uint32_t other =
        communicator.allreduce(hash != first_hash ? number(communicator.rank()) : kMaxRanks, Op::min);
    const std::string first_call = text_of(communicator, Rank{0}, call);
    const std::string other_call = text_of(communicator, Rank{other}, call);
    if (first_call == other_call) {
        return error(GDI_ERROR_NOT_SAME,
                     "ranks 0 and {} passed different arguments to {}; all ranks must pass the same", other,
                     first_call);
    }
    return different_calls(Rank{0}, first_call, Rank{other}, other_call);
}

enum Severity : uint64_t { kFailure, kWarning, kNothing };

// The least of all ranks' complaints is the one to tell.
uint64_t complaint_of(const Status& status, Rank rank) {
    const Severity severity = status.ok() ? kNothing : status.failed() ? kFailure : kWarning;
    return severity << 32 | number(rank);
}

Status tell_complaint(Communicator& communicator, uint64_t complaint, const Status& mine) {
    if (complaint >> 32 == kNothing) return {};
    const Rank speaker{static_cast<uint32_t>(complaint)};
    int code = mine.code();
    communicator.broadcast(mutable_bytes_of(code), speaker);
    return {code, text_of(communicator, speaker, mine.message())};
}

}  // namespace

Status Communicator::agree(const Status& mine) {
    uint64_t complaint = complaint_of(mine, rank());
    context_->begin({.kind = Kind::agree});
    layered_allreduce(*context_, mutable_bytes_of(complaint), kLeastWord);
    return tell_complaint(*this, complaint, mine);
}

Status Communicator::require_same(std::string_view call, Bytes arguments, const Status& mine) {
    const uint64_t hash = hash_bytes(arguments, hash_bytes(text_bytes(call)));
    std::array<uint64_t, 3> least{hash, ~hash, complaint_of(mine, rank())};
    context_->begin({.kind = Kind::require_same}, call);
    layered_allreduce(*context_, mutable_bytes_of(least), kLeastWord);
    return least[0] == ~least[1] ? tell_complaint(*this, least[2], mine) : explain_difference(*this, call, hash);
}

}  // namespace gdi::collectives
