// What the calls on labels and on property types have in common.
#pragma once

#include "api/resolve.hpp"
#include "api/results.hpp"

namespace gdi::api {

// Handles of databases, labels and property types come from collective calls alone, so they are equal on all ranks,
// and can stand for their objects when arguments are compared.

inline Status read_name(const char* given, std::string_view& name) {
    GDI_TRY(require(given, "name"));
    name = trimmed_name(given);
    return {};
}

template <class CatalogEntry>
Registry<CatalogEntry>& registry_of(OpenDatabase& database) {
    if constexpr (std::is_same_v<CatalogEntry, Label>) {
        return database.database->catalog().labels;
    } else {
        return database.database->catalog().properties;
    }
}

template <class CatalogEntry, class CatalogHandle>
int find_by_name(CatalogHandle* result, const char* given, GDI_Database handle) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        std::string_view name;
        GDI_TRY(resolve(session, handle, database));
        GDI_TRY(require(result, "for the handle"));
        GDI_TRY(read_name(given, name));
        const CatalogEntry* entry = registry_of<CatalogEntry>(*database).find(name);
        *result = entry != nullptr ? handle_of(*database, entry->id) : nullptr;
        return {};
    });
}

template <class CatalogEntry, class CatalogHandle>
int list_all(ArrayResult<CatalogHandle> result, GDI_Database handle) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        GDI_TRY(resolve(session, handle, database));
        for (const auto* entry : registry_of<CatalogEntry>(*database).all())
            result.add(handle_of(*database, entry->id));
        return result.finish();
    });
}

// Collective. `remove` takes the database and the number of the label or the property type.
template <class CatalogEntry, class CatalogHandle>
int free_entry(const char* name, CatalogHandle* handle, Status (*remove)(Database&, typename CatalogEntry::Id)) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        const CatalogEntry* entry = nullptr;
        const CatalogHandle given = handle != nullptr ? *handle : nullptr;
        GDI_TRY(enter_collective(session, name, resolve_own(session, given, database, entry),
                                 bytes_of(reinterpret_cast<uintptr_t>(given))));
        const auto id = entry->id;
        Status status = remove(*database->database, id);
        if (status.failed()) return status;
        database->forget(id);
        *handle = nullptr;
        return status;
    });
}

// `work` takes the label or the property type.
template <class CatalogEntry, class CatalogHandle, class Work>
int inspect(CatalogHandle handle, Work&& work) {
    return call([&](Session& session) -> Status {
        OpenDatabase* owner = nullptr;
        const CatalogEntry* entry = nullptr;
        GDI_TRY(resolve(session, handle, owner, entry));
        return work(*entry);
    });
}

template <class CatalogEntry, class CatalogHandle>
int get_name(char* name, size_t length, size_t* resultlength, CatalogHandle handle) {
    return_no_string(name, length, resultlength);
    return inspect<CatalogEntry>(
        handle, [&](const CatalogEntry& entry) { return return_string(entry.name, name, length, resultlength); });
}

}  // namespace gdi::api
