#include "model/subject.hpp"

#include <cstring>

namespace gdi::model {
namespace {

template <class T>
bool same_bytes(const T& left, const T& right) {
    return std::memcmp(&left, &right, sizeof left) == 0;
}

std::string latest_error() {
    std::array<char, GDI_MAX_ERROR_STRING> message{};
    size_t length = 0;
    GDIX_GetLastError(message.data(), message.size(), &length);
    return message.data();
}

}  // namespace

void Subject::differ(const std::string& what) {
    if (difference.empty()) difference = what;
}

void Subject::expect(const char* call, int code, const Verdict& verdict) {
    if (verdict.codes().contains(code)) return;
    std::string allowed;
    for (const int other : verdict.codes()) allowed += fmt::format(" {}", other);
    differ(fmt::format("{} returned {} ({}), and the model allows{}", call, code,
                       code == GDI_SUCCESS ? "success" : latest_error(), allowed));
}

void Subject::succeed(const char* call, int code) {
    if (code != GDI_SUCCESS) expect(call, code, {});
}

void Subject::same(const char* what, const std::string& found, const std::string& wanted) {
    if (found != wanted) differ(fmt::format("{}: the database has {}, and the model {}", what, found, wanted));
}

void Subject::close(int how) {
    succeed("CloseTransaction", GDI_CloseTransaction(&transaction, how));
    holders.clear();
}

Holder Subject::hold(Key element) {
    if (!acting()) return {};
    if (holders.contains(element)) return holders[element];
    Holder holder;
    if (model_.graph.at(element).is_edge()) {
        holder.edge = find_edge(element);
    } else {
        bool found = false;
        GDI_Vertex_uid uid = 0;
        succeed("TranslatePermanentUID", GDIX_TranslatePermanentUID(&found, &uid, vertices[element].uid, transaction));
        if (!found) differ(fmt::format("vertex {} is missing", element));
        succeed("AssociateVertex", GDI_AssociateVertex(uid, transaction, &holder.vertex));
    }
    return holders[element] = holder;
}

// An edge has no name that outlives a transaction, so any that looks the same and stands for no other will do.
GDI_EdgeHolder Subject::find_edge(Key key) {
    const Element& wanted = model_.graph.at(key);
    GDI_VertexHolder end = hold(key % 2 == 0 ? wanted.origin : wanted.target).vertex;
    std::vector<GDI_Edge_uid> uids = list<GDI_Edge_uid>("GetEdgesOfVertex", [&](auto... out) {
        return GDI_GetEdgesOfVertex(out..., GDI_CONSTRAINT_NULL, kAnyOrientation, end);
    });
    for (const auto& [other, holder] : holders) {
        if (holder.edge == GDI_EDGE_NULL) continue;
        GDI_Edge_uid taken{};
        succeed("GetUIDOfEdge", GDIX_GetUIDOfEdge(&taken, holder.edge));
        std::erase_if(uids, [&](const GDI_Edge_uid& uid) { return same_bytes(uid, taken); });
    }
    const std::string looks = shown(wanted);
    for (const GDI_Edge_uid& uid : uids) {
        Holder holder;
        succeed("AssociateEdge", GDI_AssociateEdge(uid, transaction, &holder.edge));
        if (shown(read(holder)) == looks) return holder.edge;
    }
    differ(fmt::format("edge {} {} is missing", key, looks));
    return GDI_EDGE_NULL;
}

void Subject::remember(Key vertex, GDI_VertexHolder holder) {
    GDI_Vertex_uid uid = 0;
    int owner = 0;
    succeed("GetPermanentUID", GDIX_GetPermanentUID(&vertices[vertex].uid, holder));
    succeed("GetUIDOfVertex", GDIX_GetUIDOfVertex(&uid, holder));
    succeed("GetOwnerOfVertex", GDIX_GetOwnerOfVertex(&owner, uid, db));
    vertices[vertex].owner = owner;
    holders[vertex].vertex = holder;
}

void Subject::share_vertices(int rank) {
    std::vector<Whereabouts> all;
    all.reserve(vertices.size());
    for (const auto& [key, whereabouts] : vertices) all.push_back(whereabouts);
    succeed("Broadcast", GDIX_Broadcast(all.data(), all.size() * sizeof(Whereabouts), GDI_BYTE, rank));
    size_t next = 0;
    for (auto& [key, whereabouts] : vertices) whereabouts = all[next++];
}

Key Subject::key_of(GDI_Vertex_uid uid) {
    GDI_VertexHolder holder = GDI_VERTEX_NULL;
    GDIX_Permanent_uid permanent{};
    succeed("AssociateVertex", GDI_AssociateVertex(uid, transaction, &holder));
    succeed("GetPermanentUID", GDIX_GetPermanentUID(&permanent, holder));
    for (const auto& [key, whereabouts] : vertices) {
        if (same_bytes(whereabouts.uid, permanent)) return key;
    }
    differ("the database has a vertex that nobody made");
    return kNothing;
}

std::vector<Value> Subject::read_values(Holder holder, Key type) {
    const auto get = [&](auto... out) {
        return holder.call(GDI_GetPropertiesOfVertex, GDI_GetPropertiesOfEdge, out..., types[type]);
    };
    size_t elements = 0;
    size_t count = 0;
    succeed("GetProperties", get(nullptr, 0, &elements, nullptr, 0, &count));
    if (!difference.empty()) return {};
    const size_t size = size_of(model_.types.at(type).datatype);
    Value all(elements * size, '?');
    std::vector<size_t> offsets(count);
    if (elements > 1 && ++lists_ % 8 == 0) {
        size_t got = 0;
        refused("GetProperties", get(all.data(), elements - 1, &got, offsets.data(), count, &got), GDI_ERROR_TRUNCATE);
        if (all.back() != '?') differ("GetProperties wrote past the end of its buffer");
    }
    succeed("GetProperties", get(all.data(), elements, &elements, offsets.data(), count, &count));
    std::vector<Value> values;
    for (size_t i = 1; i < count; ++i) {
        values.push_back(all.substr(offsets[i - 1] * size, (offsets[i] - offsets[i - 1]) * size));
    }
    return values;
}

Element Subject::read(Holder holder) {
    Element element;
    if (holder.edge != GDI_EDGE_NULL) {
        GDI_Vertex_uid origin = 0;
        GDI_Vertex_uid target = 0;
        succeed("GetVerticesOfEdge", GDI_GetVerticesOfEdge(&origin, &target, holder.edge));
        succeed("GetDirectionTypeOfEdge", GDI_GetDirectionTypeOfEdge(&element.direction, holder.edge));
        element.origin = key_of(origin);
        element.target = key_of(target);
    }
    element.labels = list_keys("GetAllLabels", labels, [&](auto... out) {
        return holder.call(GDI_GetAllLabelsOfVertex, GDI_GetAllLabelsOfEdge, out...);
    });
    const std::set<Key> present = list_keys("GetAllPropertyTypes", types, [&](auto... out) {
        return holder.call(GDI_GetAllPropertyTypesOfVertex, GDI_GetAllPropertyTypesOfEdge, out...);
    });
    for (const Key type : present) {
        std::vector<Value> values = read_values(holder, type);
        if (values.empty()) differ(fmt::format("property type {} is listed without a value", type));
        if (!values.empty()) element.properties[type] = std::move(values);
    }
    return element;
}

Element Subject::read(GDI_Edge_uid uid) {
    Holder holder;
    succeed("AssociateEdge", GDI_AssociateEdge(uid, transaction, &holder.edge));
    return read(holder);
}

Index Subject::read(GDI_Index handle) {
    Index index;
    succeed("GetTypeOfIndex", GDI_GetTypeOfIndex(&index.kind, handle));
    index.labels =
        list_keys("GetAllLabelsOfIndex", labels, [&](auto... out) { return GDI_GetAllLabelsOfIndex(out..., handle); });
    index.types = list_keys("GetAllPropertyTypesOfIndex", types,
                            [&](auto... out) { return GDI_GetAllPropertyTypesOfIndex(out..., handle); });
    return index;
}

}  // namespace gdi::model
