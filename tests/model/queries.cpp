// Everything that reads the database and compares it with the model.
#include <algorithm>

#include "model/run.hpp"

namespace gdi::model {
namespace {

// Vertices by their keys, and edges by their looks.
using Listing = std::multiset<std::string>;

std::string joined(const Listing& listing) {
    std::string text = "{";
    for (const std::string& item : listing) text += " " + item;
    return text + " }";
}

std::string joined(const std::set<Key>& keys) {
    Listing listing;
    for (const Key key : keys) listing.insert(std::to_string(key));
    return joined(listing);
}

template <class Map>
std::string own_keys(const Map& map) {
    std::set<Key> keys;
    for (const auto& entry : map) {
        if (entry.first >= kFirstFreeKey) keys.insert(entry.first);
    }
    return joined(keys);
}

template <class Get>
Listing listed_vertices(Subject& subject, const char* call, Get get) {
    Listing listing;
    for (const GDI_Vertex_uid uid : subject.list<GDI_Vertex_uid>(call, get)) {
        listing.insert(std::to_string(subject.key_of(uid)));
    }
    return listing;
}

template <class Get>
Listing listed_edges(Subject& subject, const char* call, Get get) {
    Listing listing;
    for (const GDI_Edge_uid uid : subject.list<GDI_Edge_uid>(call, get)) listing.insert(shown(subject.read(uid)));
    return listing;
}

bool is_stale(const Run& run, Key constraint) {
    return constraint != kNothing && run.model.constraints.at(constraint).stale;
}

void compare_element(Run& run, Key key) {
    const Holder holder = run.subject.hold(key);
    run.subject.same("labels and properties", shown(run.subject.read(holder)), shown(run.model.graph[key]));
    if (run.model.graph[key].is_edge()) return;
    for (const Key degree : {kDegree, kIndegree, kOutdegree}) {
        const std::vector<Value> found = run.subject.read_values(holder, degree);
        run.subject.same("a degree", found.size() == 1 ? shown(found[0]) : "none",
                         shown(run.model.values(key, degree)[0]));
    }
}

void compare_edges(Run& run, Key vertex, int orientation, Key constraint) {
    Subject& subject = run.subject;
    GDI_VertexHolder holder = subject.hold(vertex).vertex;
    GDI_Constraint filter = subject.constraints[constraint];
    const auto get_edges = [&](auto... out) { return GDI_GetEdgesOfVertex(out..., filter, orientation, holder); };
    const auto get_neighbours = [&](auto... out) {
        return GDI_GetNeighborVerticesOfVertex(out..., filter, orientation, holder);
    };
    Verdict verdict;
    verdict.refuse_if(orientation == 0 || orientation > kAnyOrientation, GDI_ERROR_EDGE_ORIENTATION);
    if (verdict.refuse_if(is_stale(run, constraint), GDI_ERROR_STALE).refused()) {
        size_t count = 0;
        subject.expect("GetEdgesOfVertex", get_edges(nullptr, 0, &count), verdict);
        return subject.expect("GetNeighborVerticesOfVertex", get_neighbours(nullptr, 0, &count), verdict);
    }
    Listing edges;
    std::set<Key> neighbours;
    for (const auto& [key, edge] : run.model.graph) {
        if (!edge.touches(vertex, orientation) || !run.model.satisfies(key, constraint)) continue;
        edges.insert(shown(edge));
        neighbours.insert(edge.origin == vertex ? edge.target : edge.origin);
    }
    subject.same("neighbours", joined(listed_vertices(subject, "GetNeighborVerticesOfVertex", get_neighbours)),
                 joined(neighbours));
    subject.same("edges", joined(listed_edges(subject, "GetEdgesOfVertex", get_edges)), joined(edges));
}

void compare_look_up(Run& run, Key label, const Value& id) {
    Subject& subject = run.subject;
    const std::vector<Key> matches = run.model.with_id(label, id);
    Verdict verdict;
    verdict.refuse_if(!run.model.labels.contains(label), GDI_ERROR_LABEL).refuse_if(id.empty(), GDI_ERROR_SIZE);
    if (matches.size() > 1) verdict.otherwise = {GDI_WARNING_NON_UNIQUE_ID};
    bool found = false;
    GDI_Vertex_uid uid = 0;
    const int code =
        GDI_TranslateVertexID(&found, &uid, subject.labels[label], id.data(), id.size(), subject.transaction);
    subject.expect("TranslateVertexID", code, verdict);
    if (verdict.refused()) return;
    const Key key = found ? subject.key_of(uid) : kNothing;
    if (found ? std::count(matches.begin(), matches.end(), key) == 0 : !matches.empty()) {
        subject.differ(fmt::format("ID {} of label {} gives {}, which is none of the model's {} vertices", shown(id),
                                   label, key, matches.size()));
    }
}

void compare_index(Run& run, Key index, Key constraint, bool of_edges, bool local) {
    Subject& subject = run.subject;
    const auto get_edges = [&](auto... out) {
        return (local ? GDI_GetLocalEdgesOfIndex : GDI_GetEdgesOfIndex)(out..., subject.constraints[constraint],
                                                                        subject.indexes[index], subject.transaction);
    };
    const auto get_vertices = [&](auto... out) {
        return (local ? GDI_GetLocalVerticesOfIndex : GDI_GetVerticesOfIndex)(
            out..., subject.constraints[constraint], subject.indexes[index], subject.transaction);
    };
    if (is_stale(run, constraint)) {
        size_t count = 0;
        const int code = of_edges ? get_edges(nullptr, 0, &count) : get_vertices(nullptr, 0, &count);
        return subject.refused("a query of an index", code, GDI_ERROR_STALE);
    }
    Listing wanted;
    for (const auto& [key, element] : run.model.graph) {
        if (element.is_edge() != of_edges || !run.model.is_indexed(key, run.model.indexes[index])) continue;
        if (local && subject.vertices[of_edges ? element.origin : key].owner != run.rank) continue;
        if (!run.model.satisfies(key, constraint)) continue;
        wanted.insert(of_edges ? shown(element) : std::to_string(key));
    }
    const Listing found = of_edges ? listed_edges(subject, "GetEdgesOfIndex", get_edges)
                                   : listed_vertices(subject, "GetVerticesOfIndex", get_vertices);
    const std::string what = fmt::format("index {}{} with constraint {}", index, local ? ", locally," : "", constraint);
    subject.same(what.c_str(), joined(found), joined(wanted));
}

template <class Handle>
std::string name_through(Subject& subject, int (*get_name)(char*, size_t, size_t*, Handle),
                         int (*find)(Handle*, const char*, GDI_Database), Handle handle) {
    std::array<char, GDI_MAX_OBJECT_NAME> name{};
    size_t length = 0;
    Handle found = nullptr;
    subject.succeed("GetName", get_name(name.data(), name.size(), &length, handle));
    subject.succeed("GetFromName", find(&found, name.data(), subject.db));
    if (found != handle) subject.differ(fmt::format("the name \"{}\" leads elsewhere", name.data()));
    return {name.data(), length};
}

void compare_type(Subject& subject, GDI_PropertyType handle, const Type& wanted) {
    Type type{name_through(subject, GDI_GetNameOfPropertyType, GDI_GetPropertyTypeFromName, handle)};
    subject.succeed("GetEntityTypeOfPropertyType", GDI_GetEntityTypeOfPropertyType(&type.entity, handle));
    subject.succeed("GetDatatypeOfPropertyType", GDI_GetDatatypeOfPropertyType(&type.datatype, handle));
    subject.succeed("GetSizeLimitOfPropertyType", GDI_GetSizeLimitOfPropertyType(&type.limit, &type.count, handle));
    subject.same("a property type", shown(type), shown(wanted));
}

template <class Handle, class Owner>
void compare_members(Subject& subject, const char* what, int (*get)(Handle*, size_t, size_t*, Owner), Owner owner,
                     const std::map<Key, Handle>& known, const std::string& wanted) {
    subject.same(what, joined(subject.list_keys(what, known, [&](auto... out) { return get(out..., owner); })), wanted);
}

}  // namespace

void read_element(Run& run, Random& random) {
    const Key key = pick_element(run, random, Sort::any);
    if (key == kNothing) return;
    run.note("Read {}", key);
    if (run.subject.acting()) compare_element(run, key);
}

void look_up_id(Run& run, Random& random) {
    const Key label = pick_label(run, random);
    const Key example = pick_element(run, random, Sort::any);
    const Value id = pick_value(run, random, kId, example);
    run.note("TranslateVertexID {} of label {}", shown(id), label);
    if (run.subject.acting()) compare_look_up(run, label, id);
}

void query_edges(Run& run, Random& random) {
    const Key vertex = pick_element(run, random, Sort::vertex);
    const Key constraint = pick_constraint(run, random);
    const int orientation = one_in(random, 3) ? kAnyOrientation : static_cast<int>(random.below(9));
    if (vertex == kNothing) return;
    run.note("Edges of {} with orientation {} and constraint {}", vertex, orientation, constraint);
    if (run.subject.acting()) compare_edges(run, vertex, orientation, constraint);
}

void query_index(Run& run, Random& random) {
    const Key index = pick_from(run.model.indexes, random, [](Key) { return true; });
    const Key constraint = pick_constraint(run, random);
    const bool local = one_in(random, 3);
    if (index == kNothing) return;
    run.note("Query index {} with constraint {}", index, constraint);
    if (!run.subject.acting()) return;
    for (const bool of_edges : {false, true}) compare_index(run, index, constraint, of_edges, local);
}

void compare_graph(Run& run) {
    Subject& subject = run.subject;
    Random random(run.trace.size());
    for (const auto& [index, definition] : run.model.indexes) {
        std::set<Key> constraints{kNothing};
        for (int i = 0; i < 5; ++i) constraints.insert(pick_constraint(run, random));
        for (const Key constraint : constraints) {
            for (const bool of_edges : {false, true})
                compare_index(run, index, constraint, of_edges, run.model.read_only);
        }
    }
    for (const auto& [key, whereabouts] : subject.vertices) {
        if (!run.model.graph.contains(key)) {
            bool found = false;
            GDI_Vertex_uid uid = 0;
            const int code = GDIX_TranslatePermanentUID(&found, &uid, whereabouts.uid, subject.transaction);
            subject.succeed("TranslatePermanentUID", code);
            if (found) subject.differ(fmt::format("vertex {} should be gone", key));
            continue;
        }
        compare_element(run, key);
        compare_edges(run, key, kAnyOrientation, kNothing);
        const Value& id = run.model.graph[key].id();
        if (id.empty()) continue;
        for (const auto& [label, name] : run.model.labels) compare_look_up(run, label, id);
    }
}

void compare_local_vertices(Run& run) {
    Subject& subject = run.subject;
    std::set<Key> local;
    for (const auto& [key, whereabouts] : subject.vertices) {
        if (run.model.graph.contains(key) && whereabouts.owner == run.rank) local.insert(key);
    }
    const auto get = [&](auto... out) { return GDIX_GetLocalVertices(out..., subject.transaction); };
    subject.same("local vertices", joined(listed_vertices(subject, "GetLocalVertices", get)), joined(local));
}

void compare_catalog(Run& run) {
    Subject& subject = run.subject;
    const Model& model = run.model;
    compare_members(subject, "labels", GDI_GetAllLabelsOfDatabase, subject.db, subject.labels, own_keys(model.labels));
    compare_members(subject, "types", GDI_GetAllPropertyTypesOfDatabase, subject.db, subject.types,
                    own_keys(model.types));
    compare_members(subject, "indexes", GDI_GetAllIndexesOfDatabase, subject.db, subject.indexes,
                    own_keys(model.indexes));
    compare_members(subject, "constraints", GDI_GetAllConstraintsOfDatabase, subject.db, subject.constraints,
                    own_keys(model.constraints));
    for (const auto& [key, name] : model.labels) {
        subject.same("a label", name_through(subject, GDI_GetNameOfLabel, GDI_GetLabelFromName, subject.labels[key]),
                     name);
    }
    for (const auto& [key, type] : model.types) compare_type(subject, subject.types[key], type);
    for (const auto& [key, index] : model.indexes) {
        if (subject.read(subject.indexes[key]) != index)
            subject.differ(fmt::format("index {} has another definition", key));
    }
    for (const auto& [key, constraint] : model.constraints) {
        int stale = GDI_FALSE;
        subject.succeed("IsConstraintStale", GDI_IsConstraintStale(&stale, subject.constraints[key]));
        subject.same("staleness", stale == GDI_TRUE ? "stale" : "fresh", constraint.stale ? "stale" : "fresh");
    }
}

}  // namespace gdi::model
