#include "gdi/holders/edge_list.hpp"

namespace gdi {

void EdgeList::clear_buffers() {
    if (fetched_much_) fetched_ = std::vector<Entry>();
    changed_ = fetched_much_ = false;
    patched_slots_.clear();
    clear_for_reuse(patches_);
    clear_for_reuse(appended_);
    clear_for_reuse(vacated_);
}

std::span<Entry> EdgeList::room_to_fetch() {
    // Hubs' lists are read too often to allocate each time.
    constexpr size_t kMostEntriesKept = 1U << 16;
    if (fetched_.size() < stored_slots_) {
        fetched_.resize(stored_slots_);
        fetched_much_ = stored_slots_ > kMostEntriesKept;
    }
    return std::span(fetched_).first(stored_slots_);
}

const Entry* EdgeList::find(Slot slot) const {
    if (slot >= stored_slots_) return &appended_[slot - stored_slots_];
    if (const uint32_t patch = patched_slots_.find(slot); patch != IndexMap::kMissing) return &patches_[patch];
    return loaded_ ? &stored_[slot] : nullptr;
}

void EdgeList::set(Slot slot, Entry entry) {
    changed_ = true;
    if (slot >= stored_slots_) {
        if (slot - stored_slots_ == appended_.size()) return appended_.push_back(entry);
        appended_[slot - stored_slots_] = entry;
    } else if (const uint32_t patch = patched_slots_.find(slot); patch != IndexMap::kMissing) {
        patches_[patch] = entry;
    } else {
        patched_slots_.add(slot);
        patches_.push_back(entry);
    }
}

void EdgeList::vacate(Slot slot) {
    set(slot, Entry::free_before(kNoSlot));
    vacated_.push_back(slot);
}

Slot EdgeList::chain_vacated(Slot first_free) {
    for (const Slot slot : vacated_) {
        set(slot, Entry::free_before(first_free));
        first_free = slot;
    }
    return first_free;
}

std::span<const Entry> EdgeList::whole(std::vector<Entry>& scratch) const {
    if (!changed_) return stored_;
    if (stored_slots_ == 0) return appended_;
    scratch.assign(stored_.begin(), stored_.end());
    scratch.resize(scratch.size() + appended_.size());
    copy_changes(reinterpret_cast<std::byte*>(scratch.data()));
    return scratch;
}

void EdgeList::copy_changes(std::byte* list) const {
    for (uint32_t i = 0; i < patches_.size(); ++i) store(list + patched_slots_.keys()[i] * sizeof(Entry), patches_[i]);
    for (size_t i = 0; i < appended_.size(); ++i) store(list + (stored_slots_ + i) * sizeof(Entry), appended_[i]);
}

void EdgeList::put_changes(const Stream& stream, std::vector<Entry>& scratch) const {
    // One large put is cheaper than many small ones.
    if (loaded_ && patches_.size() > 1 + stored_slots_ / 8) return stream.put(0, std::as_bytes(whole(scratch)));
    for (uint32_t i = 0; i < patches_.size(); ++i) {
        stream.put(patched_slots_.keys()[i] * sizeof(Entry), bytes_of(patches_[i]));
    }
    stream.put(uint64_t{stored_slots_} * sizeof(Entry), std::as_bytes(std::span(appended_)));
}

}  // namespace gdi
