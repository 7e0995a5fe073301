#include "gdi/persistence/schema.hpp"

#include <algorithm>

#include "gdi/datatypes/datatype.hpp"
#include "gdi/indexes/index_set.hpp"
#include "gdi/persistence/rows.hpp"

namespace gdi::persistence {
namespace {

void encode_details(const Label& /*label*/, Encoder& /*out*/) {}
void decode_details(Decoder& /*in*/, Label& /*label*/) {}

void encode_details(const PropertyType& type, Encoder& out) {
    out.number(static_cast<uint64_t>(type.datatype - GDI_CHAR));
    out.number(type.multiple ? 1 : 0);
    out.number(static_cast<uint64_t>(type.size_rule - GDI_FIXED_SIZE));
    out.number(type.count);
}

void decode_details(Decoder& in, PropertyType& type) {
    type.datatype = GDI_CHAR + static_cast<int>(in.number(GDI_BYTE - GDI_CHAR));
    type.element_size = find_datatype(type.datatype)->size;
    type.multiple = in.number(1) != 0;
    type.size_rule = GDI_FIXED_SIZE + static_cast<int>(in.number(GDI_NO_SIZE_LIMIT - GDI_FIXED_SIZE));
    type.count = in.number();
}

template <class CatalogEntry>
void encode_registry(const Registry<CatalogEntry>& registry, Encoder& out) {
    const std::vector<const CatalogEntry*> entries = registry.all();
    out.number(entries.size());
    for (const CatalogEntry* entry : entries) {
        out.number(number(entry->id));
        out.string(text_bytes(entry->name));
        encode_details(*entry, out);
    }
}

template <class CatalogEntry>
void decode_registry(Decoder& in, Registry<CatalogEntry>& registry) {
    for (uint64_t left = in.count(); left > 0 && in.ok(); --left) {
        CatalogEntry entry;
        entry.id = static_cast<typename CatalogEntry::Id>(in.number(kLastCatalogNumber));
        entry.name = as_text(in.string());
        decode_details(in, entry);
        in.require(number(entry.id) >= CatalogEntry::kFirstOwn && registry.find(entry.id) == nullptr &&
                   registry.check_name(entry.name).ok());
        if (in.ok()) registry.put(std::move(entry));
    }
}

template <class Id>
void encode_numbers(const std::vector<Id>& ids, Encoder& out) {
    out.number(ids.size());
    for (const Id id : ids) out.number(number(id));
}

template <class CatalogEntry>
auto decode_numbers(Decoder& in, const Registry<CatalogEntry>& registry) {
    std::vector<typename CatalogEntry::Id> ids(in.count());
    for (auto& id : ids) {
        id = static_cast<typename CatalogEntry::Id>(in.number(kLastCatalogNumber));
        in.require(registry.find(id) != nullptr);
    }
    return ids;
}

}  // namespace

Buffer encode_schema(const Database& database, Serial next_serial) {
    Encoder out;
    out.number(static_cast<uint64_t>(next_serial));
    encode_registry(database.catalog().labels, out);
    encode_registry(database.catalog().properties, out);
    out.number(database.indexes().all().size());
    for (const auto& index : database.indexes().all()) {
        out.number(index->definition.ordered ? 1 : 0);
        encode_numbers(index->definition.labels, out);
        encode_numbers(index->definition.properties, out);
    }
    const Bytes bytes = out.view();
    return {bytes.begin(), bytes.end()};
}

Buffer blank_schema() {
    return {std::byte{1}, std::byte{0}, std::byte{0}, std::byte{0}};
}

bool decode_schema(Bytes bytes, Database& database, Serial& next_serial) {
    Catalog& catalog = database.catalog();
    Decoder in(bytes);
    next_serial = decode_serial(in);
    decode_registry(in, catalog.labels);
    decode_registry(in, catalog.properties);
    for (uint64_t left = in.count(); left > 0 && in.ok(); --left) {
        indexes::Index* index = nullptr;
        if (!database.indexes().create(in.number(1) != 0, index).ok()) return false;
        index->definition.labels = decode_numbers(in, catalog.labels);
        index->definition.properties = decode_numbers(in, catalog.properties);
    }
    return in.finished();
}

}  // namespace gdi::persistence
