// What vertex and edge holders share: a transaction's private copy of labels and properties, as stored and as edited.
#pragma once

#include "gdi/storage/attributes.hpp"

namespace gdi {

// A reused holder keeps its buffers, unless they are larger than this.
inline constexpr size_t kMostBytesKept = 1U << 12;

template <class T>
void clear_for_reuse(std::vector<T>& items, size_t most_bytes = kMostBytesKept) {
    if (items.capacity() * sizeof(T) > most_bytes) [[unlikely]]
        items = std::vector<T>();
    items.clear();
}

// A run of bytes that is copied when it is first edited.
class Part {
public:
    bool loaded() const { return loaded_; }
    bool changed() const { return changed_; }
    Bytes stored() const { return stored_; }
    Bytes now() const { return changed_ ? Bytes(edited_) : stored_; }

    // `stored` must outlive the transaction's use of the part.
    void load(Bytes stored) {
        stored_ = stored;
        loaded_ = true;
    }
    // Room for bytes that have no other home, to be passed to load() once they are checked.
    Buffer& fetched() {
        buffers_used_ = true;
        return fetched_;
    }

    Buffer& edit() {
        if (!changed_) edited_.assign(stored_.begin(), stored_.end());
        changed_ = buffers_used_ = true;
        return edited_;
    }

    void reset() {
        stored_ = {};
        loaded_ = changed_ = false;
        if (buffers_used_) clear_buffers();
    }

private:
    [[gnu::noinline]] void clear_buffers() {
        buffers_used_ = false;
        clear_for_reuse(fetched_);
        clear_for_reuse(edited_);
    }

    Bytes stored_;
    bool loaded_ = false;
    bool changed_ = false;
    bool buffers_used_ = false;
    Buffer fetched_;
    Buffer edited_;
};

struct Element {
    explicit Element(bool vertex) : is_vertex(vertex) {}

    const bool is_vertex;
    // All three speak of this transaction.
    bool created = false;
    bool changed = false;
    bool deleted = false;
    // Its place among the transaction's vertices, or among its edges.
    uint32_t index = 0;
    Part identity;
    // A vertex's may not be loaded yet.
    Part properties;

    Part& part_for(RecordKey key) { return key.is_identity() ? identity : properties; }

    void reset_element(uint32_t new_index) {
        created = changed = deleted = false;
        index = new_index;
        identity.reset();
        properties.reset();
    }
};

}  // namespace gdi
