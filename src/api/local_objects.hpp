// Objects of one kind that a rank makes and frees by itself, under the items of their handles.
#pragma once

#include <map>

#include "api/handle.hpp"

namespace gdi::api {

template <class T>
class LocalObjects {
public:
    size_t room() const { return Handle::kItems - objects_.size(); }

    // Needs room(). Items go round in a circle, so a freed one stays unused for as long as it can.
    uint32_t add(T object) {
        while (objects_.contains(next_)) next_ = (next_ + 1) % Handle::kItems;
        const uint32_t item = next_;
        objects_.emplace(item, std::move(object));
        next_ = (next_ + 1) % Handle::kItems;
        return item;
    }

    T* find(uint32_t item) {
        const auto found = objects_.find(item);
        return found != objects_.end() ? &found->second : nullptr;
    }
    void remove(uint32_t item) { objects_.erase(item); }

    // Over pairs of an item and its object.
    auto begin() { return objects_.begin(); }
    auto end() { return objects_.end(); }

private:
    std::map<uint32_t, T> objects_;
    uint32_t next_ = 0;
};

}  // namespace gdi::api
