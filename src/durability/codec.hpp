// What the files are made of: little-endian words, numbers of seven bits a byte, and strings that start with their
// size.
#pragma once

#include <bit>

#include "base/bytes.hpp"

namespace gdi::durability {

static_assert(std::endian::native == std::endian::little, "words and property values go to the files as they are");

class Encoder {
public:
    size_t size() const { return used_; }
    MutableBytes view() { return {bytes_.data(), used_}; }
    void clear() {
        constexpr size_t kMostKept = size_t{16} << 20;
        if (bytes_.size() > kMostKept) [[unlikely]]
            bytes_ = Buffer();
        used_ = 0;
    }

    void number(uint64_t value) {
        constexpr size_t kLongest = 10;
        std::byte* const start = room(kLongest);
        std::byte* to = start;
        for (; value >= 0x80; value >>= 7) *to++ = static_cast<std::byte>(value | 0x80);
        *to++ = static_cast<std::byte>(value);
        used_ += static_cast<size_t>(to - start);
    }
    void word(uint64_t value) { raw(bytes_of(value)); }
    // The parts make one string.
    void string(Bytes first, Bytes second = {}) {
        number(first.size() + second.size());
        raw(first);
        raw(second);
    }
    void raw(Bytes bytes) {
        copy_bytes(room(bytes.size()), bytes);
        used_ += bytes.size();
    }

private:
    std::byte* room(size_t size) {
        if (size > bytes_.size() - used_) [[unlikely]]
            bytes_.resize(used_ + used_ / 2 + size);
        return bytes_.data() + used_;
    }

    Buffer bytes_;
    size_t used_ = 0;
};

// Takes any bytes. After the first thing that is wrong it yields only zeros and empty strings, so ask ok() at the end.
class Decoder {
public:
    explicit Decoder(Bytes bytes) : at_(bytes.data()), end_(at_ + bytes.size()) {}

    bool ok() const { return ok_; }
    bool at_end() const { return at_ == end_; }
    bool finished() const { return ok_ && at_end(); }
    Bytes rest() const { return {at_, end_}; }
    void require(bool condition) {
        if (condition) [[likely]]
            return;
        ok_ = false;
        at_ = end_;
    }

    uint64_t number(uint64_t most = UINT64_MAX) {
        uint64_t value = 0;
        for (unsigned shift = 0; at_ != end_ && shift < 64; shift += 7) {
            const auto byte = static_cast<uint64_t>(*at_++);
            value |= (byte & 0x7F) << shift;
            if (byte >= 0x80) continue;
            if (value <= most) return value;
            break;
        }
        require(false);
        return 0;
    }
    // The number of things that follow, each of at least a byte.
    uint64_t count() { return number(rest().size()); }
    uint64_t word() {
        const Bytes bytes = raw(sizeof(uint64_t));
        return ok_ ? load<uint64_t>(bytes.data()) : 0;
    }
    Bytes string() { return raw(number()); }
    Bytes raw(uint64_t size) {
        require(size <= rest().size());
        if (!ok_) return {};
        at_ += size;
        return {at_ - size, size};
    }

private:
    const std::byte* at_;
    const std::byte* end_;
    bool ok_ = true;
};

}  // namespace gdi::durability
