// What ranks on different hosts tell each other, through a small registered mailbox on each.
//
// 1. A rank probes its successor in the ring if that is on another host. Deaths within a host are seen there.
// 2. A rank that learns of a verdict passes it to the ranks 1, 2, 4, ... ahead. It so reaches all in a logarithmic
//    number of steps, and by several routes. Each distance has its own pigeonhole, which thus has one writer.
// 3. Leaving is a dissemination barrier over the same distances.
// 4. patrol() belongs to the progress thread, and say_goodbye() to the calling thread. They use different tags.
#pragma once

#include "fabric/link.hpp"

namespace gdi::fabric {

class Courier {
public:
    Courier(Platform& platform, Link& link, Board& board, const Roster& roster);
    Status allocate();
    RemoteAddress mailbox() const { return region_->remote(); }
    Registration& region() const { return *region_; }
    // Takes every rank's mailbox, and keeps the few that it needs.
    void introduce(std::span<const RemoteAddress> mailboxes);

    // Probes and reads the mail or, once the job has failed, passes the verdict on.
    void patrol();
    // Every rank that we pass the verdict to has it, or is gone.
    bool verdict_passed() const { return verdict_passed_.load(); }

    // Call these repeatedly, until true. The first: every rank has begun to say goodbye.
    bool say_goodbye();
    // No rank needs anything more from us.
    bool goodbyes_delivered();

    // Words that the self-test may use, on this rank's successor or on itself.
    RemoteAddress scratch(Rank rank) const;

private:
    struct Mailbox;

    void probe();
    void read_mail();
    void pass_verdict();
    bool send(Operation::Kind kind, uint32_t tag, uint32_t round, size_t offset, MutableBytes local);
    Mailbox& mine() const;

    Platform& platform_;
    Link& link_;
    Board& board_;
    const Roster& roster_;
    std::byte* memory_ = nullptr;
    Link::Region region_;
    std::vector<RemoteAddress> ahead_;  // the mailbox of the rank 2^round ahead

    Duration next_probe_ = {};
    uint32_t verdicts_sent_ = 0;  // a bit for each round
    std::atomic<bool> verdict_passed_ = false;
    uint32_t goodbyes_sent_ = 0;
    uint32_t goodbyes_heard_ = 0;
};

}  // namespace gdi::fabric
