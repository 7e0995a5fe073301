// Room for the text of one batch of rows that cannot be viewed in place, because it was unescaped or converted.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace gdi::formats {

class Arena {
public:
    // The bytes stay where they are until clear().
    char* allocate(size_t size) {
        if (blocks_.empty() || size > capacity_ - used_) {
            capacity_ = std::max({size, 2 * capacity_, size_t{4096}});
            blocks_.push_back(std::make_unique_for_overwrite<char[]>(capacity_));
            used_ = 0;
        }
        used_ += size;
        return blocks_.back().get() + (used_ - size);
    }

    std::string_view keep(std::string_view text) {
        char* copy = allocate(text.size());
        std::copy(text.begin(), text.end(), copy);
        return {copy, text.size()};
    }

    // For trivial types.
    template <class T>
    std::span<const T> keep_all(std::span<const T> items) {
        size_t room = items.size_bytes() + alignof(T) - 1;
        void* place = allocate(room);
        T* const first = static_cast<T*>(std::align(alignof(T), items.size_bytes(), place, room));
        for (size_t i = 0; i < items.size(); ++i) std::construct_at(first + i, items[i]);
        return {first, items.size()};
    }

    // Keeps the largest block, so that later batches allocate nothing.
    void clear() {
        if (blocks_.size() > 1) blocks_.erase(blocks_.begin(), blocks_.end() - 1);
        used_ = 0;
    }

private:
    std::vector<std::unique_ptr<char[]>> blocks_;
    size_t capacity_ = 0;
    size_t used_ = 0;
};

}  // namespace gdi::formats
