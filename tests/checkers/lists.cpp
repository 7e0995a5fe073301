// A list comes into being with its first append, so reading an empty one is a look-up that misses. The forms in which
// lists are stored cover every way in which a read without a lock is trusted.
#include "checkers/arena.hpp"
#include "checkers/history.hpp"
#include "checkers/workloads.hpp"

namespace gdi::checkers {
namespace {

enum class Form : uint8_t {
    // A property in the vertex's block, as long as it fits.
    in_block,
    spilled,
    // An edge to a new vertex for each value.
    edges,
    // A property of one edge, which is reached from either end.
    edge_property,
};

// The lists in use move on with the clock, so that they stay short and new ones keep appearing.
constexpr uint64_t kTicketsPerKey = 6;
constexpr uint64_t kKeysInUse = 4;

class Lists {
public:
    explicit Lists(Arena& arena) : arena_(arena), first_form_(testing::common_random(arena.communicator()).below(4)) {}

    Words read(Client client, uint64_t key) {
        const bool from_target = form_of(key) == Form::edge_property && arena_.one_in(2);
        GDI_VertexHolder vertex = client.find(arena_.label(from_target ? 1 : 0), std::to_string(key));
        if (vertex == nullptr) return {};
        return form_of(key) == Form::edges ? read_neighbours(client, vertex)
                                           : carrier(client, key, vertex).load(arena_.data());
    }

    void append(Client client, uint64_t key, uint64_t value) {
        GDI_VertexHolder vertex = client.find(arena_.label(0), std::to_string(key));
        if (vertex == nullptr) vertex = create(client, key);
        if (form_of(key) == Form::edges) return add_neighbour(client, vertex, value);
        const Holder holder = carrier(client, key, vertex);
        Words values = holder.load(arena_.data());
        values.push_back(value);
        holder.store(arena_.data(), values, padding_for(form_of(key)));
    }

private:
    Form form_of(uint64_t key) const { return static_cast<Form>((key + first_form_) % 4); }

    size_t padding_for(Form form) {
        // A large heap is read record by record.
        if (form == Form::edge_property) return arena_.one_in(4) ? 300 : arena_.below(8);
        return form == Form::spilled ? arena_.engine().pool().block_size() / sizeof(uint64_t) : 0;
    }

    GDI_VertexHolder create(Client client, uint64_t key) const {
        GDI_VertexHolder vertex = client.create(std::to_string(key), arena_.label(0));
        if (form_of(key) == Form::edge_property) connect(vertex, client.create(std::to_string(key), arena_.label(1)));
        return vertex;
    }

    Holder carrier(Client client, uint64_t key, GDI_VertexHolder vertex) const {
        if (form_of(key) != Form::edge_property) return vertex;
        const std::vector<GDI_Edge_uid> edges = edges_of(vertex);
        always(edges.size() == 1, "a list has lost its edge");
        return client.hold(edges.front());
    }

    void add_neighbour(Client client, GDI_VertexHolder vertex, uint64_t value) {
        GDI_VertexHolder element = client.create({});
        Holder(element).store(arena_.data(), {degree_of(vertex), value});
        arena_.one_in(2) ? connect(vertex, element) : connect(element, vertex);
    }

    Words read_neighbours(Client client, GDI_VertexHolder vertex) const {
        Words values(degree_of(vertex));
        const std::vector<GDI_VertexHolder> elements = client.hold_all(neighbours_of(vertex));
        always(elements.size() == values.size(), "a vertex's degree differs from its edges");
        for (const Holder element : elements) {
            const Words place_and_value = element.load(arena_.data());
            always(place_and_value.size() == 2 && place_and_value[0] < values.size(), "an edge leads to a stranger");
            values[place_and_value[0]] = place_and_value[1];
        }
        return values;
    }

    Arena& arena_;
    uint64_t first_form_;
};

void pack(const Recorded& transaction, Words& words) {
    words.insert(words.end(), {transaction.period.begin, transaction.period.end,
                               static_cast<uint64_t>(transaction.committed), transaction.accesses.size()});
    for (const Access& access : transaction.accesses) {
        words.insert(words.end(), {static_cast<uint64_t>(access.kind), access.key, access.values.size()});
        words.insert(words.end(), access.values.begin(), access.values.end());
    }
}

// Collective. Empty but on rank 0.
std::vector<Recorded> gather(Communicator& communicator, const std::vector<Recorded>& mine) {
    Words packed;
    for (const Recorded& transaction : mine) pack(transaction, packed);
    const Words words = communicator.gatherv(packed, Rank{}).values;
    std::vector<Recorded> all;
    for (auto next = words.begin(); next != words.end();) {
        Recorded& transaction = all.emplace_back(Recorded{{*next++, *next++}, *next++ != 0, {}});
        for (uint64_t accesses = *next++; accesses > 0; --accesses) {
            Access access{static_cast<Access::Kind>(*next++), *next++, Words(*next++)};
            for (uint64_t& value : access.values) value = *next++;
            transaction.accesses.push_back(std::move(access));
        }
    }
    return all;
}

Access some_access(Arena& arena, Lists& lists, Client client, bool only_reads) {
    const uint64_t key = arena.tickets().last() / kTicketsPerKey + arena.below(kKeysInUse);
    if (only_reads || arena.one_in(2)) return {Access::Kind::read, key, lists.read(client, key)};
    const uint64_t value = arena.unique();
    lists.append(client, key, value);
    return {Access::Kind::append, key, {value}};
}

// Collective. Empty but on rank 0.
std::map<uint64_t, Words> read_final_lists(Arena& arena, Lists& lists) {
    const uint64_t keys = arena.tickets().drawn() / kTicketsPerKey + kKeysInUse;
    Recorded mine;
    arena.survey([&](Client client) {
        for (uint64_t key = number(arena.job().rank()); key < keys; key += arena.job().size()) {
            mine.accesses.push_back({Access::Kind::read, key, lists.read(client, key)});
        }
    });
    std::map<uint64_t, Words> final_lists;
    for (const Recorded& part : gather(arena.communicator(), {mine})) {
        for (const Access& access : part.accesses) final_lists[access.key] = access.values;
    }
    return final_lists;
}

}  // namespace

void append_to_lists(Communicator& communicator) {
    Arena arena(communicator);
    Lists lists(arena);
    std::vector<Recorded> mine;
    arena.race(48, [&] {
        Recorded& recorded = mine.emplace_back();
        const bool only_reads = arena.one_in(4);
        const Outcome outcome = arena.attempt([&](Client client) {
            for (uint64_t left = 1 + arena.below(4); left > 0; --left) {
                recorded.accesses.push_back(some_access(arena, lists, client, only_reads));
            }
        });
        recorded.committed = outcome == Outcome::committed;
        recorded.period = arena.tickets().lap();
        return outcome;
    });
    const std::string anomaly = find_anomaly({gather(communicator, mine), read_final_lists(arena, lists)});
    always(anomaly.empty(), anomaly);
    arena.audit();
}

}  // namespace gdi::checkers
