// A list of objects with stable addresses that keeps them, and the buffers they own, when it is cleared.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace gdi {

template <class T>
class Recycler {
public:
    uint32_t size() const { return used_; }
    T& operator[](uint32_t index) const { return *objects_[index]; }

    // The object is as its last user left it.
    T& add() {
        if (used_ == objects_.size()) objects_.push_back(std::make_unique<T>());
        return *objects_[used_++];
    }

    void clear() {
        used_ = 0;
        if (objects_.size() > kMostKept) [[unlikely]]
            objects_.resize(kMostKept);
    }

private:
    static constexpr size_t kMostKept = 1U << 14;

    std::vector<std::unique_ptr<T>> objects_;
    uint32_t used_ = 0;
};

}  // namespace gdi
