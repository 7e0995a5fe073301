// What an explicit index covers, and the cells that this gives a vertex or an edge.
//
// An object is indexed if it has one of the labels and one of the property types; an empty list asks nothing, and two
// empty lists index nothing. It then has a cell for each of its values, keyed by the value's order in a B-tree index
// and by its hash in a hash index. It also has one for each of its labels, where that tells objects apart.
#pragma once

#include <optional>
#include <vector>

#include "gdi/catalog/catalog.hpp"
#include "gdi/indexes/cell.hpp"
#include "gdi/storage/attributes.hpp"

namespace gdi::indexes {

enum class Subject : uint8_t { vertices, edges };

struct Definition {
    // Of labels and property types together.
    static constexpr size_t kMostColumns = 1U << 15;

    bool ordered = false;
    std::vector<LabelId> labels;
    std::vector<PropertyId> properties;

    bool operator==(const Definition&) const = default;
    bool covers_nothing() const { return labels.empty() && properties.empty(); }
    bool has_label_cells() const { return properties.empty() || labels.size() > 1; }
    bool covers(const Attributes& attributes) const;

    // Nothing if there are no cells for it.
    std::optional<Column> column_of(Subject subject, RecordKey key) const;
    // Text and bytes are only ever compared for equality, and often share their first bytes, so they are hashed.
    bool keeps_order(GDI_Datatype datatype) const { return ordered && datatype != GDI_CHAR && datatype != GDI_BYTE; }
    uint64_t key_of(GDI_Datatype datatype, Bytes value) const;

    // Appends a delta of `change` for each of the object's cells. A vertex has slot 0.
    void add_cells(const Catalog& catalog, Subject subject, const Attributes& attributes, EdgeName object,
                   int32_t change, std::vector<Delta>& deltas) const;
};

// Sorts the deltas, joins those for one cell, and drops those that cancel.
void normalise(std::vector<Delta>& deltas);

}  // namespace gdi::indexes
