// The vertices that one transaction holds, and how they are read. Each is read once; whatever is fetched of it later
// belongs to the same version, or the transaction ends in a conflict. Calls for many vertices overlap their trips.
#pragma once

#include "base/recycler.hpp"
#include "gdi/holders/vertex.hpp"
#include "gdi/transactions/lock_set.hpp"

namespace gdi {

class VertexSet {
public:
    VertexSet(Database& database, LockSet& locks) : database_(database), pool_(database.pool()), locks_(locks) {}

    // By Element::index. Some may be absent or deleted.
    uint32_t size() const { return holders_.size(); }
    Vertex& operator[](uint32_t index) const { return holders_[index]; }
    std::span<Vertex* const> changed() const { return changed_; }
    // Reads nothing. Null unless the vertex is held; it may be deleted.
    Vertex* find(bgdl::Pointer pointer) const {
        const uint32_t index = pointers_.find(pointer.bits());
        return index != IndexMap::kMissing && holders_[index].present ? &holders_[index] : nullptr;
    }

    // A result is null where the block holds no vertex, or one that this transaction has deleted.
    Status hold(bgdl::Pointer pointer, Vertex*& vertex) {
        Vertex* held = find(pointer);
        if (held == nullptr) return read_one(pointer, vertex);
        held->bystander = false;
        vertex = held->deleted ? nullptr : held;
        return {};
    }
    Status hold_all(std::span<const bgdl::Pointer> pointers, std::vector<Vertex*>& vertices);
    // The same, but what was not held yet is a Vertex::bystander until it is asked for in another way.
    Status hold_bystanders(std::span<const bgdl::Pointer> pointers, std::vector<Vertex*>& vertices);
    bool has_bystanders() const { return has_bystanders_; }
    // Reads bystanders again, and repeats their changes. Call LockSet::withdraw() first: this waits for writers.
    Status refresh(std::span<Vertex* const> bystanders);
    Status create(Rank home, Vertex*& vertex);

    void touch(Vertex& vertex) {
        if (!vertex.changed) changed_.push_back(&vertex);
        vertex.changed = vertex.guard.to_write = true;
    }

    Status load_section(Vertex& vertex, Section section) {
        return vertex.part(section).loaded() ? Status() : load_sections(std::array{&vertex}, section);
    }
    Status load_list(Vertex& vertex) { return vertex.list.loaded() ? Status() : fetch_list(vertex); }
    // A vertex may be named more than once.
    [[gnu::noinline]] Status load_sections(std::span<Vertex* const> vertices, Section section);
    Status load_lists(std::span<Vertex* const> vertices);
    Status load_heaps(std::span<Vertex* const> vertices);
    // Awaits what was posted to these vertices' lists or heaps, and succeeds if it can be trusted.
    Status await_and_confirm(std::span<Vertex* const> vertices);

    void clear();

private:
    Vertex& holder_for(bgdl::Pointer pointer);
    [[gnu::noinline]] Status read_one(bgdl::Pointer pointer, Vertex*& vertex);
    bool settle_at_once(Vertex& vertex);
    void prefetch(std::span<const bgdl::Pointer> pointers) const;
    Status read_absent(std::vector<Vertex*>& vertices);
    // Reads `unread_`, in which no vertex may be twice.
    [[gnu::noinline]] Status read_blocks();
    Status read_until_settled();
    // Returns whether the copy in the holder decides what the block holds.
    bool settle(Vertex& vertex, bool just_shared);
    [[gnu::noinline]] bool fetch_identity(Vertex& vertex);
    Status fetch_list(Vertex& vertex);
    void get_spill(Vertex& vertex, Section section);
    static bool accept_spill(Vertex& vertex, Section section);

    Database& database_;
    bgdl::Pool& pool_;
    LockSet& locks_;
    IndexMap pointers_;
    Recycler<Vertex> holders_;
    std::vector<Vertex*> changed_;
    std::vector<Vertex*> unread_;
    std::vector<Vertex*> loading_;
    std::vector<Guard*> confirming_;
    bool has_bystanders_ = false;
};

}  // namespace gdi
