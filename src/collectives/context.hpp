// What the algorithms stand on: numbered calls, messages that can be waited for, and scratch memory.
#pragma once

#include <memory>

#include "collectives/hosts.hpp"
#include "collectives/mailbox.hpp"

namespace gdi::collectives {

class Context {
public:
    // Collective. Throws Failure.
    explicit Context(fabric::Job& job);

    fabric::Job& job() const { return job_; }
    uint32_t rank() const { return number(job_.rank()); }
    uint32_t size() const { return job_.size(); }
    const Hosts& hosts() const { return hosts_; }
    const Layout& layout() const { return layout_; }
    Mailbox& mailbox() { return mailbox_; }

    // Starts every call. No call waits for its puts to land.
    void begin(const Call& call, std::string_view label = {});
    // Ends the job with GDI_ERROR_ARGUMENT unless the condition holds. One rank cannot back out of a collective.
    void require(bool condition, const char* otherwise) const {
        if (!condition) [[unlikely]]
            refuse(otherwise);
    }

    // Waits until one of the messages has moved. Returns false if all were done.
    bool advance(std::span<Outgoing> sends, std::span<Incoming> receives);
    // Waits until all are done.
    void transfer(std::span<Outgoing> sends, std::span<Incoming> receives);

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
    // Three tables for Blocks, with room for an entry per block and one more.
    std::span<uint64_t> table(size_t which, uint32_t blocks);

private:
    [[noreturn]] void refuse(const char* reason) const;
    void wait_for_step(std::span<Outgoing> sends, std::span<Incoming> receives);
    template <class Messages>
    void look_for_mismatch(const Messages& messages);

    fabric::Job& job_;
    Hosts hosts_;
    Layout layout_;
    std::unique_ptr<fabric::Window> window_;
    History history_;
    Mailbox mailbox_;
    uint64_t lead_ = 0;  // calls since the last one that synchronised
    Buffer scratch_;
    std::array<std::vector<uint64_t>, 3> tables_;
};

}  // namespace gdi::collectives
