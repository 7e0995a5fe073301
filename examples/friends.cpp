// The names of a person's friends: one small transaction that follows edges with a given label.
#include <algorithm>
#include <gdi/gdi.hpp>
#include <iostream>

namespace {

struct Schema {
    explicit Schema(gdi::Database& db)
        : person(db.label("Person")),
          friend_of(db.label("FRIEND_OF")),
          works_with(db.label("WORKS_WITH")),
          name(db.property<std::string>("name")),
          since(db.property<gdi::Date>("since")) {}

    gdi::Label person;
    gdi::Label friend_of;
    gdi::Label works_with;
    gdi::Property<std::string> name;
    gdi::Property<gdi::Date> since;
};

void add_people(gdi::Transaction& tx, const Schema& schema) {
    const auto add = [&](const char* id, const char* name) {
        return tx.create(schema.person, id).set(schema.name, name);
    };
    const auto alice = add("1", "Alice");
    alice.connect_undirected(add("2", "Bob"), schema.friend_of).set(schema.since, {2015, 6, 1});
    alice.connect_undirected(add("3", "Carol"), schema.friend_of).set(schema.since, {2023, 2, 14});
    alice.connect_undirected(add("4", "Dave"), schema.works_with);
    add("5", "Erin").connect_undirected(alice, schema.friend_of);
}

void print_friends(const gdi::Database& db, const Schema& schema, const char* title, const gdi::Filter& friendship) {
    auto names = db.transact([&](gdi::Transaction& tx) {
        std::vector<std::string> found;
        for (const gdi::Vertex other : tx.at(schema.person, "1").neighbours(gdi::undirected, friendship)) {
            found.push_back(other.at(schema.name));
        }
        return found;
    });
    std::ranges::sort(names);
    std::cout << title << ':';
    for (const std::string& name : names) std::cout << ' ' << name;
    std::cout << '\n';
}

}  // namespace

int main() try {
    const gdi::Runtime runtime;
    gdi::Database db;
    const Schema schema(db);
    if (gdi::rank() == 0) {
        db.transact([&](gdi::Transaction& tx) { add_people(tx, schema); });
        print_friends(db, schema, "Alice's friends", schema.friend_of);
        print_friends(db, schema, "since before 2020", schema.friend_of && schema.since < gdi::Date(2020, 1, 1));
    }
} catch (const gdi::Error& error) {
    std::cerr << "friends: " << error.what() << '\n';
    return 1;
}
