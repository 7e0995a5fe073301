#include "gdi/persistence/patches.hpp"

#include <algorithm>

namespace gdi::persistence {

void Patches::add(bgdl::Version version, const Step& step) {
    highest_serial_ = std::max(highest_serial_, step.vertex);
    Patch& patch = patches_[step.vertex];
    if (patch.deleted) return;
    const auto offer = [&](Latest<Buffer>& latest, Bytes records) {
        if (latest.yields_to(version)) latest.value.assign(records.begin(), records.end());
    };
    switch (step.kind) {
        case Step::create:
            patch.created = true;
            break;
        case Step::destroy:
            patch = Patch();
            patch.deleted = true;
            break;
        case Step::set_identity:
            offer(patch.identity, step.records);
            break;
        case Step::set_properties:
            offer(patch.properties, step.records);
            break;
        case Step::set_slots:
            if (patch.slots.yields_to(version)) patch.slots.value = step.slot;
            break;
        case Step::set_link: {
            SlotPatch& slot = patch.links[step.slot];
            if (slot.link.yields_to(version))
                slot.link.value = {step.link.head, step.link.twin, step.link.neighbour, {}};
            offer(slot.records, step.link.records);
            break;
        }
        case Step::set_edge_records:
            offer(patch.links[step.slot].records, step.records);
            break;
    }
}

Patches::Fold Patches::fold(Bytes row, Encoder& out) {
    Decoder in(row);
    const RowHead head = RowHead::decode(in);
    const auto patch = patches_.extract(head.serial);
    if (patch.empty()) return Fold::unchanged;
    return patch.mapped().created ? Fold::senseless : apply(patch.mapped(), head, in, out);
}

Patches::Fold Patches::fold_next_new(Encoder& out) {
    const auto patch = patches_.extract(patches_.begin());
    if (!patch.mapped().created && !patch.mapped().deleted) return Fold::senseless;
    return apply(patch.mapped(), {patch.key(), {}, {}, 0}, Decoder(Bytes()), out);
}

// A list that shrank and grew again had every new slot set after that, so older steps for those have lost already.
Patches::Fold Patches::apply(const Patch& patch, RowHead head, Decoder links, Encoder& out) {
    if (patch.deleted) return Fold::deleted;
    const uint32_t stored_slots = head.slots;
    if (patch.identity.version != 0) head.identity = patch.identity.value;
    if (patch.properties.version != 0) head.properties = patch.properties.value;
    if (patch.slots.version != 0) head.slots = patch.slots.value;
    out.clear();
    head.encode(out);
    auto next = patch.links.begin();
    for (Slot slot = 0; slot < head.slots; ++slot) {
        bool known = slot < stored_slots;
        Link link = known ? Link::decode(links) : Link();
        if (next != patch.links.end() && next->first == slot) {
            const SlotPatch& change = (next++)->second;
            if (change.link.version != 0) link = change.link.value;
            link.records = change.records.value;
            known = known || change.link.version != 0;
        }
        if (!known) return Fold::senseless;
        link.encode(out);
    }
    return links.ok() ? Fold::changed : Fold::senseless;
}

}  // namespace gdi::persistence
