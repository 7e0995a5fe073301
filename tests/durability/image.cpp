#include "durability/image.hpp"

#include <algorithm>

#include "gdi/catalog/changes.hpp"
#include "gdi/database/audit.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/storage/local_vertex.hpp"
#include "gdi/transactions/retry.hpp"

namespace gdi::testing {
namespace {

Image::Values values_of(const Catalog& catalog, const Element& element) {
    Image::Values values;
    for (const Records records : {Records(element.identity.now()), Records(element.properties.now())}) {
        for (const Record record : records) {
            if (record.key.is_label()) {
                values.emplace(catalog.labels.find(record.key.label())->name, ":");
            } else if (record.key.property() != PropertyId::id) {
                values.emplace(catalog.properties.find(record.key.property())->name, as_text(record.value));
            } else if (!element.is_vertex) {
                values.emplace("id", as_text(record.value));
            }
        }
    }
    return values;
}

std::string values_as_text(const Image::Values& values) {
    std::string text;
    for (const auto& [name, value] : values) {
        text += value == ":" ? " :" + name : fmt::format(" {}=", name);
        for (const char byte : value == ":" ? "" : value) {
            text += byte >= ' ' && byte <= '~' ? std::string(1, byte) : fmt::format("%{:02X}", uint8_t(byte));
        }
    }
    return text;
}

std::string schema_as_text(const Database& database) {
    const Catalog& catalog = database.catalog();
    std::string text;
    for (const Label* label : catalog.labels.all())
        text += fmt::format("label {} {}\n", number(label->id), label->name);
    for (const PropertyType* type : catalog.properties.all()) {
        text += fmt::format("type {} {} {} {}{}{}\n", number(type->id), type->name, find_datatype(type->datatype)->name,
                            type->size_rule == GDI_FIXED_SIZE ? "exactly " : "",
                            type->size_rule == GDI_NO_SIZE_LIMIT ? "any" : std::to_string(type->count),
                            type->multiple ? " multiple" : "");
    }
    for (const auto& index : database.indexes().all()) {
        text += index->definition.ordered ? "btree" : "hash";
        for (const LabelId label : index->definition.labels) text += " :" + catalog.labels.find(label)->name;
        for (const PropertyId type : index->definition.properties) text += " " + catalog.properties.find(type)->name;
        text += index->lacks_room() ? " unbuilt\n" : "\n";
    }
    return text;
}

Image::Node read_node(Transaction& transaction, Vertex& vertex) {
    const Catalog& catalog = transaction.database().catalog();
    must(load_properties(transaction, vertex));
    must(transaction.vertices().load_list(vertex));
    Image::Node node{std::string(as_text(vertex.attributes().id())), values_of(catalog, vertex), {}};
    vertex.list.for_each([&](Slot slot, Entry entry) {
        if (entry.is_free()) return;
        Vertex* neighbour = nullptr;
        Edge* edge = nullptr;
        must(transaction.associate(entry.neighbour(), neighbour));
        if (entry.is_origin()) must(transaction.associate(entry.edge(vertex.pointer, slot), edge));
        const char* undirected = entry.is_origin() ? "o-" : "-o";
        const char* directed = entry.is_origin() ? "->" : "<-";
        node.ends[slot] = {entry.directed() ? directed : undirected, static_cast<uint64_t>(neighbour->header.serial),
                           entry.twin(), edge != nullptr ? values_of(catalog, *edge) : Image::Values()};
    });
    return node;
}

}  // namespace

void must(const Status& status) {
    if (status.failed()) throw Failure(status);
}

std::string Image::text() const {
    std::string all = schema;
    for (const auto& [serial, node] : nodes) {
        all += fmt::format("{} [{}]{}\n", serial, node.id, values_as_text(node.values));
        for (const auto& [slot, end] : node.ends) {
            all +=
                fmt::format("  {} {} {}.{}{}\n", slot, end.arrow, end.neighbour, end.twin, values_as_text(end.values));
        }
    }
    return all;
}

std::string Image::ids() const {
    std::vector<std::string> sorted;
    sorted.reserve(nodes.size());
    for (const auto& [serial, node] : nodes) sorted.push_back(node.id);
    std::ranges::sort(sorted);
    std::string all;
    for (const std::string& id : sorted) all += (all.empty() ? "" : " ") + id;
    return all;
}

Image take_image(Database& database) {
    AuditTotals totals;
    must(audit(database, totals));
    std::vector<bgdl::Pointer> mine;
    for_each_local_vertex(database.pool(), [&](LocalVertex& vertex) { mine.push_back(vertex.pointer()); });
    const std::vector<bgdl::Pointer> all = database.communicator().gatherv(mine, Rank{0}).values;
    Image image{schema_as_text(database), {}};
    must(transact(database, [&](Transaction& transaction) {
        std::vector<Vertex*> vertices;
        must(transaction.vertices().hold_all(all, vertices));
        for (Vertex* vertex : vertices) {
            image.nodes[static_cast<uint64_t>(vertex->header.serial)] = read_node(transaction, *vertex);
        }
    }));
    database.communicator().barrier();
    return image;
}

Status transact(Database& database, const std::function<void(Transaction&)>& body) {
    Transaction transaction(database);
    for (Retry retry(database);;) {
        GDI_TRY(transaction.start(retry.mode()));
        Status status;
        try {
            body(transaction);
            status = transaction.commit();
        } catch (const Failure& failure) {
            if (database.job().failed()) throw;
            status = transaction.validate().ok() ? failure.status() : transaction.fate();
            transaction.abort();
        }
        if (status.code() != GDIX_ERROR_CONFLICT || !retry.again()) return status;
    }
}

Vertex* find_vertex(Transaction& transaction, std::string_view id, std::string_view label) {
    IdIndex::Matches matches;
    const LabelId space = transaction.database().catalog().labels.find(label)->id;
    must(transaction.ids().find_vertex({space, text_bytes(id)}, matches));
    return static_cast<Vertex*>(matches.first);
}

Vertex& add_vertex(Transaction& transaction, std::string_view id) {
    Vertex* vertex = nullptr;
    must(transaction.create_vertex(text_bytes(id), vertex));
    return *vertex;
}

Edge& add_edge(Transaction& transaction, Vertex& origin, Vertex& target, bool directed) {
    Edge* edge = nullptr;
    must(transaction.edges().create(origin, target, directed, edge));
    return *edge;
}

void put_label(Transaction& transaction, Element& element, std::string_view label) {
    must(add_label(transaction, element, *transaction.database().catalog().labels.find(label)));
}

void put_text(Transaction& transaction, Element& element, std::string_view type, std::string_view text) {
    const PropertyType& found = *transaction.database().catalog().properties.find(type);
    must(set_property(transaction, element, found, {text.data(), text.size()}));
}

std::string get_text(Transaction& transaction, Element& element, std::string_view type) {
    must(load_properties(transaction, element));
    const auto record =
        Records(element.properties.now()).find(transaction.database().catalog().properties.find(type)->id);
    return record ? std::string(as_text(record->value)) : "";
}

Status need_label(Database& database, const std::string& name) {
    LabelId id{};
    return database.catalog().labels.find(name) != nullptr ? Status() : create_label(database, name, id);
}

Status need_text_type(Database& database, const std::string& name) {
    PropertyId id{};
    if (database.catalog().properties.find(name) != nullptr) return {};
    return create_property_type(database, {.name = name, .datatype = GDI_CHAR}, id);
}

}  // namespace gdi::testing
