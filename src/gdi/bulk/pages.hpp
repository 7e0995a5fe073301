// Private memory that starts as zeros and really goes back to the system, also piece by piece. What malloc frees
// usually stays resident, and would count on top of the graph that replaces it.
#pragma once

#include <cstddef>
#include <utility>

#include "base/huge_pages.hpp"

namespace gdi::bulk {

class Pages {
public:
    Pages() = default;
    // Throws std::bad_alloc.
    explicit Pages(size_t size);
    Pages(Pages&& other) noexcept { swap(other); }
    Pages& operator=(Pages&& other) noexcept {
        Pages(std::move(other)).swap(*this);
        return *this;
    }
    ~Pages();

    size_t size() const { return size_; }
    template <class T = std::byte>
    T* data() const {
        return reinterpret_cast<T*>(data_);
    }
    // The bytes before this offset are not needed any more.
    void release_before(size_t offset);

private:
    void swap(Pages& other) noexcept;

    void* mapping_ = nullptr;
    size_t mapped_ = 0;
    std::byte* data_ = nullptr;
    size_t size_ = 0;
    size_t released_ = 0;
};

}  // namespace gdi::bulk
