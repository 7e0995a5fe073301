#include "gdi/holders/vertex_writer.hpp"

#include "base/flatten.hpp"

namespace gdi {
namespace {

bool keeps_its_records(const Vertex& vertex) {
    return !vertex.created && !vertex.identity.changed() && !vertex.properties.changed();
}

// Ask after the vertex is placed.
bool keeps_its_layout(const Vertex& vertex) {
    return keeps_its_records(vertex) && !vertex.directory.changed() &&
           vertex.header.spilled == vertex.stored_header().spilled;
}

}  // namespace

Status VertexWriter::reserve(Vertex& vertex) {
    if (vertex.deleted) {
        retire_all(vertex);
        return {};
    }
    VertexHeader& header = vertex.header;
    if (keeps_its_records(vertex)) return keeps_its_extents(vertex) ? Status() : place_edges(vertex);
    header.identity_size = static_cast<uint32_t>(vertex.identity.now().size());
    if (vertex.properties.changed()) header.properties_size = static_cast<uint32_t>(vertex.properties.now().size());
    GDI_TRY(place(vertex, kIdentity));
    GDI_TRY(place(vertex, kProperties));
    return place_edges(vertex);
}

// Whether a list outside the block is still in use, and still fits its extents.
bool VertexWriter::keeps_its_extents(const Vertex& vertex) const {
    const VertexHeader& header = vertex.header;
    if (header.list_is_inline() || header.degrees.total() == 0 || !vertex.directory.loaded()) return false;
    const VertexHeader& stored = vertex.stored_header();
    if (vertex.heap.changed() || header.heap_units != stored.heap_units || header.slots < stored.slots) return false;
    return header.slots == stored.slots ||
           uint64_t{header.slots} * sizeof(Entry) <= vertex.list_stream(pool_).capacity();
}

Status VertexWriter::place(Vertex& vertex, Section section) {
    VertexHeader& header = vertex.header;
    const Part& part = vertex.part(section);
    if (header.is_spilled(section) && !part.changed()) return {};
    if (header.fits(section, pool_.block_size())) {
        unspill(vertex, section);
        return {};
    }
    Spill& spill = vertex.spills[section];
    const unsigned order = pool_.order_for(part.now().size());
    if (header.is_spilled(section) && spill.extent.order() >= order) {
        shrink(spill.extent, order);
    } else {
        unspill(vertex, section);
        GDI_TRY(acquire(vertex.pointer.rank(), order, spill.extent));
        header.set_spilled(section, true);
    }
    spill.checksum = spill_checksum(part.now(), header.serial);
    return {};
}

// Gives up the far end instead of moving, so that taking data away works in a full pool.
void VertexWriter::shrink(bgdl::Extent& extent, unsigned order) {
    const bgdl::Pointer first = extent.first();
    while (extent.order() > order) {
        extent = {first, extent.order() - 1};
        retired_.emplace_back(bgdl::Pointer(first.rank(), first.block() + static_cast<uint32_t>(extent.blocks())),
                              extent.order());
    }
}

void VertexWriter::unspill(Vertex& vertex, Section section) {
    if (!vertex.header.is_spilled(section)) return;
    retired_.push_back(vertex.spills[section].extent);
    vertex.header.set_spilled(section, false);
}

Status VertexWriter::place_edges(Vertex& vertex) {
    VertexHeader& header = vertex.header;
    if (header.slots > 0 && header.degrees.total() == 0) {
        header.slots = header.heap_units = header.heap_waste = 0;
        header.first_free = kNoSlot;
        vertex.first_free_taken = false;
        vertex.list.reset(0);
        vertex.list.load({});
        vertex.heap.reset(0);
    } else if (!header.list_is_inline() && !needs_directory(vertex)) {
        return place(vertex, kDirectory);
    }
    if (header.list_is_inline() && header.list_fits(pool_.block_size())) return {};

    const auto list = vertex.list_stream(pool_).segments();
    const auto heap = vertex.heap_stream(pool_).segments();
    list_segments_.assign(list.begin(), list.end());
    heap_segments_.assign(heap.begin(), heap.end());
    GDI_TRY(resize(list_segments_, uint64_t{header.slots} * sizeof(Entry), vertex.pointer.rank()));
    GDI_TRY(resize(heap_segments_, uint64_t{header.heap_units} * kHeapUnit, vertex.pointer.rank()));
    if (list_segments_.size() != list.size() || heap_segments_.size() != heap.size()) {
        header.list_segments = static_cast<uint8_t>(list_segments_.size());
        header.heap_segments = static_cast<uint8_t>(heap_segments_.size());
        Buffer& directory = vertex.directory.edit();
        directory.clear();
        append(directory, std::as_bytes(std::span(list_segments_)));
        append(directory, std::as_bytes(std::span(heap_segments_)));
    }
    return place(vertex, kDirectory);
}

// Each new segment adds at least half of the capacity, so that a hub has few. In a crowded pool smaller ones will do.
Status VertexWriter::resize(std::vector<bgdl::Extent>& segments, uint64_t size, Rank rank) {
    uint64_t capacity = Stream(pool_, segments).capacity();
    while (!segments.empty() && capacity - pool_.size_of(segments.back()) >= size) {
        capacity -= pool_.size_of(segments.back());
        retired_.push_back(segments.back());
        segments.pop_back();
    }
    const bool tight = fit_ == Fit::tight && segments.empty();
    unsigned largest = bgdl::Extent::kOrders;
    // Where three quarters of one extent would do, half of it and a smaller one take its place.
    if (tight && size > 2 * uint64_t{pool_.block_size()}) {
        const unsigned order = pool_.order_for(size);
        if (size <= (uint64_t{3} * pool_.block_size()) << (order - 2)) largest = order - 1;
    }
    while (capacity < size) {
        if (segments.size() == kMaxSegments) {
            return error(GDI_ERROR_NO_MEMORY,
                         "the block pool is too full to hold a vertex's edges in {} pieces; give the database more "
                         "memory or more ranks",
                         kMaxSegments);
        }
        const unsigned order = std::min(largest, pool_.order_for(std::max(size - capacity, tight ? 0 : capacity / 2)));
        bgdl::Extent segment;
        if (Status status = acquire(rank, order, segment); !status.ok()) {
            if (order == 0) return status;
            largest = order - 1;
            continue;
        }
        segments.push_back(segment);
        capacity += pool_.size_of(segment);
    }
    return {};
}

Status VertexWriter::acquire(Rank rank, unsigned order, bgdl::Extent& extent) {
    if (replayed_) [[unlikely]] {
        if (*replayed_ == acquired_.size() || acquired_[*replayed_].order() != order) {
            return error(GDI_ERROR_NO_MEMORY, "no such extent was reserved");
        }
        extent = acquired_[(*replayed_)++];
        return {};
    }
    GDI_TRY(pool_.acquire(rank, order, extent));
    acquired_.push_back(extent);
    return {};
}

void VertexWriter::retire_all(Vertex& vertex) {
    for (const Stream& stream : {vertex.list_stream(pool_), vertex.heap_stream(pool_)}) {
        retired_.insert(retired_.end(), stream.segments().begin(), stream.segments().end());
    }
    for (const Section section : kSections) unspill(vertex, section);
}

GDI_FLATTEN void VertexWriter::write(Vertex& vertex, bgdl::Version version) {
    if (vertex.deleted) {
        return pool_.put(vertex.pointer, bgdl::Stamp::kOffset, bytes_of(bgdl::Stamp::vacated_at(version)));
    }
    VertexHeader& header = vertex.header;
    header.stamp = bgdl::Stamp::owned_at(version);
    header.first_free = vertex.list.chain_vacated(header.first_free);
    if (keeps_its_layout(vertex)) return write_in_place(vertex);

    const auto content_of = [&](Section section) {
        const Part& part = vertex.part(section);
        if (!header.is_spilled(section)) [[likely]]
            return part.now();
        if (part.changed() || !vertex.stored_header().is_spilled(section)) {
            pool_.put(vertex.spills[section].extent.first(), 0, part.now());
        }
        return bytes_of(vertex.spills[section]);
    };
    std::array contents{content_of(kIdentity), content_of(kProperties), content_of(kDirectory)};
    if (header.list_is_inline()) {
        contents[kDirectory] = std::as_bytes(vertex.list.whole(entries_));
    } else {
        write_edges(vertex);
    }
    const size_t used = encode_primary_block(header, contents, vertex.pointer, salt_, block_.data());
    pool_.put(vertex.pointer, sizeof(bgdl::LockWord), Bytes(block_).first(used).subspan(sizeof(bgdl::LockWord)));
}

// Edits the holder's copy of the block. Where the list lies outside, only the header has changed.
void VertexWriter::write_in_place(Vertex& vertex) {
    const VertexHeader& header = vertex.header;
    const MutableBytes block = vertex.block_bytes();
    const bool is_inline = header.list_is_inline();
    store(block.data(), header);
    if (is_inline) vertex.list.copy_changes(block.data() + header.offset_of(kDirectory));
    store(block.data() + offsetof(VertexHeader, checksum), vertex.stored_block().checksum(vertex.pointer, salt_));
    constexpr size_t kFrom = sizeof(bgdl::LockWord);
    if (is_inline) return pool_.put(vertex.pointer, kFrom, block.first(header.used_size()).subspan(kFrom));
    pool_.put(vertex.pointer, kFrom, block.subspan(kFrom, sizeof header - kFrom));
    write_edges(vertex);
}

void VertexWriter::write_edges(Vertex& vertex) {
    if (vertex.stored_header().list_is_inline()) {
        vertex.list_stream(pool_).put(0, std::as_bytes(vertex.list.whole(entries_)));
    } else if (vertex.list.changed()) {
        vertex.list.put_changes(vertex.list_stream(pool_), entries_);
    }
    if (vertex.heap.changed()) vertex.heap.put_changes(vertex.heap_stream(pool_));
}

void VertexWriter::replay() {
    replayed_ = 0;
    retired_.clear();
}

void VertexWriter::keep() {
    acquired_.swap(retired_);
    undo();
}

void VertexWriter::undo() {
    replayed_.reset();
    retired_.clear();
    while (!acquired_.empty()) {
        const bgdl::Extent extent = acquired_.back();
        acquired_.pop_back();
        pool_.release(extent);
    }
}

}  // namespace gdi
