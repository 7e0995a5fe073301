#include "collectives/history.hpp"

#include <cstring>

#include "base/hash.hpp"

namespace gdi::collectives {

void History::record(const Call& call, std::string_view label) {
    const uint64_t slot = ++sequence_ % kRecords;
    Record& record = records_[slot];
    record = {.sequence = sequence_, .call = call};
    label.copy(record.label.data(), record.label.size());
    record.checksum = checksum_of(record);
    digest_ = hash_bytes(bytes_of(call), digest_);
    window_.put(window_.job().rank(), slot * sizeof(Record), bytes_of(record));
}

Status History::compare_with(Rank peer) {
    const auto theirs = std::make_unique<Records>();
    window_.get(peer, 0, mutable_bytes_of(*theirs));
    window_.job().await();
    for (uint64_t sequence = sequence_ - std::min(sequence_, kRecords) + 1; sequence <= sequence_; ++sequence) {
        const Record* low = &records_[sequence % kRecords];
        const Record* high = &(*theirs)[sequence % kRecords];
        if (high->sequence != sequence || high->checksum != checksum_of(*high)) continue;
        if (same_bytes(bytes_of(low->call), bytes_of(high->call))) continue;
        // Both ranks word it alike, whichever finds it first.
        const Rank me = window_.job().rank();
        if (peer < me) std::swap(low, high);
        return different_calls(std::min(me, peer), name_of(*low), std::max(me, peer), name_of(*high));
    }
    return {};
}

uint64_t History::checksum_of(const Record& record) {
    return hash_bytes(bytes_of(record).first(offsetof(Record, checksum)));
}

std::string History::name_of(const Record& record) {
    const std::string_view label(record.label.data(), strnlen(record.label.data(), record.label.size()));
    return label.empty() ? describe(record.call) : std::string(label);
}

}  // namespace gdi::collectives
