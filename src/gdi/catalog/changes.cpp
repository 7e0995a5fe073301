#include "gdi/catalog/changes.hpp"

#include "gdi/datatypes/datatype.hpp"

namespace gdi {
namespace {

template <class CatalogEntry>
Status add_entry(Database& database, Registry<CatalogEntry>& registry, CatalogEntry entry,
                 typename CatalogEntry::Id& id) {
    const CatalogEntry* added = nullptr;
    GDI_TRY(registry.add(std::move(entry), added));
    id = added->id;
    Status saved = database.save_schema();
    if (!saved.ok()) registry.remove(id);
    return saved;
}

}  // namespace

Status create_label(Database& database, std::string_view name, LabelId& id) {
    return add_entry(database, database.catalog().labels, {std::string(name)}, id);
}

Status rename_label(Database& database, const Label& label, std::string_view name) {
    GDI_TRY(database.catalog().labels.check_name(name, &label));
    Label before = label;
    database.catalog().labels.put({std::string(name), label.id});
    Status saved = database.save_schema();
    if (!saved.ok()) database.catalog().labels.put(std::move(before));
    return saved;
}

Status create_property_type(Database& database, PropertyType type, PropertyId& id) {
    type.element_size = find_datatype(type.datatype)->size;
    return add_entry(database, database.catalog().properties, std::move(type), id);
}

}  // namespace gdi
