// Turns a round's names of vertices into pointers, by asking the ranks that the IDs hash to.
#pragma once

#include "gdi/bulk/shuffle.hpp"
#include "gdi/bulk/staging.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi::bulk {

class Resolver {
public:
    // Valid until the first question after resolve().
    struct Ticket {
        Rank home;
        uint32_t index;
        size_t place;
    };

    Resolver(Staging& staging, bool create_unknown);

    // The ID has 1 to kMaxRecordsSize bytes.
    Ticket ask(VertexName name) {
        const IdHash hash(name.id);
        const Rank home = hash.home(static_cast<uint32_t>(asked_.size()));
        const Question question{hash.bits(), static_cast<uint32_t>(name.id.size()), name.space};
        return {home, asked_[number(home)]++, questions_.send_row(home, question, name.id)};
    }
    bool full() const { return questions_.full(); }

    // Collective.
    void resolve();
    Owner answer(Ticket ticket) const { return answers_.received_from<Owner>(ticket.home)[ticket.index]; }
    // Why the answer is no vertex.
    Status complaint(Ticket ticket) const;

private:
    // Its body is the ID.
    struct Question {
        uint64_t hash;
        uint32_t size;
        IdSpace space;

        size_t body_size() const { return size; }
    };

    Owner look_up(const Question& question);
    Owner create(Directory::Id id, IdSpace space);

    Staging& staging_;
    bool create_unknown_;
    Shuffle questions_;
    Shuffle answers_;
    std::vector<uint32_t> asked_;
    std::vector<const Question*> received_;
    Buffer identity_;
};

}  // namespace gdi::bulk
