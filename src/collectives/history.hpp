// A rank's latest collective calls, published in its window so that a rank which waits in vain can find out why.
//
// 1. The digest covers every call so far, and every message is sealed with it. So nobody accepts data from a rank
//    whose calls ever differed from its own: it waits, and after a while compares histories.
// 2. Ranks whose calls differed finish no synchronising call, and at most kMaxLead calls pass without one. So the
//    first difference is still in both histories.
// 3. Only two records with the same number are compared, so a slow rank is never taken for a wrong one.
#pragma once

#include <array>
#include <string_view>

#include "collectives/call.hpp"
#include "fabric/window.hpp"

namespace gdi::collectives {

class History {
    struct Record {
        uint64_t sequence = 0;
        Call call;
        std::array<char, 40> label{};
        uint64_t checksum = 0;  // a get may race with the record's put
    };
    static constexpr uint64_t kRecords = 128;
    using Records = std::array<Record, kRecords>;

public:
    static constexpr uint64_t kMaxLead = kRecords - 8;
    // It takes this much at the start of the window.
    static constexpr uint64_t kWindowBytes = sizeof(Records);

    explicit History(fabric::Window& window) : window_(window) {}

    // `label` names the caller's own call in messages, and is not compared.
    void record(const Call& call, std::string_view label);

    uint64_t sequence() const { return sequence_; }
    uint64_t digest() const { return digest_; }
    const Call& current() const { return records_[sequence_ % kRecords].call; }

    // GDI_ERROR_NOT_SAME, naming both calls, if the peer has made one that differs from ours.
    Status compare_with(Rank peer);

private:
    static uint64_t checksum_of(const Record& record);
    static std::string name_of(const Record& record);

    fabric::Window& window_;
    uint64_t sequence_ = 0;
    uint64_t digest_ = 0;
    Records records_{};
};

}  // namespace gdi::collectives
