// One rank's place in a workload: a new database behind the C interface, and the ways to run transactions on it.
#pragma once

#include <array>
#include <functional>

#include "api/session.hpp"
#include "checkers/client.hpp"
#include "gdi/database/audit.hpp"
#include "support/races.hpp"

namespace gdi::checkers {

// Where one is 0, each run picks its own.
struct Sizes {
    uint64_t block_size = 0;
    uint32_t table_roots = 0;
    // Running out of memory is a violation unless this is given.
    uint64_t memory_size = 0;
};

enum class Outcome : uint8_t { committed, aborted, conflict, shortage };

class Arena {
public:
    using Body = std::function<void(Client)>;

    // Collective. Each run picks whether its transactions read optimistically, with locks, or both ways.
    explicit Arena(collectives::Communicator& communicator, Sizes sizes = {});

    collectives::Communicator& communicator() const { return communicator_; }
    fabric::Job& job() const { return communicator_.job(); }
    bool is_first() const { return job().rank() == Rank{}; }
    Database& engine() const { return *engine_; }
    testing::Tickets& tickets() { return tickets_; }

    GDI_Label label(size_t index) const { return labels_.at(index); }
    // Any number of uint64_t, for Holder::load() and store().
    GDI_PropertyType data() const { return data_; }

    uint64_t below(uint64_t count) { return random_.below(count); }
    bool one_in(uint64_t count) { return below(count) == 0; }
    // No other call on any rank gives the same.
    uint64_t unique() { return ++uniques_ * job().size() + number(job().rank()); }
    // In words: mostly so few that a value stays in its block.
    size_t some_padding();

    // One attempt, which now and then aborts of its own accord.
    Outcome attempt(const Body& body);
    // Through GDIX_RunTransaction, which must succeed.
    void insist(const Body& body);
    // In a transaction that is then aborted. What the body throws is passed on.
    void peek(const Body& body);
    // Collective: a collective transaction.
    void survey(const Body& body);
    // Collective: this rank's part of so many steps, and more until one of its own has committed.
    void race(uint64_t steps, const std::function<Outcome()>& step);

    // Collective.
    AuditTotals audit();
    uint64_t sum(uint64_t value) const { return communicator_.allreduce(value, collectives::Op::sum); }

private:
    Outcome judge_refusal() const;

    collectives::Communicator& communicator_;
    testing::Tickets tickets_;
    api::SessionScope scope_;
    Random random_;
    bool may_run_short_;
    uint64_t locking_quarters_ = 0;
    uint64_t uniques_ = 0;
    Database* engine_ = nullptr;
    GDI_Database database_ = GDI_DATABASE_NULL;
    std::array<GDI_Label, 3> labels_{};
    GDI_PropertyType data_ = GDI_PROPERTY_TYPE_NULL;
};

}  // namespace gdi::checkers
