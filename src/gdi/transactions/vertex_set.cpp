#include "gdi/transactions/vertex_set.hpp"

#include <utility>

#include "base/flatten.hpp"
#include "gdi/indexes/index_set.hpp"

namespace gdi {
namespace {

// How many cache lines of each extent are asked for before a list is read.
constexpr uint32_t kListLines = 16;

Vertex* if_alive(Vertex* vertex) {
    return vertex != nullptr && vertex->present && !vertex->deleted ? vertex : nullptr;
}

// Those of `vertices` that `wanted` accepts, each once.
template <class Wanted>
void select_distinct(std::span<Vertex* const> vertices, std::vector<Vertex*>& selected, Wanted&& wanted) {
    selected.clear();
    selected.reserve(vertices.size());
    for (Vertex* vertex : vertices) {
        if (vertex != nullptr && wanted(*vertex) && !std::exchange(vertex->selected, true)) selected.push_back(vertex);
    }
    for (Vertex* vertex : selected) vertex->selected = false;
}

// All that has been done to a bystander.
class ClearedSlots {
public:
    explicit ClearedSlots(const Vertex& vertex)
        : serial_(vertex.header.serial), slots_(vertex.list.vacated().begin(), vertex.list.vacated().end()) {
        for (const auto degree : kDegrees) {
            removed_.*degree = vertex.stored_header().degrees.*degree - vertex.header.degrees.*degree;
        }
    }

    // Its tests only keep the holder sound: if these edges have changed, so has the deleted vertex.
    bool repeat(Vertex& vertex) const {
        if (!vertex.present || vertex.header.serial != serial_) return false;
        for (const auto degree : kDegrees) {
            if (vertex.header.degrees.*degree < removed_.*degree) return false;
            vertex.header.degrees.*degree -= removed_.*degree;
        }
        for (const Slot slot : slots_) {
            if (slot >= vertex.header.slots) return false;
            vertex.list.vacate(slot);
        }
        return true;
    }

private:
    static constexpr std::array kDegrees{&Degrees::incoming, &Degrees::outgoing, &Degrees::undirected};

    Serial serial_;
    std::vector<Slot> slots_;
    Degrees removed_;
};

}  // namespace

GDI_FLATTEN Vertex& VertexSet::holder_for(bgdl::Pointer pointer) {
    if (const uint32_t index = pointers_.find(pointer.bits()); index != IndexMap::kMissing) return holders_[index];
    pool_.prefetch_block(pointer);
    Vertex& vertex = holders_.add();
    vertex.reset(pointers_.add(pointer.bits()), pointer, pool_);
    return vertex;
}

GDI_FLATTEN Status VertexSet::read_one(bgdl::Pointer pointer, Vertex*& vertex) {
    vertex = nullptr;
    if (!pool_.contains(pointer)) return {};
    Vertex& holder = holder_for(pointer);
    holder.bystander = false;
    if (!settle_at_once(holder)) [[unlikely]] {
        unread_.assign(1, &holder);
        GDI_TRY(read_blocks());
    }
    vertex = if_alive(&holder);
    return {};
}

bool VertexSet::settle_at_once(Vertex& vertex) {
    if (locks_.mode() == ReadMode::locking) return false;
    pool_.get(vertex.pointer, 0, vertex.block_bytes());
    pool_.job().await();
    return settle(vertex, false);
}

// With nothing between them, the processor translates many of these addresses at once.
void VertexSet::prefetch(std::span<const bgdl::Pointer> pointers) const {
    for (const bgdl::Pointer pointer : pointers) {
        if (pool_.contains(pointer)) pool_.prefetch(pointer);
    }
}

Status VertexSet::hold_all(std::span<const bgdl::Pointer> pointers, std::vector<Vertex*>& vertices) {
    prefetch(pointers);
    vertices.clear();
    for (const bgdl::Pointer pointer : pointers) {
        Vertex* vertex = vertices.emplace_back(pool_.contains(pointer) ? &holder_for(pointer) : nullptr);
        if (vertex != nullptr) vertex->bystander = false;
    }
    return read_absent(vertices);
}

Status VertexSet::hold_bystanders(std::span<const bgdl::Pointer> pointers, std::vector<Vertex*>& vertices) {
    // A share keeps a vertex from changing anyway, and an index observes degrees.
    if (locks_.mode() != ReadMode::optimistic || !database_.indexes().all().empty())
        return hold_all(pointers, vertices);
    const uint32_t held = holders_.size();
    prefetch(pointers);
    has_bystanders_ = true;
    vertices.clear();
    for (const bgdl::Pointer pointer : pointers) {
        Vertex* vertex = vertices.emplace_back(pool_.contains(pointer) ? &holder_for(pointer) : nullptr);
        if (vertex != nullptr && vertex->index >= held) vertex->bystander = true;
    }
    return read_absent(vertices);
}

Status VertexSet::refresh(std::span<Vertex* const> bystanders) {
    std::vector<ClearedSlots> changes;
    changes.reserve(bystanders.size());
    for (Vertex* vertex : bystanders) {
        changes.emplace_back(*vertex);
        vertex->present = false;
    }
    unread_.assign(bystanders.begin(), bystanders.end());
    GDI_TRY(read_until_settled());
    for (size_t i = 0; i < changes.size(); ++i) {
        if (!changes[i].repeat(*bystanders[i])) {
            return locks_.conflict("it changed the edges of a vertex that this one deletes");
        }
    }
    return {};
}

Status VertexSet::read_absent(std::vector<Vertex*>& vertices) {
    select_distinct(vertices, unread_, [](const Vertex& vertex) { return !vertex.present; });
    GDI_TRY(read_blocks());
    for (Vertex*& vertex : vertices) vertex = if_alive(vertex);
    return {};
}

Status VertexSet::create(Rank home, Vertex*& vertex) {
    bgdl::Primary primary;
    GDI_TRY(pool_.acquire(home, primary));
    vertex = &holder_for(primary.pointer);
    if (vertex->present) {
        vertex = nullptr;
        pool_.release(primary);
        return locks_.conflict("it has deleted a vertex that this one read");
    }
    vertex->bystander = false;
    vertex->open_new(database_.next_serial(), primary.version);
    touch(*vertex);
    return {};
}

Status VertexSet::read_blocks() {
    if (locks_.mode() != ReadMode::locking) return read_until_settled();
    // A UID may be made up, and an addition anywhere but in a lock word would do damage.
    std::erase_if(unread_, [&](const Vertex* vertex) { return !pool_.is_primary(vertex->pointer); });
    for (Vertex* vertex : unread_) LockSet::share(vertex->guard);
    Status status = read_until_settled();
    for (Vertex* vertex : unread_) LockSet::end_share(vertex->guard);
    return status;
}

GDI_FLATTEN Status VertexSet::read_until_settled() {
    bool just_shared = locks_.mode() == ReadMode::locking;
    for (Patience patience(pool_.job());; just_shared = false) {
        for (Vertex* vertex : unread_) pool_.get(vertex->pointer, 0, vertex->block_bytes());
        pool_.job().await();
        if (just_shared) {
            for (Vertex* vertex : unread_) GDI_TRY(locks_.check_share(vertex->guard));
        }
        std::erase_if(unread_, [&](Vertex* vertex) { return settle(*vertex, just_shared); });
        if (unread_.empty()) [[likely]]
            return {};
        // What a made-up UID points to would never settle.
        std::erase_if(unread_, [&](const Vertex* vertex) { return !pool_.is_primary(vertex->pointer); });
        if (!patience.wait()) return locks_.conflict("it keeps a vertex locked");
    }
}

bool VertexSet::settle(Vertex& vertex, bool just_shared) {
    const auto verdict = vertex.stored_block().judge(vertex.pointer, pool_.block_size(), database_.salt());
    if (verdict == PrimaryBlock::Verdict::unsettled) return false;
    if (verdict == PrimaryBlock::Verdict::vacant) {
        LockSet::end_share(vertex.guard);
        locks_.note_vacancy({vertex.pointer, vertex.stored_header().stamp.version()});
        return true;
    }
    vertex.open_stored();
    // A get that was posted together with the share may have come first.
    if (just_shared && !vertex.guard.result.rests_at(vertex.guard.version)) return false;
    if (!vertex.identity.loaded() && !fetch_identity(vertex)) return false;
    vertex.present = true;
    locks_.add(vertex.guard);
    return true;
}

bool VertexSet::fetch_identity(Vertex& vertex) {
    get_spill(vertex, kIdentity);
    pool_.job().await();
    return accept_spill(vertex, kIdentity);
}

void VertexSet::get_spill(Vertex& vertex, Section section) {
    Buffer& copy = vertex.part(section).fetched();
    copy.resize(vertex.stored_header().size_of(section));
    pool_.get(vertex.spills[section].extent.first(), 0, copy);
}

bool VertexSet::accept_spill(Vertex& vertex, Section section) {
    Part& part = vertex.part(section);
    if (spill_checksum(part.fetched(), vertex.header.serial) != vertex.spills[section].checksum) return false;
    part.load(part.fetched());
    return true;
}

Status VertexSet::load_sections(std::span<Vertex* const> vertices, Section section) {
    select_distinct(vertices, loading_, [&](Vertex& vertex) { return !vertex.part(section).loaded(); });
    for (Vertex* vertex : loading_) get_spill(*vertex, section);
    pool_.job().await();
    for (Vertex* vertex : loading_) {
        if (!accept_spill(*vertex, section)) return locks_.conflict("it changed a vertex while this one read it");
    }
    return {};
}

// load_lists() for one vertex, without the bookkeeping of a batch: listing edges is the most common read.
GDI_FLATTEN Status VertexSet::fetch_list(Vertex& vertex) {
    GDI_TRY(load_section(vertex, kDirectory));
    vertex.prefetch_slots(pool_, 0, vertex.list.stored_slots(), kListLines);
    const std::span<Entry> entries = vertex.list.room_to_fetch();
    vertex.list_stream(pool_).get(0, std::as_writable_bytes(entries));
    pool_.job().await();
    GDI_TRY(locks_.confirm(std::array{&vertex.guard}));
    vertex.list.load(entries);
    return {};
}

Status VertexSet::load_lists(std::span<Vertex* const> vertices) {
    GDI_TRY(load_sections(vertices, kDirectory));
    select_distinct(vertices, loading_, [](const Vertex& vertex) { return !vertex.list.loaded(); });
    for (const Vertex* vertex : loading_) vertex->prefetch_slots(pool_, 0, vertex->list.stored_slots(), kListLines);
    for (Vertex* vertex : loading_) {
        vertex->list_stream(pool_).get(0, std::as_writable_bytes(vertex->list.room_to_fetch()));
    }
    GDI_TRY(await_and_confirm(loading_));
    for (Vertex* vertex : loading_) vertex->list.load(vertex->list.room_to_fetch());
    return {};
}

Status VertexSet::load_heaps(std::span<Vertex* const> vertices) {
    GDI_TRY(load_sections(vertices, kDirectory));
    select_distinct(vertices, loading_,
                    [](Vertex& vertex) { return vertex.heap.stored_size() > 0 && !vertex.heap.stored().loaded(); });
    for (Vertex* vertex : loading_) {
        Buffer& copy = vertex->heap.stored().fetched();
        copy.resize(vertex->heap.stored_size());
        vertex->heap_stream(pool_).get(0, copy);
    }
    GDI_TRY(await_and_confirm(loading_));
    for (Vertex* vertex : loading_) vertex->heap.stored().load(vertex->heap.stored().fetched());
    return {};
}

Status VertexSet::await_and_confirm(std::span<Vertex* const> vertices) {
    pool_.job().await();
    confirming_.clear();
    for (Vertex* vertex : vertices) {
        if (confirming_.empty() || confirming_.back() != &vertex->guard) confirming_.push_back(&vertex->guard);
    }
    return locks_.confirm(confirming_);
}

void VertexSet::clear() {
    pointers_.clear();
    holders_.clear();
    changed_.clear();
    has_bystanders_ = false;
}

}  // namespace gdi
