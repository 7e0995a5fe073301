#include "gdi/holders/vertex.hpp"

#include "base/flatten.hpp"

namespace gdi {

void Vertex::reset(uint32_t new_index, bgdl::Pointer address, const bgdl::Pool& pool) {
    reset_element(new_index);
    present = first_free_taken = bystander = false;
    pointer = address;
    guard = {};
    guard.lock = pool.lock_of(address);
    block.resize(pool.block_size() / sizeof(uint64_t));
}

GDI_FLATTEN void Vertex::open_stored() {
    const PrimaryBlock stored = stored_block();
    header = stored.header();
    guard.version = header.stamp.version();
    list.reset(header.slots);
    heap.reset(header.heap_units);
    const auto open = [&](Section section) {
        part(section).reset();
        if (header.is_spilled(section)) {
            spills[section] = stored.spill(section);
        } else {
            part(section).load(stored.inline_section(section));
        }
    };
    // Not a loop, so that the compiler knows each section.
    open(kIdentity);
    open(kProperties);
    open(kDirectory);
    if (header.list_is_inline()) list.load(stored.inline_list());
}

void Vertex::open_new(Serial serial, bgdl::Version version) {
    VertexHeader blank;
    blank.serial = serial;
    blank.stamp = bgdl::Stamp::vacated_at(version);
    store(block_bytes().data(), blank);
    open_stored();
    present = created = true;
}

}  // namespace gdi
