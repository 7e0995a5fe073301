#include "api/resolve.hpp"

namespace gdi::api {
namespace {

// An item is the entry's number, below as much of its generation as fits.
template <class CatalogEntry>
uint32_t item_of(const CatalogEntry& entry) {
    return (uint32_t{entry.generation} * (kLastCatalogNumber + 1) + number(entry.id)) % Handle::kItems;
}

template <class CatalogEntry>
const CatalogEntry* find_item(const Registry<CatalogEntry>& registry, uint32_t item) {
    const CatalogEntry* entry = registry.find(static_cast<typename CatalogEntry::Id>(item & kLastCatalogNumber));
    return entry != nullptr && item_of(*entry) == item && number(entry->id) >= CatalogEntry::kFirstOwn ? entry
                                                                                                       : nullptr;
}

[[gnu::noinline]] const Catalog& predefined() {
    static const Catalog catalog;
    return catalog;
}

// The predefined property types' handles follow that of GDI_LABEL_NONE, in the order of their numbers.
constexpr uintptr_t kPropertyHandleShift = 1;

}  // namespace

Status bad_handle(int code, const char* noun, const void* handle) {
    if (handle == nullptr) return error(code, "the {} handle is null", noun);
    return error(code, "the handle names no {}: it was freed or closed, or never was one", noun);
}

Status foreign(std::string_view noun) {
    return error(GDI_ERROR_OBJECT_MISMATCH, "the {} belongs to another database", noun);
}

Status bad_uid(const Session& session, GDI_Vertex_uid uid) {
    if (session.is_uid_tag(uid - bgdl::Pointer::from_bits(uid).bits())) return foreign("UID");
    return error(GDI_ERROR_UID, "{:#x} is not a UID of any open database", uid);
}

Status doom_for_memory(Transaction& transaction) {
    transaction.database().job().await();
    return transaction.doom(error(GDI_ERROR_TRANSACTION_CRITICAL, "this rank has run out of memory"));
}

Status resolve(Session& session, GDI_Label handle, OpenDatabase*& owner, const Label*& label) {
    const Handle parts = Handle::of(handle);
    owner = parts.kind == Kind::label ? session.database_of(parts) : nullptr;
    label = nullptr;
    if (owner != nullptr) label = find_item(owner->database->catalog().labels, parts.item);
    if (handle == GDI_LABEL_NONE) label = predefined().labels.find(LabelId::none);
    return label != nullptr ? Status() : bad_handle(GDI_ERROR_LABEL, "label", handle);
}

Status resolve(Session& session, GDI_PropertyType handle, OpenDatabase*& owner, const PropertyType*& type) {
    const Handle parts = Handle::of(handle);
    owner = parts.kind == Kind::property_type ? session.database_of(parts) : nullptr;
    type = nullptr;
    if (owner != nullptr) {
        type = find_item(owner->database->catalog().properties, parts.item);
    } else if (const uintptr_t id = reinterpret_cast<uintptr_t>(handle) - kPropertyHandleShift;
               id < PropertyType::kFirstOwn) {
        type = predefined().properties.find(static_cast<PropertyId>(id));
    }
    return type != nullptr ? Status() : bad_handle(GDI_ERROR_PROPERTY_TYPE, "property type", handle);
}

GDI_Label handle_of(const OpenDatabase& database, LabelId label) {
    if (label == LabelId::none) return GDI_LABEL_NONE;
    return database.handle(Kind::label, item_of(*database.database->catalog().labels.find(label))).as<GDI_Label>();
}

GDI_PropertyType handle_of(const OpenDatabase& database, PropertyId property) {
    if (property < PropertyId::first_own) {
        return reinterpret_cast<GDI_PropertyType>(number(property) + kPropertyHandleShift);
    }
    const PropertyType& type = *database.database->catalog().properties.find(property);
    return database.handle(Kind::property_type, item_of(type)).as<GDI_PropertyType>();
}

Status resolve(Session& session, GDI_Constraint handle, OpenDatabase*& owner, Constraint*& constraint) {
    const Handle parts = Handle::of(handle);
    owner = parts.kind == Kind::constraint ? session.database_of(parts) : nullptr;
    constraint = owner != nullptr ? owner->constraints.find(parts.item) : nullptr;
    return constraint != nullptr ? Status() : bad_handle(GDI_ERROR_CONSTRAINT, "constraint", handle);
}

Status resolve(Session& session, GDI_Subconstraint handle, OpenDatabase*& owner, Subconstraint*& subconstraint) {
    const Handle parts = Handle::of(handle);
    owner = parts.kind == Kind::subconstraint ? session.database_of(parts) : nullptr;
    subconstraint = owner != nullptr ? owner->subconstraints.find(parts.item) : nullptr;
    return subconstraint != nullptr ? Status() : bad_handle(GDI_ERROR_SUBCONSTRAINT, "subconstraint", handle);
}

Status resolve_filter(Session& session, const OpenDatabase& database, GDI_Constraint handle,
                      const Constraint*& filter) {
    filter = nullptr;
    if (handle == GDI_CONSTRAINT_NULL) return {};
    OpenDatabase* owner = nullptr;
    Constraint* constraint = nullptr;
    GDI_TRY(resolve(session, handle, owner, constraint));
    if (owner != &database) return foreign("constraint");
    GDI_TRY(constraint->check_fresh());
    filter = constraint;
    return {};
}

}  // namespace gdi::api
