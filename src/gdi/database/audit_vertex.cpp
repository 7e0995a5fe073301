#include "gdi/database/audit_vertex.hpp"

#include <algorithm>

namespace gdi {
namespace {

bool has_valid_orientation(Entry entry) {
    return entry.orientation() == Entry::orientation_of(entry.is_origin(), entry.directed());
}

}  // namespace

Status block_damage(bgdl::Pointer block, std::string_view what) {
    return error(GDI_ERROR_INTERN, "block {} of rank {} {}", block.block(), number(block.rank()), what);
}

Status VertexAudit::check(LocalVertex& vertex) {
    pointer_ = vertex.pointer();
    extents_.clear();
    GDI_TRY(check_block(vertex));
    for (const Section section : kSections) GDI_TRY(check_spill(vertex, section));
    GDI_TRY(check_sections(vertex));
    GDI_TRY(check_streams(vertex));
    read_list(vertex);
    GDI_TRY(check_entries(vertex.header()));
    GDI_TRY(check_free_slots(vertex.header()));
    return check_heap(vertex);
}

Status VertexAudit::check_block(const LocalVertex& vertex) const {
    const VertexHeader& header = vertex.header();
    if (vertex.block().judge(pointer_, pool_.block_size(), database_.salt()) != PrimaryBlock::Verdict::vertex) {
        return damage("does not match its checksum");
    }
    if (header.serial == Serial{}) return damage("has no serial number");
    if (header.list_is_inline() && (header.heap_segments != 0 || header.is_spilled(kDirectory))) {
        return damage("has both an edge list and a directory");
    }
    return {};
}

Status VertexAudit::check_spill(LocalVertex& vertex, Section section) {
    const VertexHeader& header = vertex.header();
    if (!header.is_spilled(section)) return {};
    const Spill spill = vertex.block().spill(section);
    GDI_TRY(note_extents({&spill.extent, 1}, header.size_of(section)));
    if (spill_checksum(vertex.section(section), header.serial) == spill.checksum) return {};
    return damage("has a spilled section that does not match its checksum");
}

Status VertexAudit::check_streams(LocalVertex& vertex) {
    const VertexHeader& header = vertex.header();
    const uint64_t list_size = header.list_is_inline() ? 0 : uint64_t{header.slots} * sizeof(Entry);
    GDI_TRY(note_extents(vertex.list().segments(), list_size));
    return note_extents(vertex.heap().segments(), uint64_t{header.heap_units} * kHeapUnit);
}

Status VertexAudit::note_extents(std::span<const bgdl::Extent> extents, uint64_t least_size) {
    for (const bgdl::Extent extent : extents) {
        if (!pool_.contains(extent.first()) || extent.order() >= bgdl::Extent::kOrders ||
            extent.first().block() + extent.blocks() > pool_.blocks_per_rank()) {
            return damage("names an extent outside the pool");
        }
        extents_.push_back(extent);
    }
    return Stream(pool_, extents).capacity() >= least_size ? Status() : damage("has more data than its extents hold");
}

Status VertexAudit::check_sections(LocalVertex& vertex) {
    for (const Section section : {kIdentity, kProperties}) {
        GDI_TRY(check_records(vertex.section(section)));
        for (const Record record : Records(vertex.section(section))) {
            if (record.key.is_identity() != (section == kIdentity)) return damage("has a record in the wrong section");
        }
    }
    return {};
}

Status VertexAudit::check_records(Bytes list) {
    if (!is_well_formed(list)) return damage("has a record that runs past the end of its list");
    single_keys_.clear();
    for (const Record record : Records(list)) GDI_TRY(check_record(record));
    std::ranges::sort(single_keys_);
    if (std::ranges::adjacent_find(single_keys_) == single_keys_.end()) return {};
    return damage("has a label, or a property of a single entity, twice");
}

Status VertexAudit::check_record(const Record& record) {
    const Catalog& catalog = database_.catalog();
    if (record.key.is_label()) {
        const LabelId label = record.key.label();
        if (label == LabelId::none || catalog.labels.find(label) == nullptr) return damage("names an unknown label");
        single_keys_.push_back(record.key.bits());
        return record.value.empty() ? Status() : damage("has a label with a value");
    }
    const PropertyType* type = catalog.properties.find(record.key.property());
    if (type == nullptr || is_degree(type->id)) return damage("names an unknown property type");
    if (!type->multiple) single_keys_.push_back(record.key.bits());
    const size_t size = record.value.size();
    if (size % type->element_size == 0 && type->admits(size / type->element_size) &&
        (size > 0 || type->id != PropertyId::id)) {
        return {};
    }
    return damage(
        fmt::format("has a value of {} bytes, which the property type {} does not admit", size, printable(type->name)));
}

void VertexAudit::read_list(LocalVertex& vertex) {
    if (vertex.header().list_is_inline()) {
        const auto entries = vertex.block().inline_list();
        return entries_.assign(entries.begin(), entries.end());
    }
    entries_.resize(vertex.header().slots);
    vertex.list().get(0, std::as_writable_bytes(std::span(entries_)));
    pool_.job().await();
}

Status VertexAudit::check_entries(const VertexHeader& header) const {
    Degrees counted;
    for (const Entry entry : entries_) {
        if (entry.is_free()) continue;
        if (!has_valid_orientation(entry)) return damage("has an edge with an impossible direction");
        if (!pool_.contains(entry.neighbour())) return damage("has an edge that leads outside the pool");
        const bool known = entry.label() == LabelId::several
                               ? entry.is_heavy()
                               : database_.catalog().labels.find(entry.label()) != nullptr;
        if (!known) return damage("has an edge with an unknown label");
        ++counted.facing(entry.orientation());
    }
    return same_bytes(bytes_of(counted), bytes_of(header.degrees)) ? Status()
                                                                   : damage("has degrees that differ from its edges");
}

// A chain that ends after as many steps as there are free slots has no cycle, and so has visited them all.
Status VertexAudit::check_free_slots(const VertexHeader& header) const {
    uint64_t unvisited = entries_.size() - header.degrees.total();
    Slot slot = header.first_free;
    for (; unvisited > 0 && slot < entries_.size() && entries_[slot].is_free(); --unvisited) {
        slot = entries_[slot].next_free();
    }
    return unvisited == 0 && slot == kNoSlot ? Status() : damage("has a broken chain of free edge slots");
}

Status VertexAudit::check_heap(LocalVertex& vertex) {
    const VertexHeader& header = vertex.header();
    heap_records_.clear();
    uint64_t units = 0;
    for (const Entry entry : entries_) {
        if (entry.is_free() || !entry.is_origin() || !entry.is_heavy()) continue;
        const uint64_t first = entry.heap() - 1;
        if (first >= header.heap_units) return damage("has an edge whose record lies outside the heap");
        const Records records = vertex.edge_records(entry);
        const uint64_t end = first + heap_units_for(records.bytes().size());
        if (end > header.heap_units) return damage("has an edge whose record lies outside the heap");
        GDI_TRY(check_records(records.bytes()));
        EdgeWeight weight;
        weight.add(records);
        if (!weight.heavy || weight.label != entry.label()) return damage("has an edge that differs from its record");
        heap_records_.push_back({first, end});
        units += end - first;
    }
    std::ranges::sort(heap_records_, {}, &Range::first);
    const auto overlap = [](Range left, Range right) { return left.end > right.first; };
    if (std::ranges::adjacent_find(heap_records_, overlap) != heap_records_.end()) {
        return damage("has two edges whose records overlap");
    }
    return units + header.heap_waste == header.heap_units ? Status()
                                                          : damage("has a heap whose records and waste do not add up");
}

}  // namespace gdi
