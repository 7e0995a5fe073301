// Workloads on accounts whose balances add up to zero, modulo 2^64.
#include "checkers/arena.hpp"
#include "checkers/workloads.hpp"

namespace gdi::checkers {
namespace {

class Bank {
public:
    // Collective.
    Bank(Arena& arena, uint64_t accounts) : arena_(arena) {
        for (uint64_t i = 0; i < accounts; ++i) ids_.push_back(fmt::format("account {}", i));
        if (arena.is_first()) {
            arena.insist([&](Client client) {
                for (const std::string& id : ids_) set_balance(client.create(id, arena.label(0)), 0);
            });
        }
        arena.communicator().barrier();
    }

    void transfer(Client client) {
        const uint64_t amount = 1 + arena_.below(1000);
        deposit(client, 0 - amount);
        deposit(client, amount);
    }

    // To any account.
    void deposit(Client client, uint64_t amount) {
        GDI_VertexHolder account = client.find(arena_.label(0), some_id());
        set_balance(account, balance_of(account) + amount);
    }

    void reopen(Client client) {
        const std::string& id = some_id();
        GDI_VertexHolder account = client.find(arena_.label(0), id);
        const uint64_t balance = balance_of(account);
        call(GDI_FreeVertex(&account));
        set_balance(client.create(id, arena_.label(0)), balance);
    }

    void add_up(Client client, bool batched, uint64_t expected = 0) const {
        uint64_t total = 0;
        if (batched) {
            for (GDI_VertexHolder account : client.find_all(arena_.label(0), ids_)) total += balance_of(account);
        } else {
            for (const std::string& id : ids_) total += balance_of(client.find(arena_.label(0), id));
        }
        unless_doomed(total == expected, "the balances did not add up");
    }

    // Collective.
    void close(uint64_t expected = 0) {
        arena_.survey([&](Client client) { add_up(client, true, expected); });
        always(arena_.audit().vertices == ids_.size(), "the number of accounts has changed");
    }

private:
    const std::string& some_id() { return ids_[arena_.below(ids_.size())]; }

    uint64_t balance_of(GDI_VertexHolder account) const {
        unless_doomed(account != nullptr, "an account was missing");
        return Holder(account).load(arena_.data()).at(0);
    }
    void set_balance(Holder account, uint64_t balance) {
        account.store(arena_.data(), {balance}, arena_.some_padding());
    }

    Arena& arena_;
    std::vector<std::string> ids_;
};

}  // namespace

void transfer_and_add_up(Communicator& communicator) {
    Arena arena(communicator);
    Bank bank(arena, 4);
    arena.race(32, [&] {
        return arena.attempt([&](Client client) {
            const uint64_t choice = arena.below(8);
            if (choice < 3) return bank.add_up(client, arena.one_in(2));
            choice < 5 ? bank.reopen(client) : bank.transfer(client);
        });
    });
    bank.close();
}

// Nobody stops before all have had their turns, so a rank that starves keeps the test from ending.
void update_one_vertex(Communicator& communicator) {
    Arena arena(communicator);
    Bank bank(arena, 1);
    const uint64_t turns = 3;
    uint64_t commits = 0;
    while (arena.tickets().drawn() < communicator.size()) {
        arena.insist([&](Client client) { bank.deposit(client, 1); });
        if (++commits == turns) arena.tickets().draw();
    }
    bank.close(arena.sum(commits));
}

void read_beside_writers(Communicator& communicator) {
    Arena arena(communicator, {.table_roots = 16});
    Bank bank(arena, 48);
    const auto transfer = [&] { arena.insist([&](Client client) { bank.transfer(client); }); };
    transfer();
    communicator.barrier();
    if (arena.is_first()) {
        arena.insist([&](Client client) { bank.add_up(client, false); });
        arena.tickets().draw();
    }
    while (arena.tickets().drawn() == 0) transfer();
    bank.close();
}

}  // namespace gdi::checkers
