// Chapter 9: explicit indexes.
#include "api/resolve.hpp"
#include "api/results.hpp"
#include "gdi/indexes/query.hpp"

using namespace gdi;
using namespace gdi::api;
using indexes::Index;
using indexes::Subject;

namespace {

Status resolve_index(Session& session, GDI_Index handle, OpenDatabase*& owner, Index*& index) {
    const Handle parts = Handle::of(handle);
    owner = parts.kind == Kind::index ? session.database_of(parts) : nullptr;
    index = owner != nullptr ? owner->database->indexes().find(parts.item) : nullptr;
    return index != nullptr ? Status() : bad_handle(GDI_ERROR_INDEX, "index", handle);
}

enum class Edit : uint8_t { add, remove };

template <class CatalogEntry, class CatalogHandle>
Status edit_list(Session& session, const OpenDatabase& owner, Edit edit, const CatalogHandle* handles, size_t count,
                 std::vector<typename CatalogEntry::Id>& ids) {
    if (count > 0) GDI_TRY(require(handles, "for the array"));
    for (const CatalogHandle& handle : std::span(handles, count)) {
        const CatalogEntry* entry = nullptr;
        OpenDatabase* entry_owner = nullptr;
        GDI_TRY(resolve(session, handle, entry_owner, entry));
        if (entry_owner != nullptr && entry_owner != &owner) {
            // Another database's is simply not associated with this index.
            if (edit == Edit::remove) continue;
            return foreign(CatalogEntry::kNoun);
        }
        if (edit == Edit::remove) {
            std::erase(ids, entry->id);
        } else if (std::ranges::find(ids, entry->id) == ids.end()) {
            ids.push_back(entry->id);
        }
    }
    return {};
}

int edit_index(const char* name, Edit edit, const GDI_Label* labels, size_t label_count, const GDI_PropertyType* types,
               size_t type_count, GDI_Index handle) {
    return call([&](Session& session) -> Status {
        OpenDatabase* owner = nullptr;
        Index* index = nullptr;
        indexes::Definition definition;
        const Status checked = [&]() -> Status {
            GDI_TRY(resolve_index(session, handle, owner, index));
            definition = index->definition;
            GDI_TRY(edit_list<Label>(session, *owner, edit, labels, label_count, definition.labels));
            return edit_list<PropertyType>(session, *owner, edit, types, type_count, definition.properties);
        }();
        // Database::quiesce() compares good arguments, in the collective that meets this one.
        if (!checked.ok()) return enter_collective(session, name, checked, {});
        Arguments arguments;
        arguments.add(handle).add_bytes(std::as_bytes(std::span(definition.labels)));
        GDI_TRY(owner->database->quiesce(name, arguments.add_bytes(std::as_bytes(std::span(definition.properties)))));
        return owner->database->indexes().redefine(*index, std::move(definition));
    });
}

template <class Uid>
int query_index(ArrayResult<Uid> result, GDI_Constraint constraint, GDI_Index handle, GDI_Transaction transaction,
                bool local) {
    return call_on(transaction, [&](Session& session, OpenTransaction& open) -> Status {
        OpenDatabase* owner = nullptr;
        Index* index = nullptr;
        const Constraint* filter = nullptr;
        GDI_TRY(resolve_index(session, handle, owner, index));
        if (owner != open.owner) return foreign("index");
        GDI_TRY(resolve_filter(session, *owner, constraint, filter));

        constexpr bool kVertices = std::is_same_v<Uid, GDI_Vertex_uid>;
        const Subject subject = kVertices ? Subject::vertices : Subject::edges;
        std::vector<EdgeName> matches;
        GDI_TRY(run_query(*open.transaction, indexes::Query{*index, subject, filter, local}, matches));
        for (const EdgeName match : matches) {
            if constexpr (kVertices) {
                result.add(owner->uid(match.origin));
            } else {
                result.add(owner->uid(match));
            }
        }
        return result.finish();
    });
}

// `work` takes the database and the definition.
template <class Work>
int inspect_index(GDI_Index handle, Work&& work) {
    return call([&](Session& session) -> Status {
        OpenDatabase* owner = nullptr;
        Index* index = nullptr;
        GDI_TRY(resolve_index(session, handle, owner, index));
        return work(*owner, index->definition);
    });
}

}  // namespace

// The trees grow as they must, so the hint on their size is only compared between the ranks.
int GDI_CreateIndex(size_t obj_count, int itype, GDI_Database graph_db, GDI_Index* index) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        const Status checked = [&]() -> Status {
            GDI_TRY(resolve(session, graph_db, database));
            if (itype == GDI_INDEXTYPE_HASHTABLE || itype == GDI_INDEXTYPE_BTREE) return require(index, "index");
            return error(GDI_ERROR_STATE, "itype is {}; pass GDI_INDEXTYPE_HASHTABLE or GDI_INDEXTYPE_BTREE", itype);
        }();
        GDI_TRY(
            enter_collective(session, "GDI_CreateIndex", checked, Arguments().add(graph_db).add(itype).add(obj_count)));
        Index* created = nullptr;
        GDI_TRY(database->database->indexes().create(itype == GDI_INDEXTYPE_BTREE, created));
        *index = database->handle(Kind::index, created->number).as<GDI_Index>();
        return {};
    });
}

int GDI_FreeIndex(GDI_Index* index) {
    return call([&](Session& session) -> Status {
        GDI_Index handle = index != nullptr ? *index : GDI_INDEX_NULL;
        OpenDatabase* owner = nullptr;
        Index* found = nullptr;
        GDI_TRY(enter_collective(session, "GDI_FreeIndex", resolve_index(session, handle, owner, found),
                                 Arguments().add(handle)));
        GDI_TRY(owner->database->indexes().free(*found));
        *index = GDI_INDEX_NULL;
        return {};
    });
}

int GDI_AddLabelToIndex(GDI_Label label, GDI_Index index) {
    return edit_index("GDI_AddLabelToIndex", Edit::add, &label, 1, nullptr, 0, index);
}

int GDI_RemoveLabelFromIndex(GDI_Label label, GDI_Index index) {
    return edit_index("GDI_RemoveLabelFromIndex", Edit::remove, &label, 1, nullptr, 0, index);
}

int GDI_AddPropertyTypeToIndex(GDI_PropertyType ptype, GDI_Index index) {
    return edit_index("GDI_AddPropertyTypeToIndex", Edit::add, nullptr, 0, &ptype, 1, index);
}

int GDI_RemovePropertyTypeFromIndex(GDI_PropertyType ptype, GDI_Index index) {
    return edit_index("GDI_RemovePropertyTypeFromIndex", Edit::remove, nullptr, 0, &ptype, 1, index);
}

int GDI_AddLabelsAndPropertyTypesToIndex(GDI_Label array_of_labels[], size_t label_count,
                                         GDI_PropertyType array_of_ptypes[], size_t ptype_count, GDI_Index index) {
    return edit_index("GDI_AddLabelsAndPropertyTypesToIndex", Edit::add, array_of_labels, label_count, array_of_ptypes,
                      ptype_count, index);
}

int GDI_RemoveLabelsAndPropertyTypesFromIndex(GDI_Label array_of_labels[], size_t label_count,
                                              GDI_PropertyType array_of_ptypes[], size_t ptype_count, GDI_Index index) {
    return edit_index("GDI_RemoveLabelsAndPropertyTypesFromIndex", Edit::remove, array_of_labels, label_count,
                      array_of_ptypes, ptype_count, index);
}

int GDI_GetVerticesOfIndex(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount, GDI_Constraint constraint,
                           GDI_Index index, GDI_Transaction transaction) {
    return query_index(ArrayResult(array_of_uids, count, resultcount), constraint, index, transaction, false);
}

int GDI_GetLocalVerticesOfIndex(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount,
                                GDI_Constraint constraint, GDI_Index index, GDI_Transaction transaction) {
    return query_index(ArrayResult(array_of_uids, count, resultcount), constraint, index, transaction, true);
}

int GDI_GetEdgesOfIndex(GDI_Edge_uid array_of_uids[], size_t count, size_t* resultcount, GDI_Constraint constraint,
                        GDI_Index index, GDI_Transaction transaction) {
    return query_index(ArrayResult(array_of_uids, count, resultcount), constraint, index, transaction, false);
}

int GDI_GetLocalEdgesOfIndex(GDI_Edge_uid array_of_uids[], size_t count, size_t* resultcount, GDI_Constraint constraint,
                             GDI_Index index, GDI_Transaction transaction) {
    return query_index(ArrayResult(array_of_uids, count, resultcount), constraint, index, transaction, true);
}

int GDI_GetAllIndexesOfDatabase(GDI_Index array_of_indexes[], size_t count, size_t* resultcount,
                                GDI_Database graph_db) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        GDI_TRY(resolve(session, graph_db, database));
        ArrayResult result(array_of_indexes, count, resultcount);
        for (const auto& index : database->database->indexes().all()) {
            result.add(database->handle(Kind::index, index->number).as<GDI_Index>());
        }
        return result.finish();
    });
}

int GDI_GetAllLabelsOfIndex(GDI_Label array_of_labels[], size_t count, size_t* resultcount, GDI_Index index) {
    return inspect_index(index, [&](const OpenDatabase& owner, const indexes::Definition& definition) {
        ArrayResult result(array_of_labels, count, resultcount);
        for (const LabelId label : definition.labels) result.add(handle_of(owner, label));
        return result.finish();
    });
}

int GDI_GetAllPropertyTypesOfIndex(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                   GDI_Index index) {
    return inspect_index(index, [&](const OpenDatabase& owner, const indexes::Definition& definition) {
        ArrayResult result(array_of_ptypes, count, resultcount);
        for (const PropertyId property : definition.properties) result.add(handle_of(owner, property));
        return result.finish();
    });
}

int GDI_GetTypeOfIndex(int* itype, GDI_Index index) {
    return inspect_index(index, [&](const OpenDatabase&, const indexes::Definition& definition) -> Status {
        GDI_TRY(require(itype, "itype"));
        *itype = definition.ordered ? GDI_INDEXTYPE_BTREE : GDI_INDEXTYPE_HASHTABLE;
        return {};
    });
}
