// From handles and UIDs to objects, and back. Each failure has the error class that the specification gives it.
#pragma once

#include <new>

#include "api/call.hpp"

namespace gdi::api {

[[gnu::cold, gnu::noinline]] Status bad_handle(int code, const char* noun, const void* handle);
[[gnu::cold, gnu::noinline]] Status foreign(std::string_view noun);

inline Status resolve(Session& session, GDI_Database handle, OpenDatabase*& database) {
    const Handle parts = Handle::of(handle);
    database = parts.kind == Kind::database ? session.database_of(parts) : nullptr;
    return database != nullptr ? Status() : bad_handle(GDI_ERROR_DATABASE, "database", handle);
}

inline Status resolve(Session& session, GDI_Transaction handle, OpenTransaction*& open) {
    const Handle parts = Handle::of(handle);
    open = parts.kind == Kind::transaction ? session.transaction_of(parts) : nullptr;
    return open != nullptr ? Status() : bad_handle(GDI_ERROR_TRANSACTION, "transaction", handle);
}

inline Status resolve(Session& session, GDI_VertexHolder handle, OpenTransaction*& open, Vertex*& vertex) {
    const Handle parts = Handle::of(handle);
    open = parts.kind == Kind::vertex ? session.transaction_of(parts) : nullptr;
    if (open != nullptr && parts.item < open->transaction->vertices().size()) {
        vertex = &open->transaction->vertices()[parts.item];
        if (vertex->present && !vertex->deleted) return {};
    }
    return bad_handle(GDI_ERROR_VERTEX, "vertex", handle);
}

inline Status resolve(Session& session, GDI_EdgeHolder handle, OpenTransaction*& open, Edge*& edge) {
    const Handle parts = Handle::of(handle);
    open = parts.kind == Kind::edge ? session.transaction_of(parts) : nullptr;
    if (open != nullptr && parts.item < open->transaction->edges().size()) {
        edge = &open->transaction->edges()[parts.item];
        if (!edge->deleted) return {};
    }
    return bad_handle(GDI_ERROR_EDGE, "edge", handle);
}

// `owner` is null for a predefined one, which belongs to every database.
Status resolve(Session& session, GDI_Label handle, OpenDatabase*& owner, const Label*& label);
Status resolve(Session& session, GDI_PropertyType handle, OpenDatabase*& owner, const PropertyType*& type);

// For a label or a property type that must belong to `database`.
template <class CatalogHandle, class CatalogEntry>
Status resolve_in(Session& session, const OpenDatabase& database, CatalogHandle handle, const CatalogEntry*& entry) {
    OpenDatabase* owner = nullptr;
    GDI_TRY(resolve(session, handle, owner, entry));
    return owner == nullptr || owner == &database ? Status() : foreign(CatalogEntry::kNoun);
}

// For one that is about to be changed or freed, and so cannot be predefined.
template <class CatalogHandle, class CatalogEntry>
Status resolve_own(Session& session, CatalogHandle handle, OpenDatabase*& owner, const CatalogEntry*& entry) {
    GDI_TRY(resolve(session, handle, owner, entry));
    if (owner != nullptr) return {};
    return error(std::is_same_v<CatalogEntry, Label> ? GDI_ERROR_LABEL : GDI_ERROR_PROPERTY_TYPE,
                 "{} is predefined and cannot be changed", entry->name);
}

GDI_Label handle_of(const OpenDatabase& database, LabelId label);
GDI_PropertyType handle_of(const OpenDatabase& database, PropertyId property);

[[gnu::cold, gnu::noinline]] Status bad_uid(const Session& session, GDI_Vertex_uid uid);

inline Status resolve_uid(const Session& session, const OpenDatabase& database, GDI_Vertex_uid uid,
                          bgdl::Pointer& pointer) {
    pointer = bgdl::Pointer::from_bits(uid);
    return database.uid(pointer) == uid ? Status() : bad_uid(session, uid);
}

// These two accept a stale one.
Status resolve(Session& session, GDI_Constraint handle, OpenDatabase*& owner, Constraint*& constraint);
Status resolve(Session& session, GDI_Subconstraint handle, OpenDatabase*& owner, Subconstraint*& subconstraint);

// The constraint of a query on `database`, which must not be stale. Null for GDI_CONSTRAINT_NULL.
Status resolve_filter(Session& session, const OpenDatabase& database, GDI_Constraint handle, const Constraint*& filter);

[[gnu::cold, gnu::noinline]] Status doom_for_memory(Transaction& transaction);

// Runs `work` unless the transaction is doomed. Work that is cut short by a lack of memory dooms it.
template <class Work>
Status within(OpenTransaction& open, Work&& work) {
    Transaction& transaction = *open.transaction;
    if (!transaction.fate().ok()) [[unlikely]]
        return transaction.fate();
    try {
        return work();
    } catch (const std::bad_alloc&) {
        return doom_for_memory(transaction);
    }
}

// The frames of calls on a transaction or a holder. `work` takes (Session&, OpenTransaction&), and the holder if any.
template <class Work>
int call_on(GDI_Transaction handle, Work&& work) noexcept {
    return call([&](Session& session) -> Status {
        OpenTransaction* open = nullptr;
        GDI_TRY(resolve(session, handle, open));
        return within(*open, [&] { return work(session, *open); });
    });
}

template <class HolderHandle, class Work>
int call_on(HolderHandle handle, Work&& work) noexcept {
    return call([&](Session& session) -> Status {
        OpenTransaction* open = nullptr;
        std::conditional_t<std::is_same_v<HolderHandle, GDI_VertexHolder>, Vertex, Edge>* holder = nullptr;
        GDI_TRY(resolve(session, handle, open, holder));
        return within(*open, [&] { return work(session, *open, *holder); });
    });
}

}  // namespace gdi::api
