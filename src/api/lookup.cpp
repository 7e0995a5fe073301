// Section 9.5.1, the implicit index, and the extensions that find and name vertices.
#include "api/resolve.hpp"
#include "api/results.hpp"
#include "base/flatten.hpp"
#include "gdi/persistence/store.hpp"
#include "gdi/storage/local_vertex.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

Status read_id(const void* id, size_t size, Bytes& bytes) {
    GDI_TRY(require(id, "external_id"));
    bytes = bytes_at(id, size);
    return size > 0 ? Status() : error(GDI_ERROR_SIZE, "an ID has at least one byte");
}

Status return_match(const OpenDatabase& database, IdIndex::Matches matches, Bytes id, bool& found,
                    GDI_Vertex_uid& uid) {
    found = matches.first != nullptr;
    if (found) uid = database.uid(static_cast<const Vertex*>(matches.first)->pointer);
    if (!matches.several) return {};
    return error(GDI_WARNING_NON_UNIQUE_ID, "several vertices without a label have the ID {}", printable(as_text(id)));
}

}  // namespace

GDI_FLATTEN int GDI_TranslateVertexID(bool* found_flag, GDI_Vertex_uid* internal_uid, GDI_Label label,
                                      const void* external_id, size_t size, GDI_Transaction transaction) {
    return call_on(transaction, [&](Session& session, OpenTransaction& open) -> Status {
        const Label* entry = nullptr;
        Bytes id;
        IdIndex::Matches matches;
        GDI_TRY(require(found_flag, "found_flag"));
        GDI_TRY(require(internal_uid, "internal_uid"));
        GDI_TRY(resolve_in(session, *open.owner, label, entry));
        GDI_TRY(read_id(external_id, size, id));
        GDI_TRY(open.transaction->ids().find_vertex({entry->id, id}, matches));
        return return_match(*open.owner, matches, id, *found_flag, *internal_uid);
    });
}

int GDIX_TranslateVertexIDs(bool found_flags[], GDI_Vertex_uid internal_uids[], GDI_Label label,
                            const void* const external_ids[], const size_t sizes[], size_t count,
                            GDI_Transaction transaction) {
    return call_on(transaction, [&](Session& session, OpenTransaction& open) -> Status {
        const Label* entry = nullptr;
        GDI_TRY(resolve_in(session, *open.owner, label, entry));
        if (count == 0) return {};
        GDI_TRY(require(found_flags, "found_flags"));
        GDI_TRY(require(internal_uids, "internal_uids"));
        GDI_TRY(require(external_ids, "external_ids"));
        GDI_TRY(require(sizes, "sizes"));
        std::vector<IdIndex::Query> queries(count, {entry->id, {}});
        for (size_t i = 0; i < count; ++i) GDI_TRY(read_id(external_ids[i], sizes[i], queries[i].id));

        std::vector<IdIndex::Matches> matches;
        GDI_TRY(open.transaction->ids().find_vertices(queries, matches));
        Status warning;
        for (size_t i = 0; i < count; ++i) {
            Status status = return_match(*open.owner, matches[i], queries[i].id, found_flags[i], internal_uids[i]);
            if (warning.ok()) warning = std::move(status);
        }
        return warning;
    });
}

int GDIX_AssociateVertices(const GDI_Vertex_uid internal_uids[], size_t count, GDI_Transaction transaction,
                           GDI_VertexHolder vertices[]) {
    return call_on(transaction, [&](Session& session, OpenTransaction& open) -> Status {
        if (count == 0) return {};
        GDI_TRY(require(internal_uids, "internal_uids"));
        GDI_TRY(require(vertices, "vertices"));
        std::vector<bgdl::Pointer> pointers(count);
        for (size_t i = 0; i < count; ++i) GDI_TRY(resolve_uid(session, *open.owner, internal_uids[i], pointers[i]));
        std::vector<Vertex*> held;
        GDI_TRY(open.transaction->vertices().hold_all(pointers, held));
        if (std::ranges::find(held, nullptr) != held.end()) return open.transaction->missing("vertex");
        for (size_t i = 0; i < count; ++i) vertices[i] = open.handle(*held[i]);
        return {};
    });
}

int GDIX_GetLocalVertices(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount,
                          GDI_Transaction transaction) {
    return call_on(transaction, [&](Session&, OpenTransaction& open) -> Status {
        if (open.transaction->mode() != ReadMode::collective) {
            return error(GDI_ERROR_WRONG_TYPE, "only a collective transaction can list all of a rank's vertices");
        }
        ArrayResult result(array_of_uids, count, resultcount);
        for_each_local_vertex(open.owner->database->pool(),
                              [&](LocalVertex& vertex) { result.add(open.owner->uid(vertex.pointer())); });
        return result.finish();
    });
}

int GDIX_GetUIDOfVertex(GDI_Vertex_uid* internal_uid, GDI_VertexHolder vertex) {
    return call_on(vertex, [&](Session&, OpenTransaction& open, Vertex& held) -> Status {
        GDI_TRY(require(internal_uid, "internal_uid"));
        *internal_uid = open.owner->uid(held.pointer);
        return {};
    });
}

int GDIX_GetUIDOfEdge(GDI_Edge_uid* internal_uid, GDI_EdgeHolder edge) {
    return call_on(edge, [&](Session&, OpenTransaction& open, Edge& held) -> Status {
        GDI_TRY(require(internal_uid, "internal_uid"));
        *internal_uid = open.owner->uid(held.name());
        return {};
    });
}

int GDIX_GetOwnerOfVertex(int* rank, GDI_Vertex_uid internal_uid, GDI_Database graph_db) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        bgdl::Pointer pointer;
        GDI_TRY(require(rank, "rank"));
        GDI_TRY(resolve(session, graph_db, database));
        GDI_TRY(resolve_uid(session, *database, internal_uid, pointer));
        if (!database->database->pool().contains(pointer)) return error(GDI_ERROR_UID, "the UID names no vertex");
        *rank = static_cast<int>(number(pointer.rank()));
        return {};
    });
}

// A permanent UID is the database's identity, the vertex's serial number, and where the vertex was last seen.
int GDIX_GetPermanentUID(GDIX_Permanent_uid* permanent_uid, GDI_VertexHolder vertex) {
    return call_on(vertex, [&](Session&, OpenTransaction& open, Vertex& held) -> Status {
        GDI_TRY(require(permanent_uid, "permanent_uid"));
        *permanent_uid = {
            {open.owner->database->identity(), static_cast<uint64_t>(held.header.serial), held.pointer.bits()}};
        return {};
    });
}

int GDIX_TranslatePermanentUID(bool* found_flag, GDI_Vertex_uid* internal_uid, GDIX_Permanent_uid permanent_uid,
                               GDI_Transaction transaction) {
    return call_on(transaction, [&](Session&, OpenTransaction& open) -> Status {
        GDI_TRY(require(found_flag, "found_flag"));
        GDI_TRY(require(internal_uid, "internal_uid"));
        const auto [identity, serial, where] = permanent_uid.opaque;
        if (identity != open.owner->database->identity()) return foreign("permanent UID");
        Vertex* held = nullptr;
        std::optional pointer = bgdl::Pointer::from_bits(where);
        if (const auto* store = open.owner->database->store()) pointer = store->locate(Serial{serial}, *pointer);
        if (pointer) GDI_TRY(open.transaction->vertices().hold(*pointer, held));
        *found_flag = held != nullptr && held->header.serial == static_cast<Serial>(serial);
        if (*found_flag) *internal_uid = open.owner->uid(held->pointer);
        return {};
    });
}
