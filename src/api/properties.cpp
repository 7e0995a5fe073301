// Chapter 6: property types.
#include "api/catalog_calls.hpp"
#include "gdi/catalog/changes.hpp"
#include "gdi/catalog/record_change.hpp"
#include "gdi/catalog/rewrites.hpp"
#include "gdi/datatypes/datatype.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

Status describe_type(const char* name, int etype, GDI_Datatype dtype, int stype, size_t count, PropertyType& type) {
    std::string_view trimmed;
    GDI_TRY(read_name(name, trimmed));
    if (etype != GDI_SINGLE_ENTITY && etype != GDI_MULTIPLE_ENTITY) {
        return error(GDI_ERROR_STATE, "etype is {}; pass GDI_SINGLE_ENTITY or GDI_MULTIPLE_ENTITY", etype);
    }
    const Datatype* datatype = find_datatype(dtype);
    if (datatype == nullptr) return error(GDI_ERROR_DATATYPE, "{} is not a datatype", dtype);
    if (stype != GDI_FIXED_SIZE && stype != GDI_MAX_SIZE && stype != GDI_NO_SIZE_LIMIT) {
        return error(GDI_ERROR_STATE, "stype is {}; pass GDI_FIXED_SIZE, GDI_MAX_SIZE or GDI_NO_SIZE_LIMIT", stype);
    }
    if (stype != GDI_NO_SIZE_LIMIT && count == 0) return error(GDI_ERROR_COUNT, "a size limit must be at least 1");
    if (stype == GDI_FIXED_SIZE && count > (kMaxRecordsSize - record_size(0) * 2) / datatype->size) {
        return error(GDI_ERROR_COUNT, "{} elements exceed the {} bytes that a value may take", count, kMaxRecordsSize);
    }
    type = {std::string(trimmed),         dtype, datatype->size,
            etype == GDI_MULTIPLE_ENTITY, stype, stype == GDI_NO_SIZE_LIMIT ? 0 : count};
    return {};
}

Arguments arguments_of(const void* handle, const PropertyType& type) {
    Arguments arguments;
    arguments.add(handle).add_bytes(text_bytes(type.name)).add(type.datatype).add(type.multiple);
    arguments.add(type.size_rule).add(type.count);
    return arguments;
}

}  // namespace

int GDI_CreatePropertyType(const char* name, int etype, GDI_Datatype dtype, int stype, size_t count,
                           GDI_Database graph_db, GDI_PropertyType* ptype) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        PropertyType type;
        const Status checked = [&]() -> Status {
            GDI_TRY(resolve(session, graph_db, database));
            GDI_TRY(require(ptype, "ptype"));
            return describe_type(name, etype, dtype, stype, count, type);
        }();
        GDI_TRY(enter_collective(session, "GDI_CreatePropertyType", checked, arguments_of(graph_db, type)));
        PropertyId id{};
        GDI_TRY(create_property_type(*database->database, std::move(type), id));
        *ptype = handle_of(*database, id);
        return {};
    });
}

int GDI_FreePropertyType(GDI_PropertyType* ptype) {
    return free_entry<PropertyType>("GDI_FreePropertyType", ptype, free_property_type);
}

int GDI_UpdatePropertyType(const char* name, int etype, GDI_Datatype dtype, int stype, size_t count,
                           const void* default_value, GDI_PropertyType ptype) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        PropertyType type;
        Bytes filler;
        const Status checked = [&]() -> Status {
            const PropertyType* old = nullptr;
            GDI_TRY(resolve_own(session, ptype, database, old));
            GDI_TRY(describe_type(name, etype, dtype, stype, count, type));
            type.id = old->id;
            if (default_value != nullptr && may_need_filler(*old, type))
                filler = bytes_at(default_value, type.element_size);
            return {};
        }();
        GDI_TRY(
            enter_collective(session, "GDI_UpdatePropertyType", checked, arguments_of(ptype, type).add_bytes(filler)));
        GDI_TRY(update_property_type(*database->database, type, filler));
        database->forget(type.id);
        return {};
    });
}

int GDI_GetPropertyTypeFromName(GDI_PropertyType* ptype, const char* name, GDI_Database graph_db) {
    return find_by_name<PropertyType>(ptype, name, graph_db);
}

int GDI_GetAllPropertyTypesOfDatabase(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                      GDI_Database graph_db) {
    return list_all<PropertyType, GDI_PropertyType>({array_of_ptypes, count, resultcount}, graph_db);
}

int GDI_GetNameOfPropertyType(char* name, size_t length, size_t* resultlength, GDI_PropertyType ptype) {
    return get_name<PropertyType>(name, length, resultlength, ptype);
}

int GDI_GetEntityTypeOfPropertyType(int* etype, GDI_PropertyType ptype) {
    return inspect<PropertyType>(ptype, [&](const PropertyType& type) -> Status {
        GDI_TRY(require(etype, "etype"));
        *etype = type.multiple ? GDI_MULTIPLE_ENTITY : GDI_SINGLE_ENTITY;
        return {};
    });
}

int GDI_GetDatatypeOfPropertyType(GDI_Datatype* dtype, GDI_PropertyType ptype) {
    return inspect<PropertyType>(ptype, [&](const PropertyType& type) -> Status {
        GDI_TRY(require(dtype, "dtype"));
        *dtype = type.datatype;
        return {};
    });
}

int GDI_GetSizeLimitOfPropertyType(int* stype, size_t* count, GDI_PropertyType ptype) {
    return inspect<PropertyType>(ptype, [&](const PropertyType& type) -> Status {
        GDI_TRY(require(stype, "stype"));
        GDI_TRY(require(count, "count"));
        *stype = type.size_rule;
        *count = type.count;
        return {};
    });
}
