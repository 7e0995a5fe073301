// A read-only view of all that describes one vertex or edge, whether it comes from a holder or straight from a block.
#pragma once

#include <array>

#include "gdi.h"
#include "gdi/storage/records.hpp"

namespace gdi {

// A loop counts at both of its ends.
struct Degrees {
    uint32_t incoming = 0;
    uint32_t outgoing = 0;
    uint32_t undirected = 0;

    uint64_t total() const { return uint64_t{incoming} + outgoing + undirected; }
    uint64_t value_of(PropertyId degree) const {
        if (degree == PropertyId::degree) return total();
        return degree == PropertyId::indegree ? incoming : outgoing;
    }
    // `orientation` is one of GDI_EDGE_INCOMING, GDI_EDGE_OUTGOING and GDI_EDGE_UNDIRECTED.
    uint32_t& facing(unsigned orientation) {
        if (orientation == GDI_EDGE_UNDIRECTED) return undirected;
        return orientation == GDI_EDGE_INCOMING ? incoming : outgoing;
    }
};

struct Attributes {
    // The ID and the labels, and the other properties. One list that holds both may stand for both.
    Records identity;
    Records properties;
    // Null for an edge.
    const Degrees* degrees = nullptr;

    // Empty if there is none.
    Bytes id() const {
        const auto record = identity.find(PropertyId::id);
        return record ? record->value : Bytes();
    }

    // LabelId::none is had by whatever has no label.
    bool has(LabelId label) const {
        if (label != LabelId::none) return identity.find(label).has_value();
        bool labelled = false;
        for_each_label([&](LabelId) { labelled = true; });
        return !labelled;
    }

    template <class Visit>
    void for_each_label(Visit&& visit) const {
        for (const Record record : identity) {
            if (record.key.is_label()) visit(record.key.label());
        }
    }

    // A value may be unaligned, and a degree's lives only during the visit.
    template <class Visit>
    void for_each_value(PropertyId property, Visit&& visit) const {
        if (is_degree(property)) {
            if (degrees != nullptr) visit(bytes_of(degrees->value_of(property)));
            return;
        }
        for (const Record record : property == PropertyId::id ? identity : properties) {
            if (record.key == RecordKey(property)) visit(record.value);
        }
    }
};

// A condition on vertices or edges.
class Filter {
public:
    virtual ~Filter() = default;
    // If not, it is shown only labels, which often saves reading the rest.
    virtual bool reads_properties() const = 0;
    virtual bool matches(const Attributes& attributes) const = 0;
};

}  // namespace gdi
