// The graph as checkpoints and logs have it. Vertices go by their serial numbers and edges by their slots, so nothing
// depends on the ranks or the blocks. docs/durability.md has the format.
#pragma once

#include "durability/codec.hpp"
#include "gdi/storage/primary_block.hpp"

namespace gdi::persistence {

using durability::Decoder;
using durability::Encoder;

// What one slot of an edge list holds.
struct Link {
    static constexpr unsigned kUsed = 1;
    static constexpr unsigned kDirected = 2;
    static constexpr unsigned kOrigin = 4;
    static constexpr unsigned kHeavy = 8;
    static constexpr unsigned kLabelShift = 4;

    // The flags, and the label above them.
    uint32_t head = 0;
    Slot twin = 0;
    Serial neighbour{};
    Bytes records;

    static Link of(Entry entry, Serial other) {
        const uint32_t flags = kUsed | (entry.directed() ? kDirected : 0) | (entry.is_origin() ? kOrigin : 0) |
                               (entry.is_heavy() ? kHeavy : 0);
        return {uint32_t{number(entry.label())} << kLabelShift | flags, entry.twin(), other, {}};
    }
    Entry entry(bgdl::Pointer other, uint32_t heap) const {
        return {(head & kOrigin) != 0,
                (head & kDirected) != 0,
                other,
                twin,
                static_cast<LabelId>(head >> kLabelShift),
                heap};
    }

    bool is_free() const { return head == 0; }
    bool is_heavy() const { return (head & kHeavy) != 0; }
    bool has_records() const { return is_heavy() && (head & kOrigin) != 0; }

    // `more` continues the records.
    void encode(Encoder& out, Bytes more = {}) const {
        out.number(head);
        if (is_free()) return;
        out.number(static_cast<uint64_t>(neighbour));
        out.number(twin);
        if (has_records()) out.string(records, more);
    }
    static Link decode(Decoder& in);
};

inline Serial decode_serial(Decoder& in) {
    const uint64_t serial = in.number(INT64_MAX);
    in.require(serial != 0);
    return static_cast<Serial>(serial);
}

inline Bytes decode_records(Decoder& in) {
    const Bytes list = in.string();
    in.require(is_well_formed(list));
    return in.ok() ? list : Bytes();
}

inline Link Link::decode(Decoder& in) {
    Link link;
    link.head = static_cast<uint32_t>(in.number((uint32_t{1} << (16 + kLabelShift)) - 1));
    if (link.is_free()) return link;
    link.neighbour = decode_serial(in);
    link.twin = static_cast<Slot>(in.number(kNoSlot - 1));
    if (link.has_records()) link.records = decode_records(in);
    return link;
}

// The start of a vertex's row in a checkpoint. A Link for each slot follows.
struct RowHead {
    Serial serial{};
    Bytes identity;
    Bytes properties;
    uint32_t slots = 0;

    void encode(Encoder& out) const {
        out.number(static_cast<uint64_t>(serial));
        out.string(identity);
        out.string(properties);
        out.number(slots);
    }
    static RowHead decode(Decoder& in) {
        const RowHead head{decode_serial(in), decode_records(in), decode_records(in),
                           static_cast<uint32_t>(in.number(kNoSlot))};
        in.require(head.slots <= in.rest().size());
        return in.ok() ? head : RowHead();
    }
};

// One step of a commit, in its log record. Each sets one thing of one vertex, whatever that was before.
struct Step {
    enum Kind : uint8_t { create, destroy, set_identity, set_properties, set_slots, set_link, set_edge_records };

    Kind kind = create;
    Serial vertex{};
    // The slot, or how many there are.
    Slot slot = 0;
    Link link;
    Bytes records;

    static Encoder& begin(Encoder& out, Kind kind, Serial vertex) {
        out.number(kind);
        out.number(static_cast<uint64_t>(vertex));
        return out;
    }
    static Step decode(Decoder& in) {
        Step step;
        step.kind = static_cast<Kind>(in.number(set_edge_records));
        step.vertex = decode_serial(in);
        if (step.kind >= set_slots) step.slot = static_cast<Slot>(in.number(kNoSlot));
        if (step.kind == set_link) step.link = Link::decode(in);
        if (step.kind == set_identity || step.kind == set_properties || step.kind == set_edge_records) {
            step.records = decode_records(in);
        }
        return step;
    }
};

}  // namespace gdi::persistence
