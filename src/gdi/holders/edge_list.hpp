// A transaction's view of one vertex's edge list: what is stored, if that has been read, under the slots it changed.
// Changing a slot needs no knowledge of the others, which is what keeps the cost of an edge the same on a hub.
#pragma once

#include "base/index_map.hpp"
#include "gdi/holders/element.hpp"
#include "gdi/storage/stream.hpp"

namespace gdi {

class EdgeList {
public:
    void reset(uint32_t stored_slots) {
        stored_ = {};
        stored_slots_ = stored_slots;
        loaded_ = false;
        if (changed_ || fetched_much_) clear_buffers();
    }

    bool loaded() const { return loaded_; }
    bool changed() const { return changed_; }
    uint32_t stored_slots() const { return stored_slots_; }
    void load(std::span<const Entry> stored) {
        stored_ = stored;
        loaded_ = true;
    }
    // Room for the stored entries, to be passed to load() once they are checked.
    std::span<Entry> room_to_fetch();

    // Null if it would have to be read.
    const Entry* find(Slot slot) const;
    // The slot exists already, or is the next after the last.
    void set(Slot slot, Entry entry);
    // Adds slots after the last.
    void append(std::span<const Entry> entries) {
        changed_ = true;
        appended_.insert(appended_.end(), entries.begin(), entries.end());
    }
    // The slot is not reused before the commit, so that an edge's name means one edge throughout a transaction.
    void vacate(Slot slot);
    std::span<const Slot> vacated() const { return vacated_; }
    // Puts the vacated slots in front of the free list that starts at `first_free`, and returns its new start.
    Slot chain_vacated(Slot first_free);

    // Calls visit(slot, entry) for every slot, free ones too. The list must be loaded.
    template <class Visit>
    void for_each(Visit&& visit) const {
        Slot slot = 0;
        if (patches_.empty()) {
            for (const Entry entry : stored_) visit(slot++, entry);
        } else {
            for (; slot < stored_slots_; ++slot) visit(slot, *find(slot));
        }
        for (const Entry entry : appended_) visit(slot++, entry);
    }

    // The whole list, if it is loaded and unchanged.
    std::span<const Entry> stored() const { return stored_; }
    // The whole list as it is now, which must be loaded. The view may be of `scratch`.
    std::span<const Entry> whole(std::vector<Entry>& scratch) const;
    // Makes the changes in a copy of the stored list, which has room for them.
    void copy_changes(std::byte* list) const;
    // Posts the changes to a stream that holds the stored list.
    void put_changes(const Stream& stream, std::vector<Entry>& scratch) const;

private:
    [[gnu::noinline]] void clear_buffers();

    std::span<const Entry> stored_;
    uint32_t stored_slots_ = 0;
    bool loaded_ = false;
    bool changed_ = false;
    bool fetched_much_ = false;
    std::vector<Entry> fetched_;
    IndexMap patched_slots_;
    std::vector<Entry> patches_;
    std::vector<Entry> appended_;
    std::vector<Slot> vacated_;
};

}  // namespace gdi
