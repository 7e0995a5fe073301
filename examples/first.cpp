// A first program: rank 0 stores two people who know each other, and the last rank reads one of them back.
#include <gdi/gdi.hpp>
#include <iostream>

int main() try {
    // All ranks make these calls together.
    const gdi::Runtime runtime;
    gdi::Database db;
    const auto person = db.label("Person");
    const auto age = db.property<int>("age");

    // A transaction belongs to one rank, and reaches the vertices of all.
    if (gdi::rank() == 0) {
        db.transact([&](gdi::Transaction& tx) {
            const auto alice = tx.create(person, "alice").set(age, 34);
            const auto bob = tx.create(person, "bob").set(age, 27);
            alice.connect_undirected(bob);
        });
    }
    gdi::barrier();

    if (gdi::rank() == gdi::ranks() - 1) {
        // The lambda may run more than once, so it returns what it found instead of printing it.
        const auto [years, known] = db.transact([&](gdi::Transaction& tx) {
            const auto alice = tx.at(person, "alice");
            return std::pair(alice.at(age), alice.degree());
        });
        std::cout << "alice is " << years << " and knows " << known << " other\n";
    }
} catch (const gdi::Error& error) {
    std::cerr << "first: " << error.what() << '\n';
    return 1;
}
