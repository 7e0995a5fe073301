#include "model/run.hpp"

namespace gdi::model {
namespace {

// Lengths in bytes, on both sides of every block size in use.
size_t pick_length(Random& random) {
    if (one_in(random, 6)) return random.below(300);
    return one_of(random, std::array<size_t, 12>{1, 1, 1, 1, 1, 1, 0, 2, 9, 24, 140, 1100});
}

template <class Live, class Known>
Key pick_named(const Live& live, const Known& known, Random& random, Key predefined) {
    const bool freed = one_in(random, 40);
    const Key key =
        pick_from(known, random, [&](Key other) { return other >= kFirstFreeKey && live.contains(other) != freed; });
    // Half go to one favourite, so that commands meet on it.
    const auto favourite = live.lower_bound(kFirstFreeKey);
    if (one_in(random, 2) && favourite != live.end()) return favourite->first;
    return key == kNothing || one_in(random, 4) ? predefined : key;
}

}  // namespace

Key random_key(Random& random) {
    return kFirstFreeKey + static_cast<Key>(random.below(99000));
}

Key new_key(Run& run, Random& random) {
    Key key = random_key(random);
    while (!run.used_keys.insert(key).second) ++key;
    return key;
}

bool one_in(Random& random, uint64_t chances) {
    return random.below(chances) == 0;
}

Key pick_element(const Run& run, Random& random, Sort sort) {
    const Graph& graph = run.model.graph;
    return pick_from(graph, random,
                     [&](Key key) { return sort == Sort::any || graph.at(key).is_edge() == (sort == Sort::edge); });
}

Key pick_constraint(const Run& run, Random& random) {
    const Key key = pick_from(run.model.constraints, random, [](Key) { return true; });
    return one_in(random, 4) ? kNothing : key;
}

Key pick_label(const Run& run, Random& random) {
    return pick_named(run.model.labels, run.subject.labels, random, kNoLabel);
}

Key pick_type(const Run& run, Random& random) {
    const Key predefined = one_of(random, std::array{kId, kId, kId, kId, kId, kDegree, kIndegree, kOutdegree});
    return pick_named(run.model.types, run.subject.types, random, predefined);
}

Value pick_id(Random& random) {
    const size_t length = one_of(random, std::array<size_t, 8>{1, 1, 1, 1, 0, 8, 30, 600});
    return sample_value(GDI_BYTE, length, random.below(one_in(random, 4) ? 100 : 3));
}

Value pick_value(const Run& run, Random& random, Key type, Key element) {
    if (!run.model.types.contains(type)) return {};
    const std::vector<Value> present = element != kNothing ? run.model.values(element, type) : std::vector<Value>();
    const uint64_t which = random.below(1000);
    if (one_in(random, 3) && !present.empty()) return present[which % present.size()];
    if (type == kId) return pick_id(random);
    const Type& definition = run.model.types.at(type);
    const size_t length = pick_length(random);
    size_t count = length <= 2 ? length : length / size_of(definition.datatype) + 1;
    if (!one_in(random, 10) && definition.limit != GDI_NO_SIZE_LIMIT) {
        count = definition.limit == GDI_FIXED_SIZE ? definition.count : std::min(count, definition.count);
    }
    return sample_value(definition.datatype, count, random.below(one_in(random, 4) ? 100 : 12));
}

size_t count_of(const Run& run, Key type, const Value& value) {
    return run.model.types.contains(type) ? run.model.types.at(type).count_of(value) : 0;
}

}  // namespace gdi::model
