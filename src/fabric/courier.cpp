#include "fabric/courier.hpp"

#include <bit>

namespace gdi::fabric {
namespace {

constexpr uint32_t kMaxRounds = std::bit_width(kMaxRanks - 1);
constexpr uint32_t kProbeTag = kTransferTags;
constexpr uint32_t kVerdictTags = kProbeTag + 1;
constexpr uint32_t kGoodbyeTags = kVerdictTags + kMaxRounds;
static_assert(kGoodbyeTags + kMaxRounds <= kTagCount);

constexpr Duration kProbeInterval = std::chrono::milliseconds(200);

}  // namespace

struct Courier::Mailbox {
    // Other ranks reach these.
    uint64_t probed;
    std::array<uint64_t, 2> scratch_for_predecessor;
    std::array<uint64_t, 2> scratch_for_self;
    std::array<uint64_t, kMaxRounds> goodbyes;
    std::array<Verdict, kMaxRounds> verdicts;
    // The local ends of our own operations.
    uint64_t probe_result;
    uint64_t goodbye;
    Verdict verdict;
};

Courier::Courier(Platform& platform, Link& link, Board& board, const Roster& roster)
    : platform_(platform), link_(link), board_(board), roster_(roster) {}

Status Courier::allocate() {
    GDI_TRY(link_.allocate(sizeof(Mailbox), Access::remote_too, memory_, region_));
    mine().goodbye = 1;
    return {};
}

Courier::Mailbox& Courier::mine() const {
    return *reinterpret_cast<Mailbox*>(memory_);
}

void Courier::introduce(std::span<const RemoteAddress> mailboxes) {
    for (uint32_t distance = 1; distance < roster_.size; distance *= 2) {
        ahead_.push_back(mailboxes[number(roster_.ahead(distance))]);
    }
}

RemoteAddress Courier::scratch(Rank rank) const {
    if (rank == roster_.rank) return mailbox() + offsetof(Mailbox, scratch_for_self);
    return ahead_[0] + offsetof(Mailbox, scratch_for_predecessor);
}

bool Courier::send(Operation::Kind kind, uint32_t tag, uint32_t round, size_t offset, MutableBytes local) {
    return link_.post(
        {kind, tag, roster_.ahead(1U << round), ahead_[round] + offset, local.data(), local.size(), region_.get()});
}

void Courier::patrol() {
    if (roster_.one_host()) return;
    if (!board_.failed()) read_mail();
    if (board_.failed()) {
        if (!verdict_passed()) pass_verdict();
    } else if (!board_.closed()) {
        probe();
    }
}

void Courier::probe() {
    if (roster_.is_on_host(roster_.ahead(1))) return;
    const Link::State state = link_.state(kProbeTag);
    const Duration now = platform_.now();
    if (state == Link::State::refused || (state == Link::State::idle && now >= next_probe_)) {
        send(Operation::Kind::get, kProbeTag, 0, offsetof(Mailbox, probed), mutable_bytes_of(mine().probe_result));
        next_probe_ = now + kProbeInterval;
    }
}

void Courier::read_mail() {
    for (size_t round = 0; round < ahead_.size(); ++round) {
        const Verdict copy = mine().verdicts[round];
        if (copy.whole()) board_.declare(copy);
    }
}

void Courier::pass_verdict() {
    Verdict& verdict = mine().verdict;
    if (verdict.checksum == 0) verdict = board_.verdict();
    bool passed = true;
    for (uint32_t round = 0; round < ahead_.size(); ++round) {
        const Rank rank = roster_.ahead(1U << round);
        if (rank == verdict.lost || roster_.is_on_host(rank)) continue;
        const uint32_t tag = kVerdictTags + round;
        if ((verdicts_sent_ >> round & 1U) == 0) {
            const size_t pigeonhole = offsetof(Mailbox, verdicts) + round * sizeof(Verdict);
            if (send(Operation::Kind::put, tag, round, pigeonhole, mutable_bytes_of(verdict))) {
                verdicts_sent_ |= 1U << round;
            }
            passed = false;
        } else if (link_.state(tag) == Link::State::in_flight) {
            passed = false;
        }
    }
    verdict_passed_.store(passed);
}

bool Courier::say_goodbye() {
    for (uint32_t& round = goodbyes_heard_; round < ahead_.size(); ++round) {
        if (goodbyes_sent_ == round) {
            const size_t flag = offsetof(Mailbox, goodbyes) + round * sizeof(uint64_t);
            if (!send(Operation::Kind::put, kGoodbyeTags + round, round, flag, mutable_bytes_of(mine().goodbye))) {
                return false;
            }
            ++goodbyes_sent_;
        }
        if (std::atomic_ref(mine().goodbyes[round]).load() == 0) return false;
    }
    return true;
}

bool Courier::goodbyes_delivered() {
    if (!say_goodbye()) return false;
    for (uint32_t round = 0; round < ahead_.size(); ++round) {
        if (link_.state(kGoodbyeTags + round) == Link::State::in_flight) return false;
    }
    return true;
}

}  // namespace gdi::fabric
