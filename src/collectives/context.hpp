// What the algorithms stand on: numbered calls, messages that can be waited for, and scratch memory.
#pragma once

#include <memory>

#include "collectives/mailbox.hpp"

namespace gdi::collectives {

class Context {
public:
    // Collective. Throws Failure.
    explicit Context(fabric::Job& job);

    fabric::Job& job() const { return job_; }
    uint32_t rank() const { return number(job_.rank()); }
    uint32_t size() const { return job_.size(); }
    const Layout& layout() const { return layout_; }
    Mailbox& mailbox() { return mailbox_; }

    // The ranks at a distance of at most size(), counting round the job.
    Rank after(uint32_t distance) const { return wrap(rank() + distance); }
    Rank before(uint32_t distance) const { return wrap(rank() + size() - distance); }

    // Every call lies between these. Its steps do not wait for their puts to complete, but its end does, so that
    // nothing is left for the caller's next trip.
    void begin(const Call& call, std::string_view label = {});
    void end() { job_.await(); }
    // Ends the job with GDI_ERROR_ARGUMENT unless the condition holds. One rank cannot back out of a collective.
    void require(bool condition, const char* otherwise) const {
        if (!condition) [[unlikely]]
            refuse(otherwise);
    }

    // Waits until one of the messages has moved. Returns false if all were done.
    bool advance(std::span<Outgoing> sends, std::span<Incoming> receives);
    // Waits until all are done.
    void transfer(std::span<Outgoing> sends, std::span<Incoming> receives);

    // A send of at most segment_size() does not wait for its receive, only for those of earlier messages.
    void send(Rank peer, Stretches<Bytes> data);
    void receive(Rank peer, Stretches<MutableBytes> data, std::optional<Reduction> reduction = {});
    void send_and_receive(Rank to, Stretches<Bytes> out, Rank from, Stretches<MutableBytes> in,
                          std::optional<Reduction> reduction = {});

    // Calls visit(segment) for each stage of a pipeline, and once for no data at all.
    template <class Visitor>
    void for_segments(MutableBytes data, Visitor visit) const {
        do {
            const MutableBytes segment = data.first(std::min<uint64_t>(data.size(), segment_size()));
            visit(segment);
            data = data.subspan(segment.size());
        } while (!data.empty());
    }
    uint64_t segment_size() const { return layout_.largest_fragment(); }

    // Valid until the next request.
    MutableBytes scratch(uint64_t size);
    // Two tables with room for an entry per rank and one more.
    std::span<uint64_t> table(size_t which);

private:
    Rank wrap(uint32_t rank) const { return Rank{rank >= size() ? rank - size() : rank}; }
    [[noreturn]] void refuse(const char* reason) const;
    void wait_for_step(std::span<Outgoing> sends, std::span<Incoming> receives);
    template <class Messages>
    void look_for_mismatch(const Messages& messages);

    fabric::Job& job_;
    Layout layout_;
    std::unique_ptr<fabric::Window> window_;
    History history_;
    Mailbox mailbox_;
    uint64_t lead_ = 0;  // calls since the last one that synchronised
    Buffer scratch_;
    std::array<std::vector<uint64_t>, 2> tables_;
};

}  // namespace gdi::collectives
