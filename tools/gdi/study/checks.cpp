#include "study/checks.hpp"

#include <algorithm>

#include "study/figures.hpp"

namespace gdi::study {
namespace {

// The window. No two checks share a byte, and no put covers a word that atomics touch.
constexpr uint64_t kCounterWord = 0;
constexpr uint64_t kLockWord = 64;
constexpr uint64_t kAnnouncedWord = 128;
constexpr uint64_t kAcknowledgedWord = 192;
constexpr uint64_t kBusyWord = 256;
constexpr uint64_t kReleasedWord = 320;
constexpr uint64_t kBusyAtomicWord = 384;
constexpr uint64_t kBusyPlainWord = 448;
constexpr uint64_t kRacedBlock = 4 << 10;
constexpr size_t kRacedWords = 512;
constexpr uint64_t kDeliveredBlock = 64 << 10;
constexpr size_t kMostDeliveredWords = 8192;

// A stalled rank could otherwise pass a check without having tried it.
constexpr uint64_t kLeastRounds = 8;

class Rounds {
public:
    Rounds(fabric::Job& job, fabric::Duration length) : job_(job), end_(job.now() + length) {}
    bool next() {
        if (count_ >= kLeastRounds && job_.now() >= end_) return false;
        ++count_;
        return true;
    }
    // From 1.
    uint64_t count() const { return count_; }

private:
    fabric::Job& job_;
    fabric::Duration end_;
    uint64_t count_ = 0;
};

template <class... Counts>
void add_up(const Pairing& pairing, Counts&... counts) {
    ((counts = pairing.communicator().allreduce(counts, collectives::Op::sum)), ...);
}

Check verdict(std::string name, uint64_t trials, uint64_t violations, std::string detail) {
    return {std::move(name), violations == 0, trials, violations, std::move(detail)};
}

void signal_peer(const Pairing& pairing, Rank rank, uint64_t offset, uint64_t value) {
    pairing.window().put_word(rank, offset, value);
    pairing.job().await();
}

// Waits for a word of another rank's window without writing to that rank.
uint64_t poll_remote(const Pairing& pairing, Rank rank, uint64_t offset, uint64_t least) {
    for (fabric::Waiter waiter(pairing.job());; waiter.pause()) {
        uint64_t word = 0;
        pairing.window().get_word(rank, offset, word);
        pairing.job().await();
        if (word >= least) return word;
    }
}

}  // namespace

Check check_atomicity(Subject& subject, fabric::Duration length) {
    // Both halves of the word change, which would show an atomic of 32 bits.
    constexpr uint64_t kStep = 0x1'0000'0001;
    const Pairing& pairing = subject.pairing();
    const uint64_t me = (number(pairing.job().rank()) + 1) * kStep;
    uint64_t additions = 0;
    uint64_t ticket_sum = 0;
    uint64_t swaps = 0;
    uint64_t locks = 0;
    uint64_t shared_locks = 0;
    pairing.communicator().barrier();
    for (Rounds rounds(pairing.job(), length); rounds.next(); pairing.job().check()) {
        std::array<uint64_t, 4> tickets{};
        uint64_t holder = 0;
        for (uint64_t& ticket : tickets) subject.fetch_add(kOrigin, kCounterWord, kStep, ticket);
        subject.compare_swap(kOrigin, kLockWord, 0, me, holder);
        subject.await();
        for (const uint64_t ticket : tickets) ticket_sum += ticket;
        additions += tickets.size();
        ++swaps;
        if (holder != 0) continue;
        subject.compare_swap(kOrigin, kLockWord, me, 0, holder);
        subject.await();
        ++swaps;
        ++locks;
        shared_locks += holder != me ? 1 : 0;
    }
    add_up(pairing, additions, ticket_sum, swaps, locks, shared_locks);

    uint64_t counter = 0;
    uint64_t holder = 0;
    if (pairing.is_origin()) {
        pairing.window().fetch_add(kOrigin, kCounterWord, 0, counter);
        pairing.window().fetch_add(kOrigin, kLockWord, 0, holder);
        pairing.job().await();
    }
    add_up(pairing, counter, holder);
    // Each of the tickets from 0 to additions - 1 was drawn once. The number of additions is even.
    const bool counted_right = counter == additions * kStep && ticket_sum == additions / 2 * (additions - 1) * kStep;
    const uint64_t lost = counted_right ? 0 : std::max<uint64_t>(1, additions - std::min(additions, counter / kStep));
    const uint64_t wrong_swaps = shared_locks + (holder != 0 || locks == 0 ? 1 : 0);
    return verdict("atomicity", additions + swaps, lost + wrong_swaps,
                   fmt::format("{} of {} additions and {} of {} swaps went wrong", grouped(lost), grouped(additions),
                               grouped(wrong_swaps), grouped(swaps)));
}

// The origin announces a put in its own memory. Anything that it sent to the peer might push the put along.
Check check_delivery(Subject& subject, fabric::Duration length) {
    constexpr uint64_t kNoMore = UINT64_MAX;
    const auto words_in = [](uint64_t round) {
        return std::array<size_t, 4>{1, 64, 1024, kMostDeliveredWords}[round % 4];
    };
    const Pairing& pairing = subject.pairing();
    std::vector<uint64_t> block;
    uint64_t puts = 0;
    uint64_t late = 0;
    pairing.communicator().barrier();
    if (pairing.is_origin()) {
        for (Rounds rounds(pairing.job(), length); rounds.next();) {
            block.assign(words_in(++puts), rounds.count());
            subject.put(pairing.peer(), kDeliveredBlock, std::as_bytes(std::span(block)));
            subject.await();
            signal_peer(pairing, kOrigin, kAnnouncedWord, puts);
            pairing.poll_own(kAcknowledgedWord, puts);
        }
        signal_peer(pairing, kOrigin, kAnnouncedWord, kNoMore);
    } else if (pairing.is_peer()) {
        for (uint64_t round = 1; poll_remote(pairing, kOrigin, kAnnouncedWord, round) != kNoMore; ++round) {
            block.resize(words_in(round));
            pairing.window().get_own(kDeliveredBlock, std::as_writable_bytes(std::span(block)));
            late += std::ranges::any_of(block, [&](uint64_t word) { return word != round; }) ? 1 : 0;
            signal_peer(pairing, kOrigin, kAcknowledgedWord, round);
        }
    }
    add_up(pairing, puts, late);
    return verdict("delivery", puts, late,
                   fmt::format("{} of {} awaited puts were late", grouped(late), grouped(puts)));
}

// The block lies at the peer, which first reads while the origin writes, and then writes while the origin reads. It
// does not poll meanwhile, since the provider would then copy between its accesses and never during one.
Check check_torn_reads(Subject& subject, fabric::Duration length) {
    constexpr uint64_t kEveryByte = 0x0101010101010101;
    const Pairing& pairing = subject.pairing();
    std::vector<uint64_t> block(kRacedWords);
    uint64_t reads = 0;
    uint64_t torn = 0;
    uint64_t torn_in_a_word = 0;
    for (const Rank writer : {kOrigin, pairing.peer()}) {
        pairing.communicator().barrier();
        if (!pairing.is_origin() && !pairing.is_peer()) continue;
        for (Rounds rounds(pairing.job(), length / 2); rounds.next();) {
            if (pairing.job().rank() == writer) {
                std::ranges::fill(block, rounds.count() % 256 * kEveryByte);
                subject.put(pairing.peer(), kRacedBlock, std::as_bytes(std::span(block)));
                subject.await();
                continue;
            }
            subject.get(pairing.peer(), kRacedBlock, std::as_writable_bytes(std::span(block)));
            subject.await();
            ++reads;
            torn += std::ranges::any_of(block, [&](uint64_t word) { return word != block[0]; }) ? 1 : 0;
            torn_in_a_word +=
                std::ranges::any_of(block, [](uint64_t word) { return word != word % 256 * kEveryByte; }) ? 1 : 0;
        }
    }
    add_up(pairing, reads, torn, torn_in_a_word);
    return verdict("torn_reads", reads, torn_in_a_word,
                   fmt::format("{} of {} reads were torn, {} within a word", grouped(torn), grouped(reads),
                               grouped(torn_in_a_word)));
}

// The peer computes until the origin, having finished its operations, releases it.
Check check_progress(Subject& subject, fabric::Duration length, fabric::Duration patience) {
    const Pairing& pairing = subject.pairing();
    fabric::Job& job = pairing.job();
    uint64_t operations = 0;
    uint64_t nanoseconds = 0;
    uint64_t gave_up = 0;
    pairing.communicator().barrier();
    if (pairing.is_peer()) {
        signal_peer(pairing, job.rank(), kBusyWord, 1);
        const fabric::Duration end = job.now() + length + patience;
        uint64_t released = 0;
        while (released == 0 && job.now() < end && !job.failed()) {
            subject.compute();
            pairing.window().get_own(kReleasedWord, mutable_bytes_of(released));
        }
        gave_up = released == 0 ? 1 : 0;
    } else if (pairing.is_origin()) {
        poll_remote(pairing, pairing.peer(), kBusyWord, 1);
        const fabric::Duration start = job.now();
        for (Rounds rounds(job, length); rounds.next(); operations += 4) {
            uint64_t word = 0;
            subject.get(pairing.peer(), kBusyPlainWord, mutable_bytes_of(word));
            subject.await();
            subject.put(pairing.peer(), kBusyPlainWord, bytes_of(word));
            subject.await();
            subject.fetch_add(pairing.peer(), kBusyAtomicWord, 1, word);
            subject.await();
            subject.compare_swap(pairing.peer(), kBusyAtomicWord, 1, 0, word);
            subject.await();
        }
        nanoseconds = static_cast<uint64_t>((job.now() - start).count());
        signal_peer(pairing, pairing.peer(), kReleasedWord, 1);
    }
    add_up(pairing, operations, nanoseconds, gave_up);
    if (gave_up != 0) {
        return verdict("progress", operations, 1,
                       fmt::format("operations did not finish in the {} s that their target computed",
                                   figure(seconds_in(length + patience))));
    }
    return verdict("progress", operations, 0,
                   fmt::format("{} operations on a busy target took {} µs each", grouped(operations),
                               figure(static_cast<double>(nanoseconds) / 1000 / static_cast<double>(operations))));
}

void check_fabric(collectives::Communicator& communicator, double seconds, std::vector<Check>& checks,
                  const StepListener& begin_step) {
    constexpr std::chrono::seconds kPatience{10};
    const fabric::Duration length = duration_of(seconds / 4);
    begin_step("check: atomicity");
    Pairing pairing(communicator, kCheckWindowSize);
    Subject subject(pairing);
    checks.push_back(check_atomicity(subject, length));
    begin_step("check: delivery");
    checks.push_back(check_delivery(subject, length));
    begin_step("check: torn_reads");
    checks.push_back(check_torn_reads(subject, length));
    begin_step("check: progress");
    checks.push_back(check_progress(subject, length, kPatience));
    pairing.finish();
}

}  // namespace gdi::study
