// The specification's ways of handing back arrays, strings and property values in the caller's memory.
#pragma once

#include <algorithm>

#include "base/bytes.hpp"
#include "base/status.hpp"

namespace gdi::api {

[[gnu::cold, gnu::noinline]] Status truncated(size_t room, size_t needed);

template <class T>
class ArrayResult {
public:
    ArrayResult(T* array, size_t count, size_t* resultcount)
        : array_(array), room_(array != nullptr && resultcount != nullptr ? count : 0), resultcount_(resultcount) {}

    // Whether the caller wants at most the number of items.
    bool only_counts() const { return room_ == 0; }
    bool has_room() const { return size_ < room_; }
    void add(const T& item) {
        if (has_room()) array_[size_] = item;
        ++size_;
    }
    // In place of add(): write(room) stores the items that fit, and returns the number of all.
    template <class Write>
    void fill(Write&& write) {
        size_ = write(std::span<T>(array_, room_));
    }

    Status finish() const {
        if (resultcount_ != nullptr) *resultcount_ = only_counts() ? size_ : std::min(size_, room_);
        return only_counts() || size_ <= room_ ? Status() : truncated(room_, size_);
    }

private:
    T* array_;
    size_t room_;
    size_t* resultcount_;
    size_t size_ = 0;
};

// Cuts between characters.
Status return_string(std::string_view text, char* string, size_t length, size_t* resultlength);
// What a failed call for a string leaves behind.
void return_no_string(char* string, size_t length, size_t* resultlength);

// Values end to end in one buffer, and their offsets. Each of the two follows the rule for arrays by itself.
class ValuesResult {
public:
    ValuesResult(void* buffer, size_t count, size_t* resultcount, ArrayResult<size_t> offsets)
        : buffer_(static_cast<std::byte*>(buffer)),
          room_(buffer != nullptr && resultcount != nullptr ? count : 0),
          resultcount_(resultcount),
          offsets_(offsets) {}

    void add(Bytes value, size_t element_size) {
        const size_t elements = element_size == 1 ? value.size() : value.size() / element_size;
        if (values_++ == 0) offsets_.add(0);
        if (size_ < room_) {
            copy_bytes(buffer_ + size_ * element_size, value.first(std::min(elements, room_ - size_) * element_size));
        }
        size_ += elements;
        offsets_.add(written());
    }

    Status finish() const {
        if (resultcount_ != nullptr) *resultcount_ = written();
        GDI_TRY(offsets_.finish());
        return written() == size_ ? Status() : truncated(room_, size_);
    }

private:
    size_t written() const { return room_ == 0 ? size_ : std::min(size_, room_); }

    std::byte* buffer_;
    size_t room_;
    size_t* resultcount_;
    ArrayResult<size_t> offsets_;
    size_t size_ = 0;
    size_t values_ = 0;
};

}  // namespace gdi::api
