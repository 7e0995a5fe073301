// Where IDs live. A vertex starts on the rank that its ID hashes to, and so do its entries in the ID table: one for
// each label, or one for LabelId::none. A labelled edge with an ID has entries too, which point to its origin.
#pragma once

#include "base/hash.hpp"
#include "dht/table.hpp"
#include "gdi/storage/attributes.hpp"

namespace gdi {

class IdHash {
public:
    explicit IdHash(Bytes id) : bits_(hash_bytes(id)) {}

    uint64_t bits() const { return bits_; }
    Rank home(uint32_t ranks) const { return static_cast<Rank>(scale_to(bits_, ranks)); }
    dht::Key key(LabelId label, uint32_t ranks) const { return {home(ranks), mix(bits_ + mix(number(label)))}; }

private:
    uint64_t bits_;
};

// Calls visit(key) for each entry that a vertex or an edge with this identity has in the table.
template <class Visit>
void for_each_id_key(Records identity, bool is_vertex, uint32_t ranks, Visit&& visit) {
    const Attributes attributes{identity, {}};
    const Bytes id = attributes.id();
    if (id.empty()) return;
    const IdHash hash(id);
    attributes.for_each_label([&](LabelId label) { visit(hash.key(label, ranks)); });
    if (is_vertex && attributes.has(LabelId::none)) visit(hash.key(LabelId::none, ranks));
}

// What Attributes::id() and has() would tell, in one pass: every look-up asks it.
inline bool answers_to(Records identity, LabelId label, Bytes id) {
    bool has_id = false;
    bool labelled = false;
    bool has_label = false;
    for (const Record record : identity) {
        if (record.key == RecordKey(PropertyId::id)) has_id = same_bytes(record.value, id);
        labelled = labelled || record.key.is_label();
        has_label = has_label || record.key == RecordKey(label);
    }
    return has_id && (label == LabelId::none ? !labelled : has_label);
}

}  // namespace gdi
