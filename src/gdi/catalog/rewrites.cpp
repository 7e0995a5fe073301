#include "gdi/catalog/rewrites.hpp"

#include <algorithm>
#include <functional>

#include "gdi/catalog/record_editor.hpp"
#include "gdi/datatypes/convert.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/indexes/index_set.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi {
namespace {

// The data and the catalog, as one change.
class CatalogRewrite final : public Change {
public:
    CatalogRewrite(Database& database, const RecordChange& change, std::function<void()> update_catalog)
        : editor_(change), update_catalog_(std::move(update_catalog)) {
        if (!change.changes_nothing()) vertices_.emplace(database, editor_, VertexRewrite::Scope::everything);
    }

    Status stage() override { return vertices_ ? vertices_->stage() : Status(); }
    void apply(bgdl::Version version) override {
        if (vertices_) vertices_->apply(version);
        update_catalog_();
    }
    void undo() override {
        if (vertices_) vertices_->undo();
    }
    bool changes_graph() const override { return vertices_.has_value(); }

private:
    RecordEditor editor_;
    std::optional<VertexRewrite> vertices_;
    std::function<void()> update_catalog_;
};

Status rewrite_catalog(Database& database, std::string_view call, const RecordChange& change,
                       std::function<void()> update_catalog) {
    CatalogRewrite rewrite(database, change, std::move(update_catalog));
    return write_collectively(database, call, bytes_of(change.key()), rewrite);
}

// Collective. Equal IDs meet at the rank that they hash to, where most of them are already.
Status warn_of_shared_ids(Database& database) {
    collectives::Communicator& communicator = database.communicator();
    std::vector<Buffer> outgoing(communicator.size());
    for_each_local_vertex(database.pool(), [&](LocalVertex& vertex) {
        const Attributes identity{vertex.section(kIdentity), {}};
        const Bytes id = identity.id();
        if (id.empty() || !identity.has(LabelId::none)) return;
        append_record(outgoing[number(IdHash(id).home(communicator.size()))], PropertyId::id, id);
    });
    const Buffer received = communicator.alltoallv(outgoing).values;
    std::vector<std::string_view> ids;
    for (const Record record : Records(received)) ids.push_back(as_text(record.value));
    std::ranges::sort(ids);
    const auto shared = std::ranges::adjacent_find(ids);
    if (shared == ids.end()) return communicator.agree({});
    return communicator.agree(
        error(GDI_WARNING_NON_UNIQUE_ID, "several vertices without a label have the ID {}", printable(*shared)));
}

}  // namespace

Status free_label(Database& database, LabelId label) {
    GDI_TRY(rewrite_catalog(database, "GDI_FreeLabel", RecordChange(label), [&] {
        database.indexes().forget(label);
        database.catalog().labels.remove(label);
    }));
    try {
        return warn_of_shared_ids(database);
    } catch (const std::bad_alloc&) {
        database.job().fail(error(GDI_ERROR_NO_MEMORY, "rank {} ran out of memory after freeing a label",
                                  number(database.job().rank())));
    }
}

Status free_property_type(Database& database, PropertyId property) {
    return rewrite_catalog(database, "GDI_FreePropertyType", RecordChange(property), [&] {
        database.indexes().forget(property);
        database.catalog().properties.remove(property);
    });
}

Status update_property_type(Database& database, const PropertyType& type, Bytes filler) {
    Registry<PropertyType>& types = database.catalog().properties;
    const PropertyType& old = *types.find(type.id);
    GDI_TRY(types.check_name(type.name, &old));
    if (!is_convertible(old.datatype, type.datatype)) {
        return error(GDI_ERROR_CONVERSION, "the property type {} cannot change from {} to {}", printable(old.name),
                     find_datatype(old.datatype)->name, find_datatype(type.datatype)->name);
    }
    GDI_TRY(check_value(type.datatype, filler));
    return rewrite_catalog(database, "GDI_UpdatePropertyType", RecordChange(old, type, filler),
                           [&] { types.put(type); });
}

}  // namespace gdi
