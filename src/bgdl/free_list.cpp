#include "bgdl/free_list.hpp"

namespace gdi::bgdl {

uint64_t FreeList::read_head() const {
    uint64_t head = 0;
    window_.get_word(rank_, head_offset_, head);
    window_.job().await();
    return head;
}

bool FreeList::replace_head(uint64_t& head, uint64_t top_link) const {
    const uint64_t expected = head;
    const uint64_t tag = (head >> 32) + 1;
    window_.compare_swap(rank_, head_offset_, expected, tag << 32 | static_cast<uint32_t>(top_link), head);
    window_.job().await();
    return head == expected;
}

uint64_t FreeList::walk(uint64_t head, size_t most, std::vector<uint32_t>& items) const {
    uint64_t link = static_cast<uint32_t>(head);
    for (; most > 0 && link != 0 && link <= items_.count; --most) {
        items.push_back(static_cast<uint32_t>(link - 1));
        window_.get_word(rank_, link_offset(items.back()), link);
        window_.job().await();
    }
    return link;
}

void FreeList::push(std::span<const uint32_t> items) const {
    if (items.empty()) return;
    for (size_t i = 0; i + 1 < items.size(); ++i) {
        window_.put_word(rank_, link_offset(items[i]), uint64_t{items[i + 1]} + 1);
    }
    uint64_t head = read_head();
    do {
        window_.put_word(rank_, link_offset(items.back()), static_cast<uint32_t>(head));
        window_.job().await();
    } while (!replace_head(head, uint64_t{items.front()} + 1));
}

void FreeList::pop(uint64_t head, size_t most, std::vector<uint32_t>& items) const {
    const size_t before = items.size();
    while (!is_empty(head)) {
        const uint64_t rest = walk(head, most, items);
        if (replace_head(head, rest)) return;
        items.resize(before);
        most = (most + 1) / 2;  // A shorter walk is likelier to finish undisturbed.
    }
}

void FreeList::pop_all(std::vector<uint32_t>& items) const {
    uint64_t head = read_head();
    while (!is_empty(head) && !replace_head(head, 0)) {
    }
    walk(head, items_.count, items);
}

void FreeList::list(std::vector<uint32_t>& items) const {
    walk(read_head(), size_t{items_.count} + 1, items);
}

}  // namespace gdi::bgdl
