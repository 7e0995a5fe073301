// What freeing a label or a property type, or updating a property type, does to the records of one vertex or edge.
#pragma once

#include <optional>

#include "gdi/catalog/catalog.hpp"
#include "gdi/storage/records.hpp"

namespace gdi {

class RecordChange {
public:
    // Removes the records with this key.
    explicit RecordChange(RecordKey key) : key_(key) {}
    // Makes values of `from` values of `to`. `filler` is one element of `to`, or empty if none was given.
    RecordChange(const PropertyType& from, const PropertyType& to, Bytes filler)
        : key_(from.id), conversion_({from, to, filler}) {}

    RecordKey key() const { return key_; }
    // Whether every stored value is sure to stay as it is.
    bool changes_nothing() const;
    // Replaces `out` with the changed list. Values that have become equal are kept once.
    Status apply(Records records, Buffer& out);

private:
    struct Conversion {
        PropertyType from;
        PropertyType to;
        Bytes filler;
    };

    Status convert(Bytes value);

    RecordKey key_;
    std::optional<Conversion> conversion_;
    Buffer value_;
};

// Whether some value of `from` may be too short for `to`.
inline bool may_need_filler(const PropertyType& from, const PropertyType& to) {
    return to.size_rule == GDI_FIXED_SIZE && (from.size_rule != GDI_FIXED_SIZE || from.count < to.count);
}

}  // namespace gdi
