// One rank's hold on the real database: it turns the model's keys into handles, and what it reads into keys.
#pragma once

#include <fmt/core.h>

#include "gdix.h"
#include "model/model.hpp"

namespace gdi::model {

struct Holder {
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    GDI_EdgeHolder edge = GDI_EDGE_NULL;

    template <class OnVertex, class OnEdge, class... Arguments>
    int call(OnVertex on_vertex, OnEdge on_edge, Arguments... arguments) const {
        return edge != GDI_EDGE_NULL ? on_edge(arguments..., edge) : on_vertex(arguments..., vertex);
    }
};

struct Whereabouts {
    GDIX_Permanent_uid uid;
    int64_t owner;
};

// A difference is noted and the command goes on, so that all ranks still make the same collective calls.
class Subject {
public:
    GDI_Database db = GDI_DATABASE_NULL;
    // Null on a rank that only follows the model.
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    // Freed labels and types stay, and so do vertices that were deleted or never committed.
    std::map<Key, GDI_Label> labels{{kNoLabel, GDI_LABEL_NONE}};
    std::map<Key, GDI_PropertyType> types{{kId, GDI_PROPERTY_TYPE_ID},
                                          {kDegree, GDI_PROPERTY_TYPE_DEGREE},
                                          {kIndegree, GDI_PROPERTY_TYPE_INDEGREE},
                                          {kOutdegree, GDI_PROPERTY_TYPE_OUTDEGREE}};
    std::map<Key, Whereabouts> vertices;
    std::map<Key, GDI_Index> indexes;
    std::map<Key, GDI_Constraint> constraints{{kNothing, GDI_CONSTRAINT_NULL}};
    std::map<Key, Holder> holders;
    // The first one.
    std::string difference;

    explicit Subject(const Model& model) : model_(model) {}

    bool acting() const { return transaction != GDI_TRANSACTION_NULL; }

    void differ(const std::string& what);
    void expect(const char* call, int code, const Verdict& verdict);
    void succeed(const char* call, int code);
    void refused(const char* call, int code, int error) { expect(call, code, {{error}}); }
    void same(const char* what, const std::string& found, const std::string& wanted);

    void close(int how);
    // Before the model changes the element.
    Holder hold(Key element);
    void remember(Key vertex, GDI_VertexHolder holder);
    // Collective. Spreads what that rank has remembered.
    void share_vertices(int rank);

    Key key_of(GDI_Vertex_uid uid);
    std::vector<Value> read_values(Holder holder, Key type);
    Element read(Holder holder);
    Element read(GDI_Edge_uid uid);
    Index read(GDI_Index handle);

    // Calls get(array, count, resultcount) for the number, now and then with too little room, and with enough.
    template <class T, class Get>
    std::vector<T> list(const char* call, Get get) {
        size_t count = 0;
        size_t got = 0;
        succeed(call, get(nullptr, 0, &count));
        std::vector<T> items(count);
        if (count > 1 && ++lists_ % 8 == 0) {
            refused(call, get(items.data(), count - 1, &got), GDI_ERROR_TRUNCATE);
            if (got != count - 1) differ(fmt::format("{} filled {} of {} places", call, got, count - 1));
        }
        succeed(call, get(items.data(), count, &got));
        if (got != count) differ(fmt::format("{} announced {} and gave {}", call, count, got));
        return items;
    }

    template <class Handle, class Get>
    std::set<Key> list_keys(const char* call, const std::map<Key, Handle>& known, Get get) {
        const std::vector<Handle> handles = list<Handle>(call, get);
        std::set<Key> keys;
        for (const auto& [key, handle] : known) {
            for (const Handle listed : handles) {
                if (listed == handle) keys.insert(key);
            }
        }
        if (keys.size() != handles.size()) differ(fmt::format("{} gave an unknown or repeated handle", call));
        return keys;
    }

private:
    GDI_EdgeHolder find_edge(Key key);

    const Model& model_;
    uint64_t lists_ = 0;
};

}  // namespace gdi::model
