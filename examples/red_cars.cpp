// How many people over 30 own a red car? Each rank asks an index for its own such people, follows their edges, and
// the counts are added up, all in one collective transaction.
#include <algorithm>
#include <gdi/gdi.hpp>
#include <iostream>

int main() try {
    const gdi::Runtime runtime;
    gdi::Database db;
    const auto person = db.label("Person");
    const auto car = db.label("Car");
    const auto owns = db.label("OWNS");
    const auto rents = db.label("RENTS");
    const auto age = db.property<int>("age");
    const auto colour = db.property<std::string>("colour");
    const gdi::Index people_by_age = db.create_index(gdi::IndexType::btree, {person}, {age});

    // The ranks share the work of adding 600 people, each of whom owns or rents a car.
    const std::array colours{"red", "green", "blue", "white", "black", "silver", "yellow"};
    for (int i = gdi::rank(); i < 600; i += gdi::ranks()) {
        db.transact([&](gdi::Transaction& tx) {
            const auto driver = tx.create(person, "person" + std::to_string(i)).set(age, 18 + i % 50);
            const auto vehicle = tx.create(car).set(colour, colours[static_cast<size_t>(i) % colours.size()]);
            driver.connect(vehicle, i % 4 == 0 ? rents : owns);
        });
    }

    const gdi::Constraint ownership = db.prepare(owns);
    const auto is_red_car = [&](gdi::Vertex thing) { return thing.has(car) && thing.get(colour) == "red"; };
    auto tx = db.begin_collective();
    int count = 0;
    for (const gdi::Vertex owner : tx.local_vertices(people_by_age, person && age > 30)) {
        if (std::ranges::any_of(owner.neighbours(gdi::outgoing, ownership), is_red_car)) ++count;
    }
    tx.commit();

    count = gdi::reduce(count);
    if (gdi::rank() == 0) std::cout << count << " people over 30 own a red car\n";
} catch (const gdi::Error& error) {
    std::cerr << "red_cars: " << error.what() << '\n';
    return 1;
}
