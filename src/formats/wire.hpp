// Packs the little that ranks tell each other about a file.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>

#include "base/bytes.hpp"
#include "base/status.hpp"

namespace gdi::formats {

class Packer {
public:
    template <class T>
    void put(const T& value) {
        append(bytes_, bytes_of(value));
    }
    void put_text(std::string_view text) {
        put(text.size());
        append(bytes_, text_bytes(text));
    }
    void put_status(const Status& status) {
        put(status.code());
        put_text(status.message());
    }
    Bytes bytes() const { return bytes_; }

private:
    Buffer bytes_;
};

class Unpacker {
public:
    explicit Unpacker(Bytes bytes) : rest_(bytes) {}

    template <class T>
    T get() {
        return load<T>(take(sizeof(T)).data());
    }
    std::string get_text() { return std::string(as_text(take(get<size_t>()))); }
    Status get_status() {
        const int code = get<int>();
        return {code, get_text()};
    }

private:
    Bytes take(size_t size) {
        const Bytes taken = rest_.first(size);
        rest_ = rest_.subspan(size);
        return taken;
    }

    Bytes rest_;
};

}  // namespace gdi::formats
