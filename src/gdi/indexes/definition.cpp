#include "gdi/indexes/definition.hpp"

#include <algorithm>

#include "gdi/datatypes/compare.hpp"

namespace gdi::indexes {
namespace {

Column column_at(Subject subject, size_t position) {
    return static_cast<Column>((subject == Subject::edges ? Definition::kMostColumns : 0) + position);
}

}  // namespace

bool Definition::covers(const Attributes& attributes) const {
    bool has_value = properties.empty();
    for (const PropertyId property : properties) attributes.for_each_value(property, [&](Bytes) { has_value = true; });
    if (labels.empty()) return has_value && !properties.empty();
    return has_value && std::ranges::any_of(labels, [&](LabelId label) { return attributes.has(label); });
}

std::optional<Column> Definition::column_of(Subject subject, RecordKey key) const {
    for (size_t i = 0; i < properties.size(); ++i) {
        if (key == RecordKey(properties[i])) return column_at(subject, i);
    }
    for (size_t i = 0; i < labels.size() && has_label_cells(); ++i) {
        if (key == RecordKey(labels[i])) return column_at(subject, properties.size() + i);
    }
    return std::nullopt;
}

uint64_t Definition::key_of(GDI_Datatype datatype, Bytes value) const {
    return keeps_order(datatype) ? order_key(datatype, value) : hash_value(datatype, value);
}

void Definition::add_cells(const Catalog& catalog, Subject subject, const Attributes& attributes, EdgeName object,
                           int32_t change, std::vector<Delta>& deltas) const {
    if (!covers(attributes)) return;
    const auto add = [&](size_t position, uint64_t key) {
        deltas.push_back({{column_at(subject, position), key, object.origin.block(), object.slot}, change});
    };
    for (size_t i = 0; i < properties.size(); ++i) {
        const GDI_Datatype datatype = catalog.properties.find(properties[i])->datatype;
        attributes.for_each_value(properties[i], [&](Bytes value) { add(i, key_of(datatype, value)); });
    }
    for (size_t i = 0; i < labels.size() && has_label_cells(); ++i) {
        if (attributes.has(labels[i])) add(properties.size() + i, 0);
    }
}

void normalise(std::vector<Delta>& deltas) {
    std::ranges::sort(deltas, {}, &Delta::cell);
    size_t kept = 0;
    for (const Delta delta : deltas) {
        if (kept > 0 && deltas[kept - 1].cell == delta.cell) {
            deltas[kept - 1].change += delta.change;
        } else {
            deltas[kept++] = delta;
        }
    }
    deltas.resize(kept);
    std::erase_if(deltas, [](const Delta& delta) { return delta.change == 0; });
}

}  // namespace gdi::indexes
