// The collectives by which ranks reach one verdict. Each costs one small allreduce unless there is trouble.
#include <array>

#include "base/hash.hpp"
#include "collectives/communicator.hpp"
#include "collectives/doubling.hpp"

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

}  // namespace

Status Communicator::agree(const Status& mine) {
    enum Severity : uint64_t { failure, warning, none };
    const Severity severity = mine.ok() ? none : mine.failed() ? failure : warning;
    uint64_t worst = severity << 32 | number(rank());
    context_->begin({.kind = Kind::agree});
    doubling_allreduce(*context_, mutable_bytes_of(worst), kLeastWord);
    context_->end();
    if (worst >> 32 == none) return {};

    const Rank speaker{static_cast<uint32_t>(worst)};
    int code = mine.code();
    broadcast(mutable_bytes_of(code), speaker);
    return {code, text_of(*this, speaker, mine.message())};
}

Status Communicator::require_same(std::string_view call, Bytes arguments) {
    const uint64_t hash = hash_bytes(arguments, hash_bytes(text_bytes(call)));
    std::array<uint64_t, 2> extremes{hash, ~hash};
    context_->begin({.kind = Kind::require_same}, call);
    doubling_allreduce(*context_, mutable_bytes_of(extremes), kLeastWord);
    context_->end();
    return extremes[0] == ~extremes[1] ? Status() : explain_difference(*this, call, hash);
}

}  // namespace gdi::collectives
