// What the commands work on, and the commands. Every rank follows the model through all of them.
#pragma once

#include "base/hash.hpp"
#include "model/program.hpp"
#include "model/subject.hpp"

namespace gdi::model {

struct Run {
    explicit Run(Flaw flaw) : model(flaw), subject(model) {}

    Model model;
    Subject subject;
    int rank = 0;
    int ranks = 1;
    // The rank that has the open transaction, or gets the next.
    int turn = 0;
    bool in_transaction = false;
    // Whether the ranks know that one of them has found a difference.
    bool over = false;
    uint32_t settings = 0;
    // Empty for a database in memory.
    std::string directory;
    std::set<Key> used_keys;
    std::string trace;

    template <class... Arguments>
    void note(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        trace += "  " + fmt::format(format, std::forward<Arguments>(arguments)...) + "\n";
    }
};

// choices.cpp. Keys are random, and a pick is the first at or after a random one. So a command keeps its arguments
// when unrelated ones are dropped, which lets programs shrink.
enum class Sort : uint8_t { vertex, edge, any };
Key random_key(Random& random);
Key new_key(Run& run, Random& random);
bool one_in(Random& random, uint64_t chances);
// kNothing if there is none.
Key pick_element(const Run& run, Random& random, Sort sort);
Key pick_constraint(const Run& run, Random& random);
// Sometimes a predefined or a freed one.
Key pick_label(const Run& run, Random& random);
Key pick_type(const Run& run, Random& random);
Value pick_id(Random& random);
// Often one that the element has, and sometimes one of a forbidden size.
Value pick_value(const Run& run, Random& random, Key type, Key element);
size_t count_of(const Run& run, Key type, const Value& value);

template <class T, size_t N>
T one_of(Random& random, const std::array<T, N>& choices) {
    return choices[random.below(N)];
}

template <class Map, class Wanted>
Key pick_from(const Map& map, Random& random, Wanted wanted) {
    auto at = map.lower_bound(random_key(random));
    for (size_t i = 0; i < map.size(); ++i, ++at) {
        if (at == map.end()) at = map.begin();
        if (wanted(at->first)) return at->first;
    }
    return kNothing;
}

// lifetime.cpp. All are collective.
void create_database(Run& run, uint32_t settings);
void reopen_database(Run& run, Random& random);
void audit_database(Run& run);
void remove_database(Run& run);

// graph_commands.cpp
void create_vertex(Run& run, Random& random);
void create_edge(Run& run, Random& random);
void create_many(Run& run, Random& random);
void delete_element(Run& run, Random& random);
void delete_many(Run& run, Random& random);
void change_edge(Run& run, Random& random);
void contest_id(Run& run, Random& random);
void add_values(Run& run, Random& random);
void change_label(Run& run, Random& random);
void change_property(Run& run, Random& random);

// catalog_commands.cpp
void create_label(Run& run, Random& random);
void rename_label(Run& run, Random& random);
void free_label(Run& run, Random& random);
void create_type(Run& run, Random& random);
void update_type(Run& run, Random& random);
void free_type(Run& run, Random& random);
void create_index(Run& run, Random& random);
void redefine_index(Run& run, Random& random);
void free_index(Run& run, Random& random);
void extend_constraint(Run& run, Random& random);

// queries.cpp
void read_element(Run& run, Random& random);
void look_up_id(Run& run, Random& random);
void query_edges(Run& run, Random& random);
void query_index(Run& run, Random& random);
// In the subject's transaction.
void compare_graph(Run& run);
void compare_local_vertices(Run& run);
void compare_catalog(Run& run);

}  // namespace gdi::model
