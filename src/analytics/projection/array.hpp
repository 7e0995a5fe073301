// Vectors for data that grows with the graph. They are filled once and then read all over, so resize() leaves them
// uninitialised, and large ones ask for huge pages.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace gdi::analytics {

void* allocate_array(size_t size);
void free_array(void* array, size_t size) noexcept;

template <class T>
struct ArrayAllocator {
    using value_type = T;

    ArrayAllocator() = default;
    template <class Other>
    ArrayAllocator(const ArrayAllocator<Other>& /*other*/) {}

    T* allocate(size_t count) { return static_cast<T*>(allocate_array(count * sizeof(T))); }
    void deallocate(T* array, size_t count) noexcept { free_array(array, count * sizeof(T)); }
    template <class Item>
    void construct(Item* place) {
        ::new (static_cast<void*>(place)) Item;
    }
    bool operator==(const ArrayAllocator&) const = default;
};

template <class T>
using Array = std::vector<T, ArrayAllocator<T>>;

}  // namespace gdi::analytics
